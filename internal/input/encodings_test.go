package input_test

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/copse/copse/internal/input"
	"github.com/copse/copse/internal/input/readtest"
)

func encode(t *testing.T, e encoding.Encoding, text string) string {
	t.Helper()
	data, err := e.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func declare(name string) string { return `<?xml version="1.0" encoding="` + name + `"?>` }

var (
	utf16LE = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	utf16BE = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	utf32LE = utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	utf32BE = utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
)

func TestUnicodeGivesOneTreeWithAnyMarkDeclarationAndLineEnds(t *testing.T) {
	const doc = "<!DOCTYPE é [\n<!ENTITY e 'x\ny'>]>\n<é k='a\n😀'>\n <b>日本\n\uFFFD&e;</b><!--\n--><?p a\nb?>\n</é>\n"
	want := readtest.Read(t, doc, input.Options{})
	for e, name := range map[encoding.Encoding]string{unicode.UTF8: "utf8", utf16LE: "UTF-16", utf16BE: "UTF-16BE", utf32LE: "UTF-32LE", utf32BE: "UCS-4"} {
		for _, start := range []string{"", "\uFEFF", declare(name), "\uFEFF" + declare(name)} {
			for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
				got := readtest.Read(t, encode(t, e, start+strings.ReplaceAll(doc, "\n", lineEnd)), input.Options{Strict: true})
				if !got.Equal(want) {
					t.Errorf("%s with %q and %q: %v", name, start, lineEnd, got)
				}
			}
		}
	}
}

func TestLongTextIsDecodedAcrossBuffers(t *testing.T) {
	for e, text := range map[encoding.Encoding]string{
		utf16LE: "some ASCII, é and 😀", utf16BE: "some ASCII, é and 😀", utf32LE: "a😀", charmap.Windows1252: "some ASCII, é and €€€",
	} {
		text = strings.Repeat(text, 10_000)
		start := "\uFEFF"
		if e == charmap.Windows1252 {
			start = declare("cp1252")
		}
		if got := readtest.Read(t, encode(t, e, start+"<a>"+text+"</a>"), input.Options{}); got.Err != nil || got.Kinds() != "" || got.Rows[2].Value != text {
			t.Errorf("%v: %v %v", e, got.Err, got.Report)
		}
	}
}

func TestDeclaredLegacyEncodingsGiveTheTreeOfTheirText(t *testing.T) {
	for _, c := range []struct {
		names    string
		encoding encoding.Encoding
		word     string
	}{
		{"ISO-8859-1 latin-1 iso8859_1", charmap.ISO8859_1, "Größe"},
		{"windows-1252 cp1252", charmap.Windows1252, "œuvre"},
		{"ISO-8859-2 latin2", charmap.ISO8859_2, "Łódź"},
		{"ISO-8859-15 latin-9", charmap.ISO8859_15, "Œil"},
		{"KOI8-R koi8_r", charmap.KOI8R, "Тверь"},
		{"macintosh mac_roman", charmap.Macintosh, "café"},
		{"IBM437 cp437", charmap.CodePage437, "café"},
		{"IBM037", charmap.CodePage037, "café"},
		{"IBM1047 cp1047", charmap.CodePage1047, "café"},
		{"Shift_JIS cp932 Windows-31J", japanese.ShiftJIS, "渋谷ソ表"},
		{"EUC-JP", japanese.EUCJP, "渋谷"},
		{"ISO-2022-JP", japanese.ISO2022JP, "渋谷"},
		{"GB2312 GBK", simplifiedchinese.GBK, "模"}, // its bytes are valid UTF-8 too
		{"GB18030", simplifiedchinese.GB18030, "北京😀"},
		{"Big5", traditionalchinese.Big5, "臺北功"},
		{"EUC-KR ks_c_5601-1987", korean.EUCKR, "서울"},
	} {
		for _, lead := range []int{0, 128 << 10} { // of ASCII, before the encoding matters
			doc := strings.ReplaceAll("<a>"+strings.Repeat("x", lead)+"<W W='W'>[W]</W></a>", "W", c.word)
			want := readtest.Read(t, doc, input.Options{})
			for name := range strings.FieldsSeq(c.names) {
				if got := readtest.Read(t, encode(t, c.encoding, declare(name)+doc), input.Options{Strict: name == "Big5"}); !got.Equal(want) {
					t.Errorf("%s after %d bytes: %v %v", name, lead, got.Err, got.Report)
				}
			}
		}
	}
}

