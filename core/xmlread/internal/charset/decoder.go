// Package charset finds the encoding of an XML document and decodes it to UTF-8.
//
// The bytes are trusted over the declaration. UTF-8 is passed on unchecked,
// since the tokenizer checks it in a pass that it makes anyway.
package charset

import (
	"bufio"
	"bytes"
	"io"
	"regexp"
	"unicode/utf8"

	"golang.org/x/text/transform"

	"github.com/copse/copse/core/xmlread/internal/xmlchar"
)

const (
	headSize   = 4 << 10  // searched for the declaration
	sampleSize = 16 << 10 // weighed against it, from the first byte that is not ASCII

	// undecodable stands in the output for bytes that the encoding does not
	// allow. UTF-8 never has this byte.
	undecodable = 0xFF
)

// A Decoder reads a document as UTF-8, without its byte order mark.
type Decoder struct {
	counter counter
	raw     *bufio.Reader
	text    io.Reader // raw, or a transcoding of it
	name    string

	// pending is the declared encoding while the bytes have all been ASCII, and
	// so have neither needed it nor contradicted it.
	pending *charset

	cause, remedy string
}

// NewDecoder returns a decoder of r. Unless strict is set, it reads a document
// as UTF-8 or windows-1252 where the bytes show that to be more likely than the
// declared encoding.
func NewDecoder(r io.Reader, strict bool) *Decoder {
	d := &Decoder{counter: counter{src: r}, name: "UTF-8"}
	d.raw = bufio.NewReaderSize(&d.counter, sampleSize)
	d.text = d.raw
	head, _ := d.raw.Peek(headSize) // the counter repeats any error

	evident, markSize := sniff(head)
	head = head[markSize:]
	_, _ = d.raw.Discard(markSize) // cannot fail, as those bytes are buffered
	if evident != nil && evident.transformer != nil {
		head, _, _ = transform.Bytes(evident.transformer, head)
	}
	label := declaredEncoding(head)
	declared := lookup(label)

	switch {
	case evident == nil && label == "", evident == nil && declared == utf8Charset:
	case evident == nil && declared == nil:
		d.cause, d.remedy = `the declared encoding "`+xmlchar.Excerpt(label)+`" is not supported`, "read as UTF-8"
	case evident == nil && declared.family != asciiFamily:
		d.contradict(label, "8-bit text", "UTF-8")
	case evident == nil && (strict || declared.sevenBit):
		d.transcode(declared)
	case evident == nil:
		d.pending = declared
	case declared != nil && evident.admits(declared):
		if evident.family == ebcdicFamily {
			evident = declared
		}
		d.transcode(evident)
	default:
		d.transcode(evident)
		if label != "" {
			d.contradict(label, evident.name, evident.name)
		}
	}
	return d
}

// Name returns the name of the encoding in use.
func (d *Decoder) Name() string { return d.name }

// Transcodes reports whether the document is being read as other than UTF-8.
// If so, a byte of the output that is not UTF-8 stands for undecodable input.
func (d *Decoder) Transcodes() bool { return d.text != io.Reader(d.raw) }

// Conflict returns what is wrong with the declared encoding, judging by the
// bytes read so far, and what was done about it. They are "" if nothing is.
func (d *Decoder) Conflict() (cause, remedy string) { return d.cause, d.remedy }

// Offset returns how many bytes have been read from the source.
func (d *Decoder) Offset() int64 { return d.counter.n }

func (d *Decoder) Read(p []byte) (int, error) {
	if d.pending == nil {
		return d.text.Read(p)
	}
	sample, err := d.raw.Peek(sampleSize)
	if len(sample) == 0 {
		return 0, err
	}
	if n := asciiPrefix(sample); n > 0 {
		return d.raw.Read(p[:min(len(p), n)])
	}
	d.settle(sample)
	return d.text.Read(p)
}

// settle decides between the pending encoding and UTF-8.
func (d *Decoder) settle(sample []byte) {
	declared := d.pending
	d.pending = nil
	switch {
	case looksLikeUTF8(sample, declared):
		d.contradict(declared.name, "UTF-8", "UTF-8")
	case declared == asciiCharset:
		d.contradict(declared.name, "not all ASCII", "UTF-8, and windows-1252 where that fails")
	case declared == latin1Charset:
		d.transcode(&charset{name: declared.name, transformer: codePage{decode: d.decodeLatin1}})
	default:
		d.transcode(declared)
	}
}

// decodeLatin1 decodes what claims to be ISO-8859-1. That has only control
// characters where windows-1252 has quotes, dashes and the euro sign.
func (d *Decoder) decodeLatin1(b byte) rune {
	c, _, _ := xmlchar.Decode([]byte{b})
	if c != rune(b) {
		d.contradict(d.name, "windows-1252", "windows-1252")
	}
	return c
}

func (d *Decoder) transcode(c *charset) {
	if d.name = c.name; c.transformer != nil {
		d.text = transform.NewReader(d.raw, c.transformer)
	}
}

func (d *Decoder) contradict(declared, actual, readAs string) {
	if d.cause == "" {
		d.cause = "the declaration says " + xmlchar.Excerpt(declared) + " but the bytes are " + actual
		d.remedy = "read as " + readAs
	}
}

// looksLikeUTF8 reports whether sample is better explained as UTF-8 than as
// the declared encoding. Text in a code page is hardly ever valid UTF-8, but a
// few Chinese, Japanese or Korean characters may be so by chance.
func looksLikeUTF8(sample []byte, declared *charset) bool {
	const beyondChance = 12
	multibyte := 0
	for rest := sample; len(rest) > 0; {
		c, size := utf8.DecodeRune(rest)
		if c == utf8.RuneError && size == 1 {
			if len(sample) < sampleSize || utf8.FullRune(rest) {
				return false
			}
			break // the sample ends inside a character
		}
		if size > 1 {
			multibyte++
		}
		rest = rest[size:]
	}
	if declared.singleByte || multibyte >= beyondChance {
		return true
	}
	decoded, _, _ := transform.Bytes(declared.transformer, sample)
	return bytes.IndexByte(decoded, undecodable) >= 0
}

// declaration is loose: it must find the encoding in a declaration that is
// malformed, or that comes after a title.
var declaration = regexp.MustCompile(`(?i)^[^<]*<\?xml\s[^<>]*?encoding\s*=\s*["']?\s*([^\s"'?<>]+)`)

func declaredEncoding(head []byte) string {
	if m := declaration.FindSubmatch(head); m != nil {
		return string(m[1])
	}
	return ""
}

// A counter counts the bytes of src, and repeats its first error for ever.
type counter struct {
	src io.Reader
	n   int64
	err error
}

func (c *counter) Read(p []byte) (n int, err error) {
	if c.err == nil {
		n, c.err = c.src.Read(p)
		c.n += int64(n)
	}
	return n, c.err
}
