package goast

import (
	"strings"
	"testing"
	"testing/fstest"
)

func TestWritesAnElementForEachNodeAndSkipsWhatIsNotLibraryCode(t *testing.T) {
	source := fstest.MapFS{
		"a/a.go":          {Data: []byte(`package a; const less = "<"`)},
		"a/a_test.go":     {Data: []byte("package a")},
		"a/testdata/b.go": {Data: []byte("not Go")},
		"cmd/c/c.go":      {Data: []byte("package main")},
		"vendor/d/d.go":   {Data: []byte("package d")},
	}
	var got strings.Builder
	if err := Write(&got, source, "."); err != nil {
		t.Fatal(err)
	}
	const want = `<go>
<Package path="a"><File name="a.go"><Ident>a</Ident><GenDecl><ValueSpec><Ident>less</Ident><BasicLit>&#34;&lt;&#34;</BasicLit></ValueSpec></GenDecl></File>
</Package>
</go>
`
	if got.String() != want {
		t.Errorf("got\n%swant\n%s", &got, want)
	}
}
