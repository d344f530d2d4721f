package inspect

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/copse/copse/internal/format/xml/xmltest"
	"github.com/copse/copse/internal/pack/packtest"
)

func naiveFacts(v *xmltest.Node) Facts {
	f := Facts{Name: v.Name, Leaf: v.Value != "", Depth: v.Depth, Size: v.Size}
	f.Role = cmp.Or(map[string]string{"#document": "Document", "#text": "Text", "#comment": "Comment"}[v.Name], "Element")
	if v.IsAttribute() {
		f.Role = "Attribute"
	}
	if v.Parent != nil {
		f.Siblings = len(v.Parent.Children) - 1
	}
	for _, c := range v.Children {
		if c.IsAttribute() {
			f.Attributes++
		} else {
			f.Children++
		}
	}
	if f.Leaf {
		f.Value = v.Preorder
	} else if f.Children == 1 && v.Children[f.Attributes].Name == "#text" {
		f.Value = v.Children[f.Attributes].Preorder
	}
	return f
}

func TestFactsAndAttributesAgreeWithAPointerTree(t *testing.T) {
	for doc, nodes := range xmltest.Documents(t, 28, 300) {
		for _, v := range nodes {
			want := naiveFacts(v)
			if got, err := Describe(doc, v.Preorder); got != want || err != nil {
				t.Fatalf("node %d: got %+v, %v; want %+v", v.Preorder, got, err, want)
			}
			for i, c := range v.Children[:want.Attributes] {
				if got, err := AttributeAt(doc, v.Preorder, i); got != (Attribute{Node: c.Preorder, Name: c.Name[1:], Value: c.Value}) {
					t.Fatalf("attribute %d of node %d: got %+v, %v", i, v.Preorder, got, err)
				}
			}
			if got, err := AttributeAt(doc, v.Preorder, want.Attributes); err == nil {
				t.Fatalf("node %d has one attribute too many: %+v", v.Preorder, got)
			}
		}
	}
}

func TestAHundredThousandAttributes(t *testing.T) {
	const count = 100_000
	var xml strings.Builder
	for i := range count - 1 {
		fmt.Fprintf(&xml, ` a%d="v"`, i)
	}
	doc := packtest.Document(t, "<r"+xml.String()+` last="x`+strings.Repeat("é", 500)+`">text</r>`)
	if f, err := Describe(doc, 1); f.Attributes != count || f.Children != 1 || f.Value != count+2 {
		t.Errorf("got %+v, %v", f, err)
	}
	want := Attribute{Node: count + 1, Name: "last", Value: "x" + strings.Repeat("é", 249), Cut: true}
	if got, err := AttributeAt(doc, 1, count-1); got != want {
		t.Errorf("got %+v, %v", got, err)
	}
}

func randomText(alphabet string, runes int) string {
	r, letters := rand.New(rand.NewPCG(1, 2)), []rune(alphabet)
	var text strings.Builder
	for range runes {
		text.WriteRune(letters[r.IntN(len(letters))])
	}
	return text.String()
}

func TestPagesAreWholeCharactersThatJoinUpToTheValue(t *testing.T) {
	for _, c := range []struct{ runes, size int }{{0, 4}, {1, 4}, {500, 4}, {500, 5}, {500, 7}, {150_000, 16_000}} {
		value := randomText("aé→𝄞", c.runes)
		doc := packtest.Document(t, `<r a="`+value+`"/>`)
		var joined strings.Builder
		pages := 1
		for i := 0; i < pages; i++ {
			p, err := PageAt(doc, 2, i, c.size)
			if err != nil || !utf8.ValidString(p.Text) || len(p.Text) >= c.size+utf8.UTFMax || p.Bytes != int64(len(value)) {
				t.Fatalf("%+v, page %d: got %+v, %v", c, i, p, err)
			}
			if p.Text == "" && value != "" {
				t.Fatalf("%+v: page %d is empty", c, i)
			}
			joined.WriteString(p.Text)
			pages = p.Pages
		}
		if joined.String() != value {
			t.Errorf("%+v: the pages differ from the value", c)
		}
		if _, err := PageAt(doc, 2, pages, c.size); err == nil {
			t.Errorf("%+v: there is a page after the last", c)
		}
	}
}

func TestAPageOfAHugeValueReadsLittleOfIt(t *testing.T) {
	doc, reads := xmltest.OpenCounting(t, "<r>"+randomText("0123456789abcdef", 2_500_000)+"</r>")
	if _, err := PageAt(doc, 2, 100, 16_000); err != nil {
		t.Fatal(err)
	}
	if int64(reads.Bytes) > reads.Size()/3 {
		t.Errorf("read %d of %d bytes", reads.Bytes, reads.Size())
	}
}

func TestWhatDoesNotExistIsAnError(t *testing.T) {
	doc := packtest.Document(t, `<r a="1"/>`)
	for _, c := range [][2]int{{-1, 0}, {3, 0}, {1, -1}, {1, 1}} {
		if _, err := AttributeAt(doc, c[0], c[1]); err == nil {
			t.Errorf("node %d has attribute %d", c[0], c[1])
		}
		if _, err := PageAt(doc, c[0], c[1], 100); err == nil {
			t.Errorf("node %d has page %d", c[0], c[1])
		}
	}
	if _, err := Describe(doc, 3); err == nil {
		t.Error("node 3 was described")
	}
}
