package main

import (
	"bytes"
	"os"
	"testing"
)

func TestThePagesTypesAreThoseOfTheEngines(t *testing.T) {
	files, err := generate("../..")
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range files {
		if got, err := os.ReadFile("../../" + name); !bytes.Equal(got, want) {
			t.Errorf("%s is out of date (%v): run `go run ./tools/calltypes`", name, err)
		}
	}
}
