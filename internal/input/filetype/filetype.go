// Package filetype tells what a file is by its first bytes: how it is wrapped, and
// what to call it when Copse cannot read it.
package filetype

import (
	"bytes"
	"strings"

	"github.com/copse/copse/internal/format"
)

// A RefusalError says what a file is instead of a document.
type RefusalError struct{ What string }

func (e *RefusalError) Error() string { return "this is " + e.What }

// Refuse returns the error that says the input is what.
func Refuse(what string) error { return &RefusalError{what} }

// MagicSize is how many bytes [CheckMagic] and [WrappingOf] need.
const MagicSize = 512

var signatures = []struct{ magic, what string }{
	{"\x89COPSE", "a Copse blob, which opens only as it is, uncompressed"},
	{"%PDF-", "a PDF document"},
	{"%!PS", "a PostScript document"},
	{`{\rtf`, "an RTF document"},
	{"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1", "a binary Microsoft Office file (.doc, .xls, .ppt), or an encrypted one"},
	{"\x89PNG", "a PNG image"},
	{"\xFF\xD8\xFF", "a JPEG image"},
	{"GIF87a", "a GIF image"},
	{"GIF89a", "a GIF image"},
	{"II*\x00", "a TIFF image"},
	{"MM\x00*", "a TIFF image"},
	{"BM????\x00\x00\x00\x00\x36\x00\x00\x00", "a BMP image"},
	{"RIFF????WEBP", "a WebP image"},
	{"\x00???ftypheic", "a HEIC image"},
	{"\x00???ftypavif", "an AVIF image"},
	{"\x00\x00\x01\x00", "an icon image"},
	{"RIFF????WAVE", "a WAV sound file"},
	{"ID3\x03", "an MP3 sound file"},
	{"ID3\x04", "an MP3 sound file"},
	{"OggS\x00", "an Ogg sound or video file"},
	{"\x00???ftyp", "an MP4 sound or video file"},
	{"\x1A\x45\xDF\xA3", "a WebM or Matroska video"},
	{"Rar!\x1A\x07", "a RAR archive; take the XML file out of it first"},
	{"\x04\x22\x4D\x18", "an LZ4 file; decompress it first"},
	{"LZIP\x01", "an lzip file; decompress it first"},
	{"\x1F\x9D", "a file made by compress (.Z); decompress it first"},
	{"SQLite format 3\x00", "an SQLite database"},
	{"PAR1\x15", "a Parquet file"},
	{"bplist0", "a binary property list; convert it with plutil -convert xml1"},
	{"\x03\x00\x08\x00", "Android's binary XML; decode it first"},
	{"ABX\x00", "Android's binary XML; decode it first"},
	{"\x7FELF", "a program"},
	{"MZ\x90\x00", "a Windows program"},
	{"\xCF\xFA\xED\xFE", "a macOS program"},
	{"\x00asm", "a WebAssembly module"},
	{"version https://git-lfs", "a Git LFS pointer; fetch the file itself with git lfs pull"},
}

// CheckMagic refuses a file whose first bytes are the signature of another format.
func CheckMagic(head []byte) error {
	for _, s := range signatures {
		if has(head, 0, s.magic) {
			return Refuse(s.what)
		}
	}
	return nil
}

// has reports whether magic is at an offset of head. In it, "?" matches any byte.
func has(head []byte, offset int, magic string) bool {
	if len(head) < offset+len(magic) {
		return false
	}
	for i := range len(magic) {
		if head[offset+i] != magic[i] && magic[i] != '?' {
			return false
		}
	}
	return true
}

// CheckText refuses text that is empty.
func CheckText(s format.Sample) error {
	switch {
	case len(s.Text) == 0:
		return Refuse("an empty file")
	case s.Whole && len(bytes.TrimLeft(s.Text, " \t\r\n")) == 0:
		return Refuse("an empty file, but for white space")
	}
	return nil
}

// Describe says what it can of text that is of no known kind.
func Describe(s format.Sample) string {
	if s.Text = bytes.TrimLeft(s.Text, " \t\r\n"); s.IsBinary() {
		return "a binary file"
	}
	line, _, _ := strings.Cut(string(s.Text), "\n")
	return `plain text with no tags, which begins "` + format.Excerpt(strings.TrimSpace(line)).String() + `"`
}
