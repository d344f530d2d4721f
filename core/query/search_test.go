package query_test

import (
	"errors"
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/unicode/norm"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/query"
	"github.com/copse/copse/internal/pack/packtest"
)

// letters has cases that differ in length (the Kelvin sign, long s, ⱥ), and a
// letter with three cases.
var letters = []string{"a", "A", "b", "k", "K", "\u212a", "s", "S", "ſ", "σ", "ς", "Σ", "ж", "Ж", "ⱥ", "Ⱥ", "𐐀", "𐐨", "ก"}

func (g generator) word(length int) string {
	var b strings.Builder
	for range length {
		b.WriteString(g.pick(letters...))
	}
	return b.String()
}

// A plainNode is a node as the naive search sees it.
type plainNode struct {
	name, value string
	field       query.Fields // of its value
	end         int          // of its subtree
}

// A plainDocument is XML beside the nodes that it was written from.
type plainDocument struct {
	xml   strings.Builder
	nodes []plainNode
}

func (g generator) plainDocument(elements, valueLength int) *plainDocument {
	d := &plainDocument{nodes: []plainNode{{}}}
	g.plainElement(d, elements, valueLength)
	d.nodes[0].end = len(d.nodes)
	return d
}

func (g generator) plainElement(d *plainDocument, elements, valueLength int) {
	leaf := func(format, name string, field query.Fields) {
		value := g.word(1 + g.IntN(valueLength))
		fmt.Fprintf(&d.xml, format, name, value)
		d.nodes = append(d.nodes, plainNode{name, value, field, len(d.nodes) + 1})
	}
	index, name := len(d.nodes), g.word(1+g.IntN(2))
	d.nodes = append(d.nodes, plainNode{name: name})
	d.xml.WriteString("<" + name)
	leaf(` %s="%s"`, g.word(1), query.Attributes)
	d.xml.WriteString(">")
	for elements--; elements > 0; {
		below := 1 + g.IntN(min(elements, 50))
		g.plainElement(d, below, valueLength)
		elements -= below
		switch g.IntN(4) {
		case 0:
			leaf("\n<!--%s%s-->", "", query.Content)
		case 1:
			leaf("<?%s %s?>", g.word(1), query.Content)
		default:
			leaf("%s%s", "", query.Content)
		}
	}
	d.xml.WriteString("</" + name + ">")
	d.nodes[index].end = len(d.nodes)
}

// asRegexp has package regexp say what a search means.
func asRegexp(words string, o query.TextOptions) *regexp.Regexp {
	if !o.Regexp {
		words = regexp.QuoteMeta(words)
	}
	if !o.MatchCase {
		words = "(?i)" + words
	}
	return regexp.MustCompile(norm.NFC.String(words))
}

func (d *plainDocument) search(words string, o query.TextOptions, root int) (hits []int) {
	re := asRegexp(words, o)
	matches := func(s string) bool { return re.MatchString(norm.NFC.String(s)) }
	for node := root; node < d.nodes[root].end; node++ {
		n := d.nodes[node]
		if o.In&query.Names != 0 && n.name != "" && matches(n.name) || o.In&n.field != 0 && matches(n.value) {
			hits = append(hits, node)
		}
	}
	return hits
}

