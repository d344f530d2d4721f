package main

import (
	"bytes"
	"os"
	"testing"
)

func TestThePagesTypesAreThoseOfTheEngines(t *testing.T) {
	want, err := generate("../..")
	if err != nil {
		t.Fatal(err)
	}
	if got, err := os.ReadFile("../../" + output); !bytes.Equal(got, want) {
		t.Errorf("%s is out of date (%v): run `go run ./tools/calltypes`", output, err)
	}
}
