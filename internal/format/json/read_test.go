package json_test

import (
	"bytes"
	stdjson "encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/json"
	"github.com/copse/copse/internal/format/json/jsontest"
	"github.com/copse/copse/internal/inplace/inplacetest"
	"github.com/copse/copse/internal/input"
	"github.com/copse/copse/internal/input/readtest"
	"github.com/copse/copse/internal/pack/packtest"
)

type source struct{ io.Reader }

func (source) TranscodedFrom() string { return "" }

func read(t testing.TB, r io.Reader, strict bool) readtest.Result {
	t.Helper()
	return readtest.Collect(t, json.Format{}.NewReader(source{r}, format.ReadOptions{Strict: strict}))
}

func unpack(t testing.TB, doc format.Document, o format.WriteOptions) string {
	t.Helper()
	var text strings.Builder
	if err := doc.Format.Write(&text, doc, 0, o); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

// tokens returns what encoding/json reads in valid text.
func tokens(t testing.TB, text string) (all []stdjson.Token) {
	t.Helper()
	decoder := stdjson.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return all
		} else if err != nil {
			t.Fatalf("%.200q is not JSON: %v", text, err)
		}
		all = append(all, token)
	}
}

func kinds(counts map[string]int) string { return strings.Join(slices.Sorted(maps.Keys(counts)), " ") }

func TestFormsThatPeopleHave(t *testing.T) {
	for _, c := range []struct{ text, want, kinds string }{
		{`[9223372036854775807, 2.00, 1e400, -0]`, "", ""},
		{`{"10": 0, "9": 0}`, "", ""},
		{"{ \"a\" :1 ,\r\n\t\"b\":[ ] }\n", "", ""},
		{`{"k": 1, "k": [2]}`, "", "duplicate-key"},
		{`{"k": {"k": 1}, "k": 2}`, "", "duplicate-key"},
		{`{"j": {"k": 1}, "k": [{"k": 2}, {"k": 3}]}`, "", ""},
		{`["\u00e9\ud83d\ude00\/"]`, `["é😀/"]`, ""},
		{`{"a": 1}{"a": 2}`, "", ""},
		{"{\"a\":1}\r\n\r\n[2]\r\n3\r\n\"x\"\r\n", "", ""},
		{"\x1e{\"a\":1}\n\x1e{\"a\":2}\n", "", ""},
		{"{\"a\":1}\n\uFEFF{\"a\":2}", "{\"a\":1}\n{\"a\":2}", ""},
		{"{\"a\":1},\n{\"a\":2},\n", "{\"a\":1}\n{\"a\":2}\n", "bad-punctuation"},
		{`[NaN, -Infinity, +1, .5, 0x1F, 007]`, "", "bad-number"},
		{"// note\n[1, /* \"a\", */ 2 // b\n,3]", "", "comment"},
		{"```json\n{\"a\": 1}\n```", "\n{\"a\": 1}\n", "code-fence"},
		{`[1, 2,]`, `[1, 2]`, "trailing-comma"},
		{`{"a": 1 , }`, `{"a": 1  }`, "trailing-comma"},
		{`{a: 'b"\''}`, `{"a": "b\"'"}`, "bare-key single-quotes"},
		{`{'a': True, 'b': None}`, `{"a": true, "b": null}`, "python-word single-quotes"},
		{`["\ud83d"]`, "[\"\uFFFD\"]", "lone-surrogate"},
		{"[\"a\nb\tc\"]", `["a\nb\tc"]`, "raw-control"},
		{`["C:\dir \x41"]`, `["C:\\dir A"]`, "bad-escape"},
		{"[\"caf\xe9\"]", `["café"]`, "stray-byte"},
		{`[0, 1 2,, 3]`, `[0, 1, 2, 3]`, "bad-punctuation"},
		{`{"a" 1, "b":}`, `{"a" :1, "b":null}`, "bad-punctuation"},
		{`{"a": [1}`, `{"a": [1]}`, "bad-punctuation"},
		{`{"a": no such thing}`, `{"a": "no such thing"}`, "bare-text"},
		{`{"a": [1, 2`, `{"a": [1, 2]}`, "cut-off"},
		{`{"a": "b`, `{"a": "b"}`, "cut-off"},
		{"[\n{\"a\":1},\n{\"a\":", "[\n{\"a\":1},\n{\"a\":null}]", "cut-off"},
		{"[1 // note", "[1 // note\n]", "comment cut-off"},
	} {
		doc := jsontest.Document(t, c.text)
		want := c.want
		if want == "" {
			want = c.text
		}
		if got := unpack(t, doc, format.WriteOptions{}); got != want || kinds(doc.Report().Counts) != c.kinds {
			t.Errorf("%q gives %q with [%s], want %q with [%s]", c.text, got, kinds(doc.Report().Counts), want, c.kinds)
		}
		if r, err := input.Open(strings.NewReader(c.text), input.Options{}); err != nil || r.Format() != "json" {
			t.Errorf("%q is not taken for JSON: %v", c.text, err)
		}
		checkAnyText(t, c.text)
	}
}

