package table

import (
	"slices"
	"strings"
	"testing"

	"github.com/copse/copse/internal/format"
)

func lineOf(form Form, cells ...string) string {
	l := must(newLiner(form, cells))
	for i, cell := range cells {
		l.add(i, []value{{text: []byte(cell), role: format.Text}}, []byte(cell))
	}
	return string(l.end())
}

func TestNoCellOrHeaderBecomesAFormula(t *testing.T) {
	guarded := []string{
		"=1+1", "+1", "-1+1", "-A1", "-", "@SUM(A1)", "\tx", "\rx", "\n=1", "  =1", "\u00a0=1", "\u200b=1", "\ufeff=1", "\x00=1",
		"＝1", "＋1", "－1", "＠a", "-5\n-3", "-5\n", `=cmd|' /C calc'!A0`, `=HYPERLINK("x","y")`, strings.Repeat(" ", 9000) + "=1",
	}
	plain := []string{"1+1", "a=b", "-5", "-0.5", "-1e-9", "'quoted", `"=1"`, "a,=1", "a;=1", " "}
	for _, cell := range slices.Concat(guarded, plain) {
		want := cell
		if slices.Contains(guarded, cell) {
			want = "'" + cell
		}
		equal(t, "a cell", parseCSV(lineOf(CSV, cell, ""))[0][0], want)
		equal(t, "a header", parseCSV(must(Header([]Column{{Name: cell}, {}}, CSV)))[0][0], want)
	}
}

func TestEachFormKeepsCellsApart(t *testing.T) {
	cells := []string{"a\tb", "c\nd", `e\f`, `"=1"`, "=1", "\x01"}
	for form, want := range map[Form]string{
		CSV:    "\"a\tb\",\"c\nd\",e\\f,\"\"\"=1\"\"\",'=1,\x01\n",
		Excel:  "\"a\tb\",\"c\nd\",e\\f,\"\"\"=1\"\"\",'=1,\x01\r\n",
		Pasted: "\"a\tb\"\t\"c\nd\"\te\\f\t\"\"\"=1\"\"\"\t'=1\t\x01\n",
		TSV:    "a\\tb\tc\\nd\te\\\\f\t'\"=1\"\t'=1\t\x01\n",
		NDJSON: `{"a\tb":"a\tb","c\nd":"c\nd","e\\f":"e\\f","\"=1\"":"\"=1\"","=1":"=1","\u0001":"\u0001"}` + "\n",
	} {
		equal(t, form, lineOf(form, cells...), want)
	}
	equal(t, "a lone empty cell", lineOf(CSV, ""), "\"\"\n")
	equal(t, "the header for Excel", must(Header([]Column{{Name: "é"}}, Excel)), "\uFEFFé\r\n")
}
