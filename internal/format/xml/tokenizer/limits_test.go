package tokenizer_test

import (
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/format/xml/tokenizer"
	"github.com/copse/copse/internal/input"
	"github.com/copse/copse/internal/input/readtest"
)

// A generator is a reader of n pieces, made as they are needed.
type generator struct {
	i, n  int
	piece func(dst []byte, i int) []byte
	buf   []byte
	next  int
}

func (g *generator) Read(p []byte) (int, error) {
	if g.next == len(g.buf) {
		for g.buf, g.next = g.buf[:0], 0; g.i < g.n && len(g.buf) < len(p); g.i++ {
			g.buf = g.piece(g.buf, g.i)
		}
	}
	if len(g.buf) == 0 {
		return 0, io.EOF
	}
	n := copy(p, g.buf[g.next:])
	g.next += n
	return n, nil
}

func repeated(piece string, n int) io.Reader {
	return &generator{n: n, piece: func(dst []byte, _ int) []byte { return append(dst, piece...) }}
}

func numbered(format string, n int) io.Reader {
	return &generator{n: n, piece: func(dst []byte, i int) []byte { return fmt.Appendf(dst, format, i) }}
}

func between(before string, middle io.Reader, after string) io.Reader {
	return io.MultiReader(strings.NewReader(before), middle, strings.NewReader(after))
}

// totals sum up a document too large to collect.
type totals struct {
	nodes, text int
	warnings    map[string]int
	err         error
}

// readCapped reads a document, and fails if that allocates more than the given
// megabytes in all. The cap on time is far beyond what linear work needs on a
// busy machine, and far short of what quadratic work would.
func readCapped(t *testing.T, megabytes uint64, src io.Reader) totals {
	t.Helper()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	watchdog := time.AfterFunc(2*time.Minute, func() { panic(t.Name() + " does not end") })
	defer watchdog.Stop()

	var sum totals
	r, err := input.Open(src, input.Options{})
	for b := new(event.Batch); err == nil; {
		err = r.Next(b)
		sum.text += len(b.Text)
		for _, e := range b.Events {
			if e.Op() == event.Open || e.Op() == event.Leaf {
				sum.nodes++
			}
		}
	}
	if errors.Is(err, io.EOF) {
		sum.warnings = r.Report().Counts
	} else {
		sum.err = err
	}
	runtime.ReadMemStats(&after)
	if used := (after.TotalAlloc - before.TotalAlloc) >> 20; used > megabytes {
		t.Errorf("allocated %d MB, and the cap is %d", used, megabytes)
	}
	return sum
}

func TestExtremeShapesAreReadUnderACap(t *testing.T) {
	n := readtest.Scaled(1_000_000)
	for _, c := range []struct {
		name      string
		megabytes uint64
		doc       io.Reader
		nodes     int
	}{
		{"deep", 100, io.MultiReader(repeated("<a>", n), repeated("</a>", n)), 1 + n},
		{"names", 250, between("<a>", numbered("<n%d/>", n), "</a>"), 2 + n},
		{"attributes", 50, between("<a", numbered(" k%d=''", n/10), "/>"), 2 + n/10},
		{"one attribute repeated", 50, between("<a", repeated(" k=''", n/10), "/>"), 2 + n/10},
		{"stray end tags under deep nesting", 200, io.MultiReader(strings.NewReader("<b/>"), repeated("<a>", n), repeated("</b>", n)), 2 + n},
		{"end tags that close much", 200, io.MultiReader(strings.NewReader("<r>"), repeated("<a><b><b></a>", n/4)), 2 + n/4*3},
		{"bare less-than signs", 10, between("<a>", repeated("<b c ", n), "</a>"), 3},
		{"references to one entity", 10, between("<!DOCTYPE a [<!ENTITY e 'a rather longer text than its name'>]><a>", repeated("&e;", n), "</a>"), 4},
		{"a chain of entities", 400, between("<!DOCTYPE a [", &generator{n: n / 10, piece: func(dst []byte, i int) []byte {
			return fmt.Appendf(dst, "<!ENTITY e%d '&e%d;'>", i, i+1)
		}}, "]><a>&e0;</a>"), 4},
		{"a deep content model", 100, between("<!DOCTYPE a [<!ELEMENT a ", io.MultiReader(repeated("(", n), between("b", repeated(")", n), "")), ">]><a/>"), 3},
		{"unclosed instructions in a DTD", 200, between("<!DOCTYPE a [", repeated("<?p ", n/4), "]><a/>"), 3},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := readCapped(t, c.megabytes, c.doc); got.err != nil || got.nodes != c.nodes {
				t.Errorf("got %d nodes and %v, want %d", got.nodes, got.err, c.nodes)
			}
		})
	}
}

