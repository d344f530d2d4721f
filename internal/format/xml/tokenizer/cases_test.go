package tokenizer_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/input"
	"github.com/copse/copse/internal/input/readtest"
)

// A sample is a file of testdata/cases, and the content of its .want file: its
// dump or, if it is to be refused, a word of the message.
type sample struct{ name, data, want string }

func samples(t testing.TB, folder string) []sample {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join("testdata", "cases", folder, "*.want"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no cases in %s: %v", folder, err)
	}
	var all []sample
	for _, path := range paths {
		input := strings.TrimSuffix(path, ".want")
		all = append(all, sample{filepath.Base(input), readFile(t, input), readFile(t, path)})
	}
	return all
}

func readFile(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestQuietCasesGiveTheirTreeAndNoWarning(t *testing.T) {
	for _, s := range samples(t, "quiet") {
		for _, strict := range []bool{false, true} {
			res := readtest.Read(t, s.data, input.Options{Strict: strict})
			if res.Dump() != s.want || res.Kinds() != "" {
				t.Errorf("%s, strict %v: %v, warnings %v, tree:\n%s", s.name, strict, res.Err, res.Report.Warnings, res.Dump())
			}
		}
	}
}

func TestFaultyCasesGiveTheirTreeWithAWarningUnlessStrict(t *testing.T) {
	for _, s := range samples(t, "warns") {
		res := readtest.Read(t, s.data, input.Options{})
		if res.Dump() != s.want || len(res.Report.Warnings) == 0 {
			t.Fatalf("%s: %v, warnings %v, tree:\n%s", s.name, res.Err, res.Report.Warnings, res.Dump())
		}
		first := res.Report.Warnings[0]
		var stop *format.SyntaxError
		if err := readtest.Read(t, s.data, input.Options{Strict: true}).Err; !errors.As(err, &stop) ||
			stop.Line != first.Line || stop.Column != first.Column || !strings.HasPrefix(first.Message, stop.Message+"; ") {
			t.Errorf("%s: strict gives %v, but the first warning is %+v", s.name, err, first)
		}
	}
}

func TestRefusedCasesSayWhatTheyAre(t *testing.T) {
	for _, s := range samples(t, "refused") {
		err := readtest.Read(t, s.data, input.Options{}).Err
		if _, refused := errors.AsType[*input.RefusalError](err); !refused || !strings.Contains(err.Error(), strings.TrimSpace(s.want)) {
			t.Errorf("%s: got %v, want %s", s.name, err, s.want)
		}
	}
}