func TestBytesAreTrustedOverTheDeclaration(t *testing.T) {
	readtest.CheckRules(t, []readtest.Rule{
		{encode(t, utf16LE, "\uFEFF"+declare("UTF-8")+"<a>é</a>"), `a("é")`, "wrong-encoding"},
		{encode(t, utf16BE, declare("UTF-16LE")+"<a>é</a>"), `a("é")`, "wrong-encoding"},
		{"\uFEFF" + declare("Shift_JIS") + "<a>é</a>", `a("é")`, "wrong-encoding"},
		{declare("ISO-8859-1") + "<a>é</a>", `a("é")`, "wrong-encoding"},
		{declare("windows-1251") + "<a>Тверь</a>", `a("Тверь")`, "wrong-encoding"},
		{declare("GB2312") + "<a>北京市</a>", `a("北京市")`, "wrong-encoding"},
		{declare("US-ASCII") + "<a>é</a>", `a("é")`, "wrong-encoding"},
		{declare("US-ASCII") + "<a>\xe9</a>", `a("é")`, "stray-byte wrong-encoding"},
		{declare("ISO-8859-1") + "<a>\x93\xe9\x94</a>", `a("“é”")`, "wrong-encoding"},
		{declare("x-unheard-of") + "<a>é</a>", `a("é")`, "wrong-encoding"},
		{declare("IBM037") + "<a>é</a>", `a("é")`, "wrong-encoding"},
	})
}

func TestStrictModeFollowsADeclarationThatIsPossible(t *testing.T) {
	if got := readtest.Read(t, declare("ISO-8859-1")+"<a>é\x93</a>", input.Options{Strict: true}).Outline(); got != `a("Ã©\u0093")` {
		t.Error(got)
	}
	if got := readtest.Read(t, declare("US-ASCII")+"<a>é</a>", input.Options{Strict: true}); got.Err == nil {
		t.Error(got)
	}
}

func TestUndecodableBytesAreNeverSilent(t *testing.T) {
	readtest.CheckRules(t, []readtest.Rule{
		{declare("windows-1252") + "<a>\xe9\x81</a>", `a("é�")`, "bad-encoding"},
		{declare("Shift_JIS") + "<a>\x8f\x61\x81 </a>", `a("渋� ")`, "bad-encoding"},
		{encode(t, utf16LE, "<a>") + "\x00\xD8" + encode(t, utf16LE, "x</a>"), `a("�x")`, "bad-encoding"},
		{encode(t, utf32BE, "<a>") + "\xFF\x00\x00\x41" + encode(t, utf32BE, "</a>"), `a("�")`, "bad-encoding"},
		{"<Gr\xf6\xdfe \xe9='\x80'>é\x81\xc0\xaf</Gr\xf6\xdfe>", `Größe(@é="€" "é\u0081À¯")`, "stray-byte"},
	})
}

func TestAStrayByteIsRepairedHoweverLateItComes(t *testing.T) {
	const lines = 100_000
	res := readtest.Read(t, "<a>"+strings.Repeat("<b>é</b>\n", lines)+"<b>caf\xe9</b></a>", input.Options{})
	w := res.Report.Warnings
	if last := res.Rows[len(res.Rows)-1]; last.Value != "café" || len(w) != 1 || w[0].Line != lines+1 || w[0].Node != 2*lines+3 {
		t.Errorf("got %+v and %+v", last, w)
	}
}

func TestANamedEncodingOverrulesTheBytesAndTheDeclaration(t *testing.T) {
	for _, c := range []struct{ encoding, text, want string }{
		{"windows-1251", "<?xml version='1.0' encoding='ISO-8859-1'?><a>\xC4\xE0</a>", `a("Да")`},
		{"latin1", "<a>é</a>", `a("Ã©")`},
		{"UTF-8", "\uFEFF<?xml version='1.0' encoding='KOI8-R'?><a>é</a>", `a("é")`},
		{"UTF-16", "\xFE\xFF\x00<\x00a\x00/\x00>", "a"},
		{"UTF-16", "<\x00a\x00/\x00>\x00", "a"},
		{"Shift_JIS", "[\"\x95\x5C\"]", "表"}, // whose second byte is that of a backslash
	} {
		got := readtest.Read(t, c.text, input.Options{Encoding: c.encoding})
		if !strings.Contains(got.Outline(), c.want) || got.Err != nil || got.Kinds() != "" {
			t.Errorf("%q as %s is %v", c.text, c.encoding, got)
		}
	}
}
