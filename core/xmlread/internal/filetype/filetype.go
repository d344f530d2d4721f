// Package filetype says what a file is when it is not XML.
package filetype

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"sync"

	"github.com/copse/copse/core/xmlread/internal/xmlchar"
)

// ErrNotXML is wrapped by every error of this package.
var ErrNotXML = errors.New("not XML")

// Refuse returns the error that says the input is what.
func Refuse(what string) error { return fmt.Errorf("%w: this is %s", ErrNotXML, what) }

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

var (
	jsonStart  = pattern(`^(?:\{\s*(?:"[^"\n]*"\s*:|\}\s*$)|\[\s*(?:[\[{"]|\]\s*$|(?:[-\d.eE+]+|true|false|null)\s*(?:,|\]\s*$)))`)
	markup     = pattern(`<(?:\?xml\s|(?:[A-Za-z_:]|[^\x00-\x7F])(?:[\w:.-]|[^\x00-\x7F])*(?:\s*/?>|\s+[^\s<>=]+\s*=\s*["']))`)
	escapedTag = pattern(`^"?(?:&lt;|\\u003[cC])[?\w]`)
)

// pattern compiles on first use. Ordinary XML needs few of the patterns, and in
// a browser each would cost every worker some of its start.
func pattern(expr string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expr) })
}

// CheckText refuses text that is plainly not XML, given its head as UTF-8.
// Text that comes before some markup passes: the reader recovers from that.
func CheckText(head []byte, whole bool) error {
	text := bytes.TrimLeft(head, " \t\r\n")
	switch {
	case len(head) == 0:
		return Refuse("an empty file")
	case len(text) == 0 && whole:
		return Refuse("an empty file, but for white space")
	case len(text) == 0:
		return nil
	case text[0] == '<' && (!isBinary(text) || markup().Match(text[:min(len(text), 1024)])):
		return nil
	case jsonStart().Match(text):
		return Refuse("JSON")
	case escapedTag().Match(text):
		return Refuse("XML in which every tag is escaped; unescape it first")
	}
	start := markup().FindIndex(text)
	switch {
	case isBinary(text) && (start == nil || !bytes.HasPrefix(text[start[0]:], []byte("<?xml"))):
		return Refuse("a binary file")
	case start == nil:
		line, _, _ := strings.Cut(string(text), "\n")
		return Refuse(`plain text with no tags, which begins "` + xmlchar.Excerpt(strings.TrimSpace(line)) + `"`)
	}
	return nil
}

// isBinary reports whether control characters, and the byte that the decoder
// puts for undecodable ones, are far more common in text than in any document.
// Of random bytes they are a ninth.
func isBinary(text []byte) bool {
	odd := 0
	for _, c := range text {
		if c < ' ' && !xmlchar.IsSpace(rune(c)) || c == 0xFF {
			odd++
		}
	}
	return odd > 2 && odd*20 > len(text)
}
