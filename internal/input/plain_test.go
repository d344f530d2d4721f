package input_test

import (
	"io"
	"strings"
	"testing"

	"github.com/copse/copse/internal/input"
)

func TestOnlyPlainUTF8IsReadInPlace(t *testing.T) {
	const streamed = -1
	for file, want := range map[string]int64{
		"<a/>":       0,
		"\uFEFF<a/>": 3,
		`<?xml version="1.0" encoding="utf-8"?><a/>`:      0,
		`<?xml version="1.0" encoding="ISO-8859-1"?><a/>`: streamed,
		"<\x00a\x00/\x00>\x00":                            streamed,
		"<!DOCTYPE html><html><body><br></body></html>":   streamed,
		"\x1f\x8b\x08\x00<a/>":                            streamed,
		"":                                                streamed,
	} {
		text, ok := input.Plain(io.NewSectionReader(strings.NewReader(file), 0, int64(len(file))), input.Options{})
		if ok != (want != streamed) || ok && text.Start != want {
			t.Errorf("%q: in place %v, from byte %d", file, ok, text.Start)
		}
	}
}
