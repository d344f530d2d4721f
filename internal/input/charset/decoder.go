// Package charset finds the encoding of a document and decodes it to UTF-8.
//
// The bytes are trusted over the declaration. UTF-8 is passed on unchecked,
// since a format's reader checks it in a pass that it makes anyway.
package charset

import (
	"bufio"
	"bytes"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/transform"

	"github.com/copse/copse/internal/format"
)

const (
	headSize   = 4 << 10  // searched for the declaration
	sampleSize = 16 << 10 // weighed against it, from the first byte that is not ASCII
)

// A Decoder is the [format.Source] of a document's bytes.
type Decoder struct {
	counter counter
	raw     *bufio.Reader
	text    io.Reader // raw, or a transcoding of it
	name    string    // of the encoding, if text is a transcoding

	// pending is the declared encoding while the bytes have all been ASCII, and
	// so have neither needed it nor contradicted it.
	pending *charset

	cause, remedy string
}

// Options say how an encoding is found.
type Options struct {
	// Declared returns the name of the encoding that a document claims to be in,
	// or "". It is given the start, in which at least the ASCII is decoded.
	Declared func(head []byte) string

	// Strict follows the declared encoding wherever that is possible. Otherwise a
	// document is read as UTF-8 or windows-1252 where its bytes make that more likely.
	Strict bool

	// Encoding, if set, overrules the bytes and the declaration. It must be [Known].
	Encoding string
}

// Known reports whether an encoding of this name can be decoded.
func Known(name string) bool { return lookup(name) != nil }

// NewDecoder returns a decoder of r.
func NewDecoder(r io.Reader, o Options) *Decoder {
	d := &Decoder{counter: counter{src: r}}
	d.raw = bufio.NewReaderSize(&d.counter, sampleSize)
	d.text = d.raw
	head, _ := d.raw.Peek(headSize) // the counter repeats any error

	evident, markSize := sniff(head)
	if chosen := lookup(o.Encoding); chosen != nil {
		d.obey(chosen, evident, markSize)
		return d
	}
	head = head[markSize:]
	_, _ = d.raw.Discard(markSize) // cannot fail, as those bytes are buffered
	if evident != nil && evident.transformer != nil {
		head, _, _ = transform.Bytes(evident.transformer, head)
	}
	label := o.Declared(head)
	declared := lookup(label)

	switch {
	case evident == nil && label == "", evident == nil && declared == utf8Charset:
	case evident == nil && declared == nil:
		d.cause, d.remedy = `the declared encoding "`+format.Excerpt(label).String()+`" is not supported`, "read as UTF-8"
	case evident == nil && declared.family != asciiFamily:
		d.contradict(label, "8-bit text", "UTF-8")
	case evident == nil && (o.Strict || declared.sevenBit):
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

// obey reads the text in the chosen charset. The bytes tell only the byte order, if
// its name does not, and whether there is a mark to skip.
func (d *Decoder) obey(chosen, evident *charset, markSize int) {
	switch {
	case evident != nil && evident.family != ebcdicFamily && evident.admits(chosen):
		_, _ = d.raw.Discard(markSize)
		chosen = evident
	case chosen == utf16Charset:
		chosen = utf16LE
	case chosen == utf32Charset:
		chosen = utf32LE
	}
	d.transcode(chosen)
}

// TranscodedFrom returns the name of the encoding in use, or "" while the bytes
// are passed on as they are.
func (d *Decoder) TranscodedFrom() string { return d.name }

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
	c := charmap.Windows1252.DecodeByte(b)
	if c == rune(b) || c == utf8.RuneError {
		return rune(b)
	}
	d.contradict(d.name, "windows-1252", "windows-1252")
	return c
}

func (d *Decoder) transcode(c *charset) {
	if c.transformer != nil {
		d.name, d.text = c.name, transform.NewReader(d.raw, c.transformer)
	}
}

func (d *Decoder) contradict(declared, actual, readAs string) {
	if d.cause == "" {
		d.cause = "the declaration says " + format.Excerpt(declared).String() + " but the bytes are " + actual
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
	return bytes.IndexByte(decoded, format.Undecodable) >= 0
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