func TestBadLinesAreKeptAsText(t *testing.T) {
	const before, after = `{"a":1}`, `{"a":[2]}`
	for _, line := range []string{
		"starting up", "2024-01-01 12:00 up", "404 not found", "[INFO] up", `"GET /" 200 ok`, "}", "it's <b>down</b>",
		`{"a":`, `{"new":[1,`, `{"a":"cut`, `{"a":1`, `{"a`, `{`, `{"a":1 "b":2}`,
	} {
		for _, lines := range [][]string{{before, line, after, after}, {line, after, after}, {before, line}} {
			for _, lineEnd := range []string{"\n", "\r\n"} {
				text := strings.Join(lines, lineEnd) + lineEnd
				quoted := slices.Clone(lines)
				at := slices.Index(lines, line)
				quoted[at] = fmt.Sprintf("%q", line)
				doc := packtest.Document(t, text)
				if got, want := unpack(t, doc, format.WriteOptions{Compact: true}), "["+strings.Join(quoted, ",")+"]"; got != want {
					t.Errorf("%q gives %s, want %s", text, got, want)
				}
				if got := unpack(t, doc, format.WriteOptions{}); got != text {
					t.Errorf("%q is written as %q", text, got)
				}
				if w := doc.Report().Warnings; len(w) != 1 || w[0].Kind != "bad-line" || w[0].Line != at+1 || w[0].Column != 1 {
					t.Errorf("%q warns %+v", text, w)
				}
			}
		}
		checkAnyText(t, before+"\n"+line+"\n"+after)
	}
}

func TestRecordsAfterAVeryLongCutLineAreWhole(t *testing.T) {
	text := "{\"a\":1}\n{\"b\":[\"" + strings.Repeat("x", 1<<20+5) + "\n{\"a\":2}\n"
	doc := jsontest.Document(t, text)
	if got := unpack(t, doc, format.WriteOptions{}); got != strings.Replace(text, "x\n", "x\"]}\n", 1) {
		t.Errorf("it ends %q", got[len(got)-30:])
	}
}

func TestLinesThatEachOpenABracketAreNotReadOverAndOver(t *testing.T) {
	// Were every line taken again as text, this would take minutes.
	if got := read(t, strings.NewReader("[]\n"+strings.Repeat("[\n", 50_000)), false); got.Report.Counts["bad-line"] > 100 {
		t.Errorf("the warnings are %v", got.Report.Counts)
	}
}

