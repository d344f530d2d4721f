package input_test

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/copse/copse/internal/input"
	"github.com/copse/copse/internal/input/readtest"
)

func TestWhatIsNotXMLIsNamed(t *testing.T) {
	noise := make([]byte, 100_000)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise) // it cannot fail
	for _, c := range []struct{ data, want string }{
		{" \n", "empty"},
		{"\uFEFF", "empty"},
		{gzipped(t, ""), "empty"},
		{gzipped(t, "%PDF-1.7 <x:xmpmeta>"), "PDF"},
		{gzipped(t, "\x89COPSE\r\n"), "Copse blob"},
		{"\x89PNG\r\n\x1a\n", "PNG image"},
		{"\xFF\xD8\xFF\xE1 <x:xmpmeta>", "JPEG image"},
		{"RIFF\x00\x00\x00\x00WEBPVP8 ", "WebP image"},
		{"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1", "Office"},
		{gzipped(t, "a.xml"+strings.Repeat("\x00", 252)+"ustar\x0000<a/>"), "tar archive"},
		{zipped(t, "a.png", "\x89PNG"), "zip with no XML"},
		{zipped(t, "a.xml", zipped(t, "b.xml", "<b/>")), "zip inside a zip"},
		{zipped(t), "zip with no XML"},
		{"[section]\nkey = 1\n", "plain text"},
		{"2024-01-01 12:00 started\n", "plain text"},
		{"{braces} and words", "plain text"},
		{"None", "plain text"},
		{"&lt;a&gt;&lt;/a&gt;", "escaped"},
		{"name,\x1b[2Jmail\nAl,<al@example.org>\n", `plain text with no tags, which begins "name,�[2Jmail"`},
		{string(noise), "binary"},
		{"<" + string(noise), "binary"},
		{strings.Repeat("\x00", 5000), "binary"},
		{"<html>\r\n<head><title>404 Not Found</title></head><body/></html>", `HTML error page, titled "404 Not Found"`},
		{"<!DOCTYPE HTML>\n<html lang=en><title>Error response</title>", "HTML error page"},
		{`<!doctype html><html><head><meta charset="utf-8"><title>Sign in</title></head></html>`, `HTML page, titled "Sign in"`},
	} {
		err := readtest.Read(t, c.data, input.Options{}).Err
		if _, refused := errors.AsType[*input.RefusalError](err); !refused || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.40q: got %v, want %s", c.data, err, c.want)
		}
	}
}

func TestHTMLThatIsXMLIsRead(t *testing.T) {
	readtest.CheckRules(t, []readtest.Rule{
		{"<!DOCTYPE html><html><title>Hi</title></html>", `#doctype html(title("Hi"))`, ""},
		{"<html><title>Error handling in Go</title></html>", `html(title("Error handling in Go"))`, ""},
		{`<html xmlns="x"><br></html>`, `html(@xmlns="x" br)`, "missing-end-tag"},
		{`<?xml version="1.0"?><html><title>404</title></html>`, `html(title("404"))`, ""},
	})
}

func TestWellFormedXMLIsNeverTakenForAnotherFormat(t *testing.T) {
	for _, doc := range []string{"<a>     WEBPVP8</a>", "<a>     WAVEfmt</a>", "<ab ftypheic='1'/>", "<ab ftypavif='1'/>"} {
		if got := readtest.Read(t, doc, input.Options{Strict: true}); got.Err != nil {
			t.Errorf("%s: %v", doc, got.Err)
		}
	}
}
