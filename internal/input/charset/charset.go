package charset

import (
	"bytes"
	"cmp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/transform"
)

// A family is the encodings that write ASCII alike.
type family int

const (
	asciiFamily family = iota
	ebcdicFamily
	utf16Family
	utf32Family
)

// A charset is an encoding that a document can be in.
type charset struct {
	name        string
	family      family
	singleByte  bool                  // and a superset of ASCII
	sevenBit    bool                  // so that its bytes being ASCII shows nothing
	transformer transform.Transformer // to UTF-8; nil if there is no need, or no byte order
}

// These are shared, so their transformers keep no state.
var (
	utf8Charset   = &charset{name: "UTF-8"}
	utf16Charset  = &charset{name: "UTF-16", family: utf16Family}
	utf32Charset  = &charset{name: "UTF-32", family: utf32Family}
	utf16LE       = &charset{name: "UTF-16LE", family: utf16Family, transformer: wide{size: 2}}
	utf16BE       = &charset{name: "UTF-16BE", family: utf16Family, transformer: wide{size: 2, bigEndian: true}}
	utf32LE       = &charset{name: "UTF-32LE", family: utf32Family, transformer: wide{size: 4}}
	utf32BE       = &charset{name: "UTF-32BE", family: utf32Family, transformer: wide{size: 4, bigEndian: true}}
	latin1Charset = legacyCharset("ISO-8859-1", charmap.ISO8859_1)
	asciiCharset  = &charset{name: "US-ASCII", singleByte: true, transformer: codePage{decode: func(byte) rune { return utf8.RuneError }}}
)

func legacyCharset(name string, e encoding.Encoding) *charset {
	c := &charset{name: name, transformer: marker{e.NewDecoder()}, sevenBit: e == japanese.ISO2022JP}
	if page, ok := e.(*charmap.Charmap); ok && page.DecodeByte('<') == '<' {
		c.singleByte, c.transformer = true, codePage{decode: page.DecodeByte}
	} else if ok {
		c.family = ebcdicFamily
	}
	return c
}

// admits reports whether bytes that are evidently in c agree with a declaration.
func (c *charset) admits(declared *charset) bool {
	anyOrder := declared == utf16Charset || declared == utf32Charset
	return c == declared || c.family == declared.family && (anyOrder || c.family == ebcdicFamily)
}

// sniff returns the charset that a document's first bytes show, if any, and
// the size of its byte order mark. Without a mark, the first character is
// taken to be ASCII, and its zero bytes show the width and the order.
func sniff(head []byte) (c *charset, markSize int) {
	for _, m := range []struct {
		mark    string
		charset *charset
	}{
		{"\xEF\xBB\xBF", utf8Charset},
		{"\xFF\xFE\x00\x00", utf32LE}, {"\x00\x00\xFE\xFF", utf32BE},
		{"\xFF\xFE", utf16LE}, {"\xFE\xFF", utf16BE},
	} {
		if bytes.HasPrefix(head, []byte(m.mark)) {
			return m.charset, len(m.mark)
		}
	}
	if len(head) < 4 {
		return nil, 0
	}
	switch a, b, c, d := head[0], head[1], head[2], head[3]; {
	case a != 0 && b == 0 && c == 0 && d == 0:
		return utf32LE, 0
	case a == 0 && b == 0 && c == 0 && d != 0:
		return utf32BE, 0
	case a != 0 && b == 0:
		return utf16LE, 0
	case a == 0 && b != 0:
		return utf16BE, 0
	case string(head[:4]) == "\x4C\x6F\xA7\x94": // "<?xm"
		return legacyCharset("IBM037", charmap.CodePage037), 0
	}
	return nil, 0
}

// aliases are names in common use that the indexes lack. The keys here and in
// lookup are lower case, without hyphens and underscores.
var aliases = map[string]string{
	"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5", "cp874": "windows-874",
	"shiftjis": "shift_jis", "eucjp": "euc-jp", "euckr": "euc-kr", "iso2022jp": "iso-2022-jp",
	"macroman": "macintosh", "maccyrillic": "x-mac-cyrillic", "latin9": "iso-8859-15",
	"koi8r": "koi8-r", "koi8u": "koi8-u", "cp1047": "IBM1047", "cp1140": "IBM01140", "ansi": "windows-1252",
}

// lookup returns the charset that a declaration names, or nil.
func lookup(label string) *charset {
	key := strings.NewReplacer("-", "", "_", "").Replace(strings.ToLower(label))
	switch key {
	case "utf8", "utf8sig", "utf8bom", "cp65001":
		return utf8Charset
	case "utf16", "ucs2", "iso10646ucs2", "unicode":
		return utf16Charset
	case "utf16le":
		return utf16LE
	case "utf16be":
		return utf16BE
	case "utf32", "ucs4", "iso10646ucs4":
		return utf32Charset
	case "utf32le":
		return utf32LE
	case "utf32be":
		return utf32BE
	case "iso88591", "latin1", "l1", "cp819", "ibm819":
		return latin1Charset
	case "usascii", "ascii", "ansix3.41968":
		return asciiCharset
	}
	name := cmp.Or(aliases[key], label)
	// The web's index comes first: it maps names such as GB2312 to the supersets
	// that files so labelled really use.
	for _, name := range []string{name, key, strings.ReplaceAll(name, "_", "-")} {
		if e, err := htmlindex.Get(name); err == nil && e != encoding.Replacement {
			canonical, _ := htmlindex.Name(e)
			if strings.HasPrefix(canonical, "utf-") {
				return lookup(canonical)
			}
			return legacyCharset(label, e)
		}
	}
	if e, _ := ianaindex.IANA.Encoding(name); e != nil {
		if _, ok := e.(*charmap.Charmap); ok {
			return legacyCharset(label, e)
		}
	}
	return nil
}