func (g generator) search(length int) (string, query.TextOptions) {
	o := query.TextOptions{MatchCase: g.IntN(3) == 0, Regexp: g.IntN(2) == 0, In: query.Fields(1 + g.IntN(7))}
	if !o.Regexp {
		return g.word(1 + g.IntN(length)), o
	}
	var b strings.Builder
	for _, r := range g.pick("W", "^W", "W$", "^W.*W$", "W|W", "(W|W)+W", "(W)?W", "W.W", "(W){0,2}W", "(?i:W)W", "^[W]+$", "W|^.$") {
		if r == 'W' {
			b.WriteString(g.word(1 + g.IntN(length)))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String(), o
}

func (d *plainDocument) check(t *testing.T, g generator, searches, wordLength int) {
	t.Helper()
	doc := packtest.Open(t, d.xml.String(), blob.Options{M: 1 << g.IntN(8)})
	for range searches {
		words, o := g.search(wordLength)
		root, parts := g.IntN(2)*g.IntN(len(d.nodes)), 1+g.IntN(4)
		var got []int
		for part := range parts {
			got = append(got, findAll(t, doc, text(t, words, o), query.Options{Node: root, Part: part, Parts: parts})...)
		}
		if want := d.search(words, o, root); !slices.Equal(got, want) {
			t.Fatalf("%q with %+v under node %d in %d parts:\n got %v\nwant %v", words, o, root, parts, got, want)
		}
	}
}

func TestSearchEqualsANaiveScan(t *testing.T) {
	for seed := range seeds(32) {
		g := newGenerator(seed)
		g.plainDocument(1+g.IntN(80), 8).check(t, g, 60, 3)
	}
}

func TestSearchEqualsANaiveScanOverManyBlocks(t *testing.T) {
	g := newGenerator(1)
	g.plainDocument(30_000, 12).check(t, g, seeds(16), 6)
	g.plainDocument(3, 250_000).check(t, g, seeds(8), 7)
}

// The value is the needle over and over, each time with its own number, so
// every cut between two pieces falls in or beside one of them.
func TestAMatchIsFoundWhereverALongValueIsCut(t *testing.T) {
	const needles, length = 40, 15_000
	needle := func(i int) string { return fmt.Sprintf("[%d%s%d]", i, strings.Repeat("Ж\u212a", length/5), i) }
	var value strings.Builder
	for i := range needles {
		value.WriteString(needle(i))
	}
	doc := packtest.Open(t, "<a>"+value.String()+"</a>")
	for i := range needles + 1 {
		q := text(t, strings.ToLower(needle(i)), query.TextOptions{})
		if got := findAll(t, doc, q, query.Options{}); len(got) == 1 != (i < needles) {
			t.Errorf("needle %d: got %v", i, got)
		}
	}
	for pattern, want := range map[string]int{`^\[0.*39\]$`: 1, `^\[1`: 0, `38\]$`: 0, `[^\pL\d\[\]]`: 0} {
		if got := findAll(t, doc, text(t, pattern, query.TextOptions{Regexp: true}), query.Options{}); len(got) != want {
			t.Errorf("%s: got %v", pattern, got)
		}
	}
}

func TestAMatchNeverSpansTwoValues(t *testing.T) {
	doc := packtest.Open(t, "<r><a>sea</a><a>son</a></r>")
	for _, o := range []query.TextOptions{{}, {MatchCase: true}, {Regexp: true}} {
		if got := findAll(t, doc, text(t, "season", o), query.Options{}); got != nil {
			t.Errorf("%+v: got %v", o, got)
		}
	}
}

func TestMatchesAreThoseOfPackageRegexp(t *testing.T) {
	g := newGenerator(2)
	for range seeds(3000) {
		words, o := g.search(3)
		if g.IntN(20) == 0 {
			words, o.Regexp = g.word(70), false // longer than the window of bytes
		}
		haystack := norm.NFC.String(g.word(30) + strings.ToUpper(words) + g.word(5))
		if got, want := text(t, words, o).Matches(haystack), asRegexp(words, o).FindAllStringIndex(haystack, -1); !reflect.DeepEqual(got, want) {
			t.Fatalf("%q with %+v in %q: got %v, want %v", words, o, haystack, got, want)
		}
	}
}

func TestAWrongPatternIsNamedAndPlaced(t *testing.T) {
	for pattern, want := range map[string]string{
		"":        "column 1: there is nothing to search for",
		"é[a":     `column 2: missing closing ] in "[a"`,
		"a(?=b)":  `column 2: invalid or unsupported Perl syntax in "(?="`,
		"a\xffbc": "column 2: the text is not UTF-8",
	} {
		_, err := query.Text(pattern, query.TextOptions{Regexp: true})
		if _, ok := errors.AsType[*query.SyntaxError](err); !ok || err.Error() != want {
			t.Errorf("Text(%q) gave %v, want %s", pattern, err, want)
		}
	}
}
