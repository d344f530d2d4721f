package tokenizer_test

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"flag"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml"
	"github.com/copse/copse/internal/input"
	"github.com/copse/copse/internal/input/readtest"
	"github.com/copse/copse/internal/lines"
	"github.com/copse/copse/internal/oracle"
	"github.com/copse/copse/internal/pack/packtest"
)

var expatMutants = flag.Int("mutants", 4000, "how many mutated documents to compare with expat")

// A verdict is what expat makes of a document.
type verdict struct {
	Rows  [][3]string
	Lines []int // by node; 0 where expat cannot tell
	Error string
	Line  int
}

func askExpat(t *testing.T, docs []string) []verdict {
	t.Helper()
	oracle.Require(t, "python3")
	var stdin, stderr bytes.Buffer
	for _, doc := range docs {
		stdin.WriteString(base64.StdEncoding.EncodeToString([]byte(doc)) + "\n")
	}
	cmd := exec.CommandContext(t.Context(), "python3", "testdata/expat.py")
	cmd.Stdin, cmd.Stderr = &stdin, &stderr
	output, err := cmd.Output()
	if err != nil {
		t.Fatalf("this test needs python3: %v\n%s", err, &stderr)
	}
	verdicts := make([]verdict, len(docs))
	decoder := json.NewDecoder(bytes.NewReader(output))
	for i := range verdicts {
		if err := decoder.Decode(&verdicts[i]); err != nil {
			t.Fatal(err)
		}
	}
	return verdicts
}

// asExpat returns the rows that expat would report.
func asExpat(res readtest.Result) [][3]string {
	var rows [][3]string
	for _, r := range res.Rows {
		if r.Label == "#doctype" {
			r.Value = ""
		}
		if r.Label != "" || r.Depth > 1 {
			rows = append(rows, [3]string{strconv.Itoa(r.Depth), r.Label, r.Value})
		}
	}
	return rows
}

func TestStrictModeAgreesWithExpat(t *testing.T) {
	docs := mutants(1, *expatMutants)
	accepted, refused, failures := 0, 0, 0
	for i, want := range askExpat(t, docs) {
		got := readtest.Read(t, docs[i], input.Options{Strict: true})
		switch {
		case i < len(wellFormed) && want.Error != "":
			t.Fatalf("expat refuses seed %d: %s", i, want.Error)
		case got.Err != nil && want.Error != "":
			refused++
		case got.Err == nil && slices.Equal(asExpat(got), want.Rows):
			accepted++
		case !differsOnPurpose(docs[i], got, want):
			t.Errorf("%q\n got %s\nwant %v", docs[i], got.Outline(), want)
			if failures++; failures == 10 {
				t.FailNow()
			}
		}
	}
	if min(accepted, refused) < len(docs)/10 {
		t.Errorf("a lopsided test: %d accepted and %d refused", accepted, refused)
	}
}

func TestLinesAgreeWithExpat(t *testing.T) {
	random, docs := rand.New(rand.NewPCG(5, 0)), mutants(5, 300)
	for i, doc := range docs[len(wellFormed):] {
		pieces := strings.Split(doc, " ")
		for k := range pieces[1:] {
			pieces[k] += []string{" ", " ", "\n", "\r\n", "\r", " \n\n\t"}[random.IntN(6)]
		}
		docs[len(wellFormed)+i] = strings.Join(pieces, "")
	}
	compared := 0
	for i, want := range askExpat(t, docs) {
		if want.Error != "" || !slices.Equal(asExpat(readtest.Read(t, docs[i], input.Options{})), want.Rows) {
			continue
		}
		compared++
		table := lines.New(packtest.Document(t, docs[i]))
		for node, line := range want.Lines {
			if got, err := table.Of(node); line > 0 && got != line {
				t.Fatalf("%q: node %d is on line %d, and expat says %d (%v)", docs[i], node, got, line, err)
			}
		}
	}
	if compared < len(docs)/10 {
		t.Errorf("only %d documents were compared", compared)
	}
}

// differsOnPurpose reports whether a disagreement with expat is one of those
// that docs/input.md lists.
func differsOnPurpose(doc string, got readtest.Result, want verdict) bool {
	switch {
	case got.Err != nil:
		return false
	case want.Error != "":
		return strings.Contains(doc, `encoding="UTF8"`) // we know more names of encodings
	}
	// Expat drops a reference that it cannot resolve, and ignores the entities
	// that are declared after a parameter entity that it cannot.
	before, _, refers := strings.Cut(doc, "%p;")
	unread := refers && !strings.Contains(before, "<!ENTITY % p ")
	return got.Kinds() != "" || strings.Contains(doc, "&nbsp;") || unread
}

func TestLenientModeWarnsExactlyWhenStrictModeStops(t *testing.T) {
	for _, doc := range mutants(2, readtest.Scaled(1000)) {
		if problem := compareModes(t, doc); problem != "" {
			t.Fatalf("%q: %s", doc, problem)
		}
	}
}

// compareModes returns how the strict and the lenient reading of doc disagree, or "".
func compareModes(t testing.TB, doc string) string {
	t.Helper()
	onlyXML := []format.Format{xml.Format{}} // a mutant may look like JSON, whose modes differ on purpose
	strict, lenient := readtest.Read(t, doc, input.Options{Formats: onlyXML, Strict: true}), readtest.Read(t, doc, input.Options{Formats: onlyXML})
	switch {
	case strict.Err != nil && !readtest.IsSafe(strict.Err.Error()), lenient.Err != nil && !readtest.IsSafe(lenient.Err.Error()):
		return "a message is not safe to print"
	case strict.Err != nil && lenient.Err == nil && lenient.Kinds() == "":
		return "no warning for " + strict.Err.Error()
	case strict.Err != nil, lenient.Report.Counts[format.WrongEncoding] > 0:
		return ""
	case !slices.Equal(strict.Rows, lenient.Rows) || strict.Kinds() != lenient.Kinds():
		return strict.Outline() + " is not " + lenient.Outline()
	}
	return ""
}

// hasRareName reports whether expat, with the name characters of XML's fourth edition, may refuse a label.
func hasRareName(r readtest.Row) bool {
	return strings.ContainsFunc(r.Label, func(c rune) bool { return c > unicode.MaxLatin1 })
}

func TestTheWriterHasACaveatExactlyWhenExpatRefusesItsResult(t *testing.T) {
	var sources, results []string
	var caveats [][]string
	for _, source := range slices.Concat(allSamples(t), mutants(4, *expatMutants/2)) {
		if read := readtest.Read(t, source, input.Options{}); read.Err != nil || slices.ContainsFunc(read.Rows, hasRareName) {
			continue
		}
		var result strings.Builder
		var said []string
		warn := func(caveat string) { said = append(said, caveat) }
		err := xml.Format{}.Write(&result, packtest.Document(t, source), 0, format.WriteOptions{Warn: warn})
		if err != nil {
			t.Fatal(err)
		}
		sources, results, caveats = append(sources, source), append(results, result.String()), append(caveats, said)
	}
	refused := 0
	for i, want := range askExpat(t, results) {
		if want.Error != "" {
			refused++
		}
		if warned := strings.Contains(strings.Join(caveats[i], ""), "not well-formed"); warned != (want.Error != "") {
			t.Errorf("%q\nis written as %q\nwith the caveats %q, and expat says %q", sources[i], results[i], caveats[i], want.Error)
		}
	}
	if min(refused, len(results)-refused) < len(results)/20 {
		t.Errorf("a lopsided test: %d of %d refused", refused, len(results))
	}
}