func TestFaultsAreLocated(t *testing.T) {
	const text = "{\r\n  \"é\": [1, NaN]\n}"
	if w := read(t, strings.NewReader(text), false).Report.Warnings; len(w) != 1 || w[0].Line != 2 || w[0].Column != 12 || w[0].Node != 4 {
		t.Errorf("the warnings are %+v", w)
	}
	for text, want := range map[string]string{
		text:       "line 2, column 12: JSON has no number NaN",
		"[1]\n[2]": "line 2, column 1: more follows the first value",
		" ":        "line 1, column 2: there is no JSON value",
	} {
		if err := read(t, strings.NewReader(text), true).Err; fmt.Sprint(err) != want {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestRandomDocumentsKeepTheirTokensAndLayout(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range readtest.Scaled(100) {
		text := jsontest.Random(rng)
		doc := jsontest.Document(t, text)
		if got := unpack(t, doc, format.WriteOptions{}); !slices.Equal(tokens(t, got), tokens(t, text)) || outsideStrings(got) != outsideStrings(text) {
			t.Fatalf("%q is written as %q", text, got)
		}
		compact := unpack(t, doc, format.WriteOptions{Compact: true})
		var indented bytes.Buffer
		if err := stdjson.Indent(&indented, []byte(compact+"\n"), "", "  "); err != nil || !slices.Equal(tokens(t, compact), tokens(t, text)) ||
			strings.ContainsAny(outsideStrings(compact), " \t\r\n") {
			t.Fatalf("%q is on one line %q", text, compact)
		}
		if got := unpack(t, doc, format.WriteOptions{Indent: true}); got != indented.String() {
			t.Fatalf("%q is indented as %q", text, got)
		}
	}
}

func outsideStrings(text string) string {
	var outside []byte
	for i, inside := 0, false; i < len(text); i++ {
		switch {
		case text[i] == '"':
			inside = !inside
		case !inside:
			outside = append(outside, text[i])
		case text[i] == '\\':
			i++
		}
	}
	return string(outside)
}

func TestTextCutAtEveryPosition(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range readtest.Scaled(20) {
		text := jsontest.Random(rng)
		whole := read(t, strings.NewReader(text), true)
		for i := range min(len(text), 400) {
			head, tail := strings.NewReader(text[:i]), strings.NewReader(text[i:])
			if got := read(t, io.MultiReader(head, tail), true); !slices.Equal(got.Rows, whole.Rows) {
				t.Fatalf("%q read in two at %d gives %v", text, i, got)
			}
			if got := read(t, strings.NewReader(text[:i]), true); (got.Err == nil) != stdjson.Valid([]byte(text[:i])) {
				t.Fatalf("%q, in strict mode: %v", text[:i], got.Err)
			}
			preview := read(t, io.MultiReader(strings.NewReader(text[:i]), iotest.ErrReader(format.ErrTruncated)), false)
			if delete(preview.Report.Counts, "duplicate-key"); preview.Err != nil || len(preview.Report.Counts) > 0 {
				t.Fatalf("a preview of %q gives %v, %+v", text[:i], preview.Err, preview.Report)
			}
		}
	}
}

func TestDamagedDocuments(t *testing.T) {
	const marks = "{}[],:\"'\\/*\n\r 0-.etN\x00\x01\x02\xff"
	rng := rand.New(rand.NewPCG(5, 6))
	for range readtest.Scaled(100) {
		text := []byte(jsontest.Random(rng))
		if rng.IntN(2) == 0 {
			text = fmt.Appendf(nil, "{}\n%s\n[1]\n", text)
		}
		for range rng.IntN(4) {
			text[rng.IntN(len(text))] = marks[rng.IntN(len(marks))]
		}
		checkAnyText(t, string(text))
	}
}

func TestTokensInAnyOrder(t *testing.T) {
	parts := strings.Split("{|}|[|]|,|:|\n|\n|\r\n| |\"|'|\"a\"|\"b\":|1|-|x|True|//|/*|*/|\\|\\ud83d|é|\xff|\x1e|\x02|```|{\"c\":1}\n|\uFEFF", "|")
	rng := rand.New(rand.NewPCG(7, 8))
	for range readtest.Scaled(500) {
		var text string
		for range 1 + rng.IntN(10) {
			text += parts[rng.IntN(len(parts))]
		}
		checkAnyText(t, text)
	}
}

func FuzzReader(f *testing.F) {
	for _, seed := range []string{`{"a": [1.5e3, "\u00e9\n", true, null], "b": {}}`, "{a: 'b',} // c\n[NaN", "{}\n{\"a\":\n[1]\nword\n"} {
		f.Add(seed)
	}
	f.Fuzz(checkAnyText)
}

// checkAnyText checks what holds for all text: strict mode agrees with encoding/json,
// the way in which it is read changes nothing, and the result is repaired.
func checkAnyText(t *testing.T, text string) {
	t.Helper()
	valid := stdjson.Valid([]byte(text)) && utf8.ValidString(text)
	if err := read(t, strings.NewReader(text), true).Err; (err == nil) != valid && len(text) < 10_000 { // the oracle has a limit on depth
		t.Fatalf("%q, in strict mode: %v", text, err)
	}
	whole, bytewise := read(t, strings.NewReader(text), false), read(t, iotest.OneByteReader(strings.NewReader(text)), false)
	if fmt.Sprint(whole) != fmt.Sprint(bytewise) {
		t.Fatalf("%q gives %v, but a byte at a time %v", text, whole, bytewise)
	}
	if whole.Err != nil {
		return
	}
	if whole.Report.Counts["duplicate-key"] == 0 { // which a stretch can miss
		inplacetest.Agree(t, json.Format{}, []byte(text), 3, 19)
	}
	doc := jsontest.Document(t, text)
	compact := unpack(t, doc, format.WriteOptions{Compact: true})
	if valid && !slices.Equal(tokens(t, compact), tokens(t, text)) {
		t.Fatalf("%q is written as %q", text, compact)
	}
	if counts := whole.Report.Counts; counts["bad-number"]+counts["bad-line"] == 0 && len(text) < 10_000 {
		again := jsontest.Document(t, unpack(t, doc, format.WriteOptions{}))
		if !stdjson.Valid([]byte(compact)) || unpack(t, again, format.WriteOptions{Compact: true}) != compact {
			t.Fatalf("%q is repaired as %q, and on one line as %q", text, unpack(t, doc, format.WriteOptions{}), compact)
		}
	}
}

func TestLargeTextsInStretches(t *testing.T) {
	if testing.Short() || readtest.Scaled(10) < 10 {
		t.Skip("slow")
	}
	// Only past its first megabyte is a value cut.
	start := `{"first": "` + strings.Repeat("é\\n\\u00e9 plain ", 70_000) + `", `
	record := `{"id": 1, "tags": ["a,\"b\":", [1,2], {}], "in": {"id": 2}}`
	for _, text := range []string{
		start + `"all": [` + strings.Repeat(record+",\n ", 300) + `0], "` + jsontest.LongKey + `": "` + strings.Repeat("ab", 100_000) + `"}`,
		strings.Repeat(record+"\n", 300) + start + `"b": [1,2,3]}` + "\nwords\n" + strings.Repeat(record+"\n", 300) + `{"id`,
	} {
		if !inplacetest.Agree(t, json.Format{}, []byte(text), 4099, 70_001) {
			t.Errorf("%.40q cannot be read in stretches", text)
		}
	}
}

func TestKeysPastTheBudgetAreValues(t *testing.T) {
	const ids = 30_500
	var text strings.Builder
	text.WriteString(`{"byId": {"first": 0`)
	for i := range ids {
		fmt.Fprintf(&text, `, "u%d": %d`, i, i)
	}
	text.WriteString(`, "last": [7]}, "after": {"name": 1}}`)
	doc := packtest.Document(t, text.String(), blob.Options{})
	if doc.Labels() > 30_020 || unpack(t, doc, format.WriteOptions{}) != text.String() {
		t.Errorf("it has %d labels, or is not written as it was read", doc.Labels())
	}
	for expr, want := range map[string]string{"$.byId.u30499": "30499", "$.byId.u3": "3", "$.byId.last[0]": "7", "length($.byId)": "30502"} {
		x, err := doc.Format.Compile(expr)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := x.Value(format.Env{Doc: doc.Blob()}); got != want || err != nil {
			t.Errorf("%s is %q (%v), want %s", expr, got, err, want)
		}
	}
	if last := doc.LabelOf(doc.Tree().Select(doc.Tree().Len() - 1)); last.Name != "name" {
		t.Errorf("the member after the map is %+v", last)
	}
}

func BenchmarkReader(b *testing.B) {
	text := "[" + strings.Repeat(`{"name": "Sant Julià de Lòria", "lat": 42.46372, "tags": ["a", null], "open": true},`+"\n  ", 50_000) + "0]"
	b.SetBytes(int64(len(text)))
	for batch := new(event.Batch); b.Loop(); {
		r := json.Format{}.NewReader(source{strings.NewReader(text)}, format.ReadOptions{})
		for err := error(nil); err == nil; {
			err = r.Next(batch)
		}
	}
}
