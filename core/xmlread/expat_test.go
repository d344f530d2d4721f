package xmlread

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"flag"
	"os/exec"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
)

var expatMutants = flag.Int("mutants", 4000, "how many mutated documents to compare with expat")

// A verdict is what expat makes of a document.
type verdict struct {
	Rows  [][3]string
	Error string
	Line  int
}

func askExpat(t *testing.T, docs []string) []verdict {
	t.Helper()
	if runtime.GOOS == "js" {
		t.Skip("needs a subprocess")
	}
	var input, stderr bytes.Buffer
	for _, doc := range docs {
		input.WriteString(base64.StdEncoding.EncodeToString([]byte(doc)) + "\n")
	}
	cmd := exec.CommandContext(t.Context(), "python3", "testdata/expat.py")
	cmd.Stdin, cmd.Stderr = &input, &stderr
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
func (res result) asExpat() [][3]string {
	var rows [][3]string
	for _, r := range res.rows {
		if r.label == "#doctype" {
			r.value = ""
		}
		if r.label != "" || r.depth > 1 {
			rows = append(rows, [3]string{strconv.Itoa(r.depth), r.label, r.value})
		}
	}
	return rows
}

func TestStrictModeAgreesWithExpat(t *testing.T) {
	docs := mutants(1, *expatMutants)
	accepted, refused, failures := 0, 0, 0
	for i, want := range askExpat(t, docs) {
		got := read(t, docs[i], Options{Strict: true})
		switch {
		case i < len(wellFormed) && want.Error != "":
			t.Fatalf("expat refuses seed %d: %s", i, want.Error)
		case got.err != nil && want.Error != "":
			refused++
		case got.err == nil && slices.Equal(got.asExpat(), want.Rows):
			accepted++
		case !differsOnPurpose(docs[i], got, want):
			t.Errorf("%q\n got %s\nwant %v", docs[i], got.outline(), want)
			if failures++; failures == 10 {
				t.FailNow()
			}
		}
	}
	if min(accepted, refused) < len(docs)/10 {
		t.Errorf("a lopsided test: %d accepted and %d refused", accepted, refused)
	}
}

// differsOnPurpose reports whether a disagreement with expat is one of those
// that docs/input.md lists.
func differsOnPurpose(doc string, got result, want verdict) bool {
	switch {
	case got.err != nil:
		return false
	case want.Error != "":
		return strings.Contains(doc, `encoding="UTF8"`) // we know more names of encodings
	}
	// Expat drops a reference that it cannot resolve, and ignores the entities
	// that are declared after a parameter entity that it cannot.
	before, _, refers := strings.Cut(doc, "%p;")
	unread := refers && !strings.Contains(before, "<!ENTITY % p ")
	return got.kinds() != "" || strings.Contains(doc, "&nbsp;") || unread
}

func TestLenientModeWarnsExactlyWhenStrictModeStops(t *testing.T) {
	for _, doc := range mutants(2, scaled(1000)) {
		if problem := compareModes(t, doc); problem != "" {
			t.Fatalf("%q: %s", doc, problem)
		}
	}
}

// compareModes returns how the strict and the lenient reading of doc disagree, or "".
func compareModes(t testing.TB, doc string) string {
	t.Helper()
	strict, lenient := read(t, doc, Options{Strict: true}), read(t, doc, Options{})
	switch {
	case strict.err != nil && !isSafe(strict.err.Error()), lenient.err != nil && !isSafe(lenient.err.Error()):
		return "a message is not safe to print"
	case strict.err != nil && lenient.err == nil && lenient.kinds() == "":
		return "no warning for " + strict.err.Error()
	case strict.err != nil, lenient.report.Counts[string(wrongEncoding)] > 0:
		return ""
	case !slices.Equal(strict.rows, lenient.rows) || strict.kinds() != lenient.kinds():
		return strict.outline() + " is not " + lenient.outline()
	}
	return ""
}