func TestHugeValuesStreamInLittleMemory(t *testing.T) {
	piece := strings.Repeat("0123456789abcde ", 64)
	for _, c := range []struct {
		before, after string
		kilobytes     int
	}{
		{"<a>", "</a>", 1 << 20},
		{"<a k='", "'/>", 1 << 17},
		{"<a><!--", "--></a>", 1 << 17},
		{"<a><![CDATA[", "]]></a>", 1 << 17},
		{"<a><?p ", "?></a>", 1 << 17},
	} {
		n := readtest.Scaled(c.kilobytes)
		if got := readCapped(t, 10, between(c.before, repeated(piece, n), c.after)); got.err != nil || got.nodes != 3 || got.text != n*len(piece) {
			t.Errorf("%s: got %+v", c.before, got)
		}
	}
}

func TestEndlessWhiteSpaceIsNotHeld(t *testing.T) {
	const megabytes = 3 * tokenizer.MaxBlank >> 20
	got := readCapped(t, 110, between("<a>", repeated(strings.Repeat(" ", 1024), megabytes<<10), "x</a>"))
	if got.nodes != 3 || got.text != megabytes<<20+1 || got.warnings["long-space"] != 1 {
		t.Errorf("got %+v", got)
	}
}

func TestAStartTagTooLongToHoldIsKeptWhenCutOff(t *testing.T) {
	got := readCapped(t, 10, between("<a><b k='", repeated("x", tokenizer.MaxHeldTag), ""))
	if got.nodes != 4 || got.text != tokenizer.MaxHeldTag || got.warnings["cut-off"] != 1 {
		t.Errorf("got %+v", got)
	}
}

// laughs returns declarations of e0 to e9, each ten times the one before.
func laughs(kind, reference, first string) string {
	text := "<!ENTITY " + kind + "e0 '" + first + "'>"
	for i := 1; i < 10; i++ {
		text += fmt.Sprintf("<!ENTITY %se%d '%s'>", kind, i, strings.Repeat(fmt.Sprintf("%se%d;", reference, i-1), 10))
	}
	return text
}

func TestPastALimitComesARefusalThatNamesIt(t *testing.T) {
	const endless = 1 << 40
	text := func(s string) io.Reader { return strings.NewReader(s) }
	for _, c := range []struct {
		name      string
		megabytes uint64
		doc       io.Reader
		want      string
	}{
		{"laughs in text", 20, text("<!DOCTYPE a [" + laughs("", "&", "ha") + "]><a>&e9;</a>"), "entities expand"},
		{"laughs in an attribute", 20, text("<!DOCTYPE a [" + laughs("", "&", "ha") + "]><a k='&e9;'/>"), "entities expand"},
		{"silent laughs", 20, text("<!DOCTYPE a [" + laughs("", "&", "") + "]><a>&e9;</a>"), "entities expand"},
		{"laughs in the DTD", 400, text("<!DOCTYPE a [" + laughs("% ", "&#37;", "") + "%e9;]><a/>"), "entities expand"},
		{"one large entity, often", 20, between("<!DOCTYPE a [<!ENTITY e '"+strings.Repeat("x", 50_000)+"'>]><a>", repeated("&e;", endless), ""), "entities expand"},
		{"depth", 300, repeated("<a>", endless), "nested more than"},
		{"a name", 10, between("<a><", repeated("n", endless), ""), "name is longer"},
		{"names", 400, between("<a>", numbered("<n%040000d/>", endless), ""), "distinct names take"},
		{"a DOCTYPE", 400, between("<!DOCTYPE a [", repeated("<!--"+strings.Repeat(" ", 1000)+"-->", endless), ""), "DOCTYPE is longer"},
		{"unclosed DOCTYPEs", 900, repeated("<!DOCTYPE a [<?p <a/>]>"+strings.Repeat(" ", 1000), 2000), "DOCTYPEs"},
	} {
		t.Run(c.name, func(t *testing.T) {
			err := readCapped(t, c.megabytes, c.doc).err
			if err == nil || !strings.Contains(err.Error(), c.want) || !strings.Contains(err.Error(), "limit") {
				t.Errorf("got %v", err)
			}
		})
	}
}

func TestNothingIsAllocatedForEachNode(t *testing.T) {
	const record = "<b k='1&#33;' l=\"é\">x<![CDATA[y]]>&e;&uuml;<!--c--><?p i?><c/></b>\r\n"
	got := readCapped(t, 2, between("<!DOCTYPE a SYSTEM 'a.dtd' [<!ENTITY e 'z'>]><a>", repeated(record, 200_000), "</a>"))
	if got.err != nil || got.nodes != 3+7*200_000 {
		t.Errorf("got %+v", got)
	}
}
