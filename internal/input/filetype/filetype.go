// Package filetype says what a file is when Copse cannot read it.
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

// MagicSize is how many bytes [CheckMagic] needs.
const MagicSize = 512

// In a signature, "?" matches any byte.
var signatures = []struct {
	offset      int
	magic, what string
}{
	{0, "\x89COPSE", "a Copse blob, which opens only as it is, uncompressed"},
	{0, "%PDF-", "a PDF document"},
	{0, "%!PS", "a PostScript document"},
	{0, `{\rtf`, "an RTF document"},
	{0, "\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1", "a binary Microsoft Office file (.doc, .xls, .ppt), or an encrypted one"},
	{0, "\x89PNG", "a PNG image"},
	{0, "\xFF\xD8\xFF", "a JPEG image"},
	{0, "GIF87a", "a GIF image"},
	{0, "GIF89a", "a GIF image"},
	{0, "II*\x00", "a TIFF image"},
	{0, "MM\x00*", "a TIFF image"},
	{0, "BM????\x00\x00\x00\x00\x36\x00\x00\x00", "a BMP image"},
	{0, "RIFF????WEBP", "a WebP image"},
	{0, "\x00???ftypheic", "a HEIC image"},
	{0, "\x00???ftypavif", "an AVIF image"},
	{0, "\x00\x00\x01\x00", "an icon image"},
	{0, "RIFF????WAVE", "a WAV sound file"},
	{0, "ID3\x03", "an MP3 sound file"},
	{0, "ID3\x04", "an MP3 sound file"},
	{0, "OggS\x00", "an Ogg sound or video file"},
	{0, "\x00???ftyp", "an MP4 sound or video file"},
	{0, "\x1A\x45\xDF\xA3", "a WebM or Matroska video"},
	{0, "7z\xBC\xAF\x27\x1C", "a 7z archive; take the XML file out of it first"},
	{0, "Rar!\x1A\x07", "a RAR archive; take the XML file out of it first"},
	{257, "ustar\x00", "a tar archive; take the XML file out of it first"},
	{257, "ustar  \x00", "a tar archive; take the XML file out of it first"},
	{0, "\x04\x22\x4D\x18", "an LZ4 file; decompress it first"},
	{0, "LZIP\x01", "an lzip file; decompress it first"},
	{0, "\x1F\x9D", "a file made by compress (.Z); decompress it first"},
	{0, "SQLite format 3\x00", "an SQLite database"},
	{0, "PAR1\x15", "a Parquet file"},
	{0, "bplist0", "a binary property list; convert it with plutil -convert xml1"},
	{0, "\x03\x00\x08\x00", "Android's binary XML; decode it first"},
	{0, "ABX\x00", "Android's binary XML; decode it first"},
	{0, "\x7FELF", "a program"},
	{0, "MZ\x90\x00", "a Windows program"},
	{0, "\xCF\xFA\xED\xFE", "a macOS program"},
	{0, "\x00asm", "a WebAssembly module"},
	{0, "version https://git-lfs", "a Git LFS pointer; fetch the file itself with git lfs pull"},
}

// CheckMagic refuses a file whose first bytes are the signature of another format.
func CheckMagic(head []byte) error {
	for _, s := range signatures {
		if len(head) >= s.offset+len(s.magic) && matches(head[s.offset:], s.magic) {
			return Refuse(s.what)
		}
	}
	return nil
}

func matches(p []byte, magic string) bool {
	for i := range len(magic) {
		if p[i] != magic[i] && magic[i] != '?' {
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
