package blob

import (
	"bytes"
	"fmt"
)

// signatures are the beginnings of files that get mistaken for blobs, most specific first.
var signatures = []struct{ prefix, what string }{
	{"\x89COPSE", "one whose first bytes were changed, as by a transfer in text mode"},
	{"\ufffdCOPSE", "one that was decoded as text, which destroys it"},
	{"\x1f\x8b", "gzip data"},
	{"\x28\xb5\x2f\xfd", "zstd data"},
	{"\xfd7zXZ\x00", "xz data"},
	{"BZh", "bzip2 data"},
	{"PK\x03\x04", "a zip archive"},
	{"%PDF-", "a PDF"},
	{"\x89PNG", "a PNG image"},
	{"\xff\xd8\xff", "a JPEG image"},
	{"GIF8", "a GIF image"},
	{"version https://git-lfs", "a Git LFS pointer, not the file that it stands for"},
}

// notBlob returns the error for a file that begins with prefix and is no blob.
func notBlob(prefix []byte) error {
	if what := describe(prefix); what != "" {
		return fmt.Errorf("%w: it is %s", ErrNotBlob, what)
	}
	return ErrNotBlob
}

func describe(prefix []byte) string {
	if len(prefix) == 0 {
		return "empty"
	}
	for _, s := range signatures {
		if bytes.HasPrefix(prefix, []byte(s.prefix)) {
			return s.what
		}
	}
	text := bytes.ToLower(bytes.TrimLeft(prefix[:min(len(prefix), 512)], "\ufeff \t\r\n"))
	has := func(s string) bool { return bytes.Contains(text, []byte(s)) }
	switch {
	case len(text) == 0:
		return "blank"
	case text[0] == '{' || text[0] == '[':
		return "JSON, perhaps a server's error message"
	case text[0] != '<':
		return ""
	case has("<!doctype html") || has("<html") || has("<body"):
		return "an HTML page, perhaps a server's error or sign-in page"
	case has("<error><code>"):
		return "a storage service's error message, in XML"
	}
	return "XML, which has to be packed first"
}
