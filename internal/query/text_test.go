package query_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/unicode/norm"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml"
	"github.com/copse/copse/internal/pack/packtest"
	"github.com/copse/copse/internal/query"
)

func open(t *testing.T, source string) format.Document {
	t.Helper()
	return format.Document{Document: packtest.Open(t, source), Format: xml.Format{}}
}

func compile(t *testing.T, spec query.Spec) *query.Query {
	t.Helper()
	q, err := spec.Compile(xml.Format{})
	if err != nil {
		t.Fatal(err)
	}
	return q
}

// find returns the hits of a search that is shared out in three parts.
func find(t *testing.T, doc format.Document, spec query.Spec) (nodes []int) {
	t.Helper()
	for part := range 3 {
		err := compile(t, spec).Find(t.Context(), doc, query.Options{Part: part, Parts: 3}, func(node int) error {
			nodes = append(nodes, node)
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	return nodes
}

// checkPaths takes the paths of each search's hits, with spaces between.
func checkPaths(t *testing.T, source string, searches map[string]string) {
	t.Helper()
	doc := open(t, source)
	for words, want := range searches {
		var got []string
		for _, node := range find(t, doc, query.Spec{Text: words}) {
			path, err := query.Path(doc, node)
			if err != nil {
				t.Fatal(err)
			}
			got = append(got, path)
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %q, want %q", words, got, want)
		}
	}
}

// Each letter is given as it is composed, and without its accents.
var letters = [][2]string{
	{"e", "e"}, {"é", "e"}, {"ệ", "e"}, {"l", "l"}, {"ł", "l"}, {"ό", "ο"}, {"ο", "ο"}, {"q̃", "q"}, {"q", "q"},
	{"が", "が"}, {"か", "か"}, {"한", "한"}, {"하", "하"}, {" ", " "}, {";", ";"},
}

// A word is some letters in either normal form, with the two texts that a search may take it for.
type word struct{ written, composed, bare string }

func randomWord(r *rand.Rand, length int) (w word) {
	for range length {
		letter := letters[r.IntN(len(letters))]
		w.written += []norm.Form{norm.NFC, norm.NFD}[r.IntN(2)].String(letter[0])
		w.composed, w.bare = w.composed+letter[0], w.bare+letter[1]
	}
	return w
}

func TestEqualTextsAreFoundHoweverTheyAreSpelled(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	values, source := make([]word, 300), "<r>"
	for i := range values {
		values[i] = randomWord(r, 1+r.IntN(6))
		source += `<a v="` + values[i].written + `"/>`
	}
	doc := open(t, source+"</r>")
	for i := range 600 {
		w := randomWord(r, 1+r.IntN(3))
		spec := query.Spec{Text: w.written, IgnoreAccents: i&1 > 0, Regexp: i&2 > 0, MatchCase: i&4 > 0}
		if strings.Contains(w.bare, " ") && !spec.Regexp {
			continue // a space stands for several
		}
		var want []int
		q := compile(t, spec)
		for j, v := range values {
			has := strings.Contains(v.composed, w.composed) || spec.IgnoreAccents && strings.Contains(v.bare, w.bare)
			if has {
				want = append(want, 3+2*j)
			}
			if marked := len(q.Matches(v.written)) > 0; marked != has {
				t.Fatalf("%+v in %+q: marked is %t", spec, v.written, marked)
			}
		}
		if got := find(t, doc, spec); !slices.Equal(got, want) {
			t.Fatalf("%+v:\n got %v\nwant %v", spec, got, want)
		}
	}
}

func TestAMatchCoversWholeCharactersWithTheirAccents(t *testing.T) {
	const text = "Ô Cafe\u0301, ŁÓDŹ\n  city"
	for words, want := range map[string]string{"cafe": "Cafe\u0301", "é,": "e\u0301,", "lodz city": "ŁÓDŹ\n  city", "o c": "Ô C"} {
		matches := compile(t, query.Spec{Text: words, IgnoreAccents: true}).Matches(text)
		if len(matches) != 1 || text[matches[0][0]:matches[0][1]] != want {
			t.Errorf("%s: got %v, want %q", words, matches, want)
		}
	}
}

func TestAClassOfAccentedLettersIsNotDefeatedByIgnoringAccents(t *testing.T) {
	doc := open(t, "<r><a>cafe</a><a>café</a></r>")
	for pattern, want := range map[string][]int{`[^\x00-\x7f]`: {5}, "caf[éè]": {5}, "^[a-z]{4}$": {3, 5}, "café$": {3, 5}} {
		if got := find(t, doc, query.Spec{Text: pattern, Regexp: true, IgnoreAccents: true}); !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", pattern, got, want)
		}
	}
}

// The text repeats every five bytes, so shifting it puts the cuts between its pieces everywhere.
func TestAnAccentBelongsToItsLetterWhereverALongValueIsCut(t *testing.T) {
	for shift := range 5 {
		doc := open(t, "<a>"+strings.Repeat("-", shift)+strings.Repeat("xe\u0301 ", 80_000)+"end <b>of it</b></a>")
		for spec, want := range map[*query.Spec]int{
			{Text: "xe"}: 0, {Text: "xe", Regexp: true}: 0, {Text: "é end of it"}: 1,
			{Text: "^-*(xe )+end", Regexp: true, IgnoreAccents: true}: 1,
		} {
			if got := find(t, doc, *spec); len(got) != want {
				t.Errorf("%.40q, shifted by %d: got %v", spec.Text, shift, got)
			}
		}
	}
}

func TestAPhraseIsFoundAcrossInlineTags(t *testing.T) {
	checkPaths(t, `<r><p>She knew that <name>Mr. Wickham</name>, a <b>very</b> <i>bad<!--sic--> man</i>, was
		gone<lb/>away.</p><p>Then</p><who><first>John</first> <last>Smith</last></who></r>`, map[string]string{
		"that Mr. Wickham": "/r/p[1]/text()[1]", "WICKHAM, a very bad man": "/r/p[1]/name/text()", "very bad": "/r/p[1]/b/text()",
		"was gone away": "/r/p[1]/text()[3]", "that Mr. Darcy": "", "away. Then": "", "John Smith": "", "bad sic": "", "hat Mr.": "",
	})
}

func TestWhatIsCopiedFromARowFindsIt(t *testing.T) {
	checkPaths(t, `<r><x-1.2:Rule name="doom" id="1"><year>1993</year></x-1.2:Rule><s name="doom2"/><s title="doom">name="doom"</s></r>`,
		map[string]string{
			`name="doom"`: "/r/x-1.2:Rule/@name /r/s[2]/text()", ` name="doom2`: "/r/s[1]/@name", "<x-1.2:Rule": "/r/x-1.2:Rule",
			`<x-1.2:Rule name="doom" id="1">`: "/r/x-1.2:Rule", "<year>1993</year>": "/r/x-1.2:Rule/year",
			"1993</year>": "/r/x-1.2:Rule/year/text()", `<s name="doom2"/>`: "/r/s[1]", `id="doom"`: "", "<s ": "/r/s[1] /r/s[2]",
		})
}

func TestRowsAreFoundOnceWhereverTheSearchIsDivided(t *testing.T) {
	const rows = 12_000
	doc := open(t, "<r>"+strings.Repeat(`<row a="`+strings.Repeat("long", 20)+`" b="x">text</row>`, rows)+"</r>")
	if got := find(t, doc, query.Spec{Text: `long" b="x">text</row`}); len(got) != rows || !slices.IsSorted(got) {
		t.Errorf("got %d hits", len(got))
	}
}
