package main

import (
	"os"
	"strings"
	"testing"
)

func TestTheNoticesCoverAllThatIsLinked(t *testing.T) {
	read := func(name string) string {
		data, err := os.ReadFile("../../" + name)
		if err != nil {
			t.Fatal(err)
		}
		return string(data)
	}
	read("go.mod") // tells `go test` to drop its cached result when the dependencies change

	want, err := generate()
	if err != nil {
		t.Fatal(err)
	}
	if read("web/licenses.txt") != want {
		t.Error("web/licenses.txt is out of date; run `go generate ./tools/licenses`")
	}
}

func TestAPackageWithNoLicenceIsRefused(t *testing.T) {
	p := linkedPackage{ImportPath: "example.org/bare", Dir: t.TempDir(), Module: &struct{ Path string }{"example.org/bare"}}
	if err := (notices{}).addPackage(p); err == nil || !strings.Contains(err.Error(), "example.org/bare has no licence") {
		t.Errorf("got %v", err)
	}
}
