package table

import (
	"encoding/csv"
	"errors"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/copse/copse/internal/format/xml/xmltest"
	"github.com/copse/copse/internal/pack/packtest"
)

func csvText(t *testing.T, table *Table, budget int) string {
	t.Helper()
	var out strings.Builder
	if err := table.writeCSV(&out, nil, budget); err != nil {
		t.Fatal(err)
	}
	text, ok := strings.CutPrefix(out.String(), "\uFEFF")
	if !ok {
		t.Fatal("no byte order mark")
	}
	return text
}

func parse(t *testing.T, text string) [][]string {
	t.Helper()
	records, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return records
}

// naiveRecords returns each row's cells by their header.
func naiveRecords(rows []*xmltest.Node) []map[string]string {
	all := map[string][]*xmltest.Node{}
	for _, row := range rows {
		for column, nodes := range naiveFields(row) {
			all[column] = append(all[column], nodes...)
		}
	}
	var records []map[string]string
	for _, row := range rows {
		record, fields := map[string]string{}, naiveFields(row)
		for column, nodes := range all {
			if !some(nodes, hasOwnText) && (some(nodes, hasElements) || some(nodes, hasAttributes)) {
				continue
			}
			var lines []string
			for _, v := range fields[column] {
				lines = append(lines, naiveText(v))
			}
			cell := strings.Join(lines, "\n")
			if visible := strings.TrimSpace(cell); visible != "" && cell != "-3" && strings.ContainsAny(visible[:1], "=+-@") {
				cell = "'" + cell
			}
			header, attribute := strings.CutPrefix(column, "@")
			if attribute && all[header] != nil {
				header = "./" + column
			}
			record[header] = cell
		}
		if len(record) == 0 {
			record[row.Name] = ""
		}
		records = append(records, record)
	}
	return records
}

func checkCSV(t *testing.T, table *Table, rows []*xmltest.Node) {
	t.Helper()
	text := csvText(t, table, fieldBudget)
	records, want := parse(t, text), naiveRecords(rows)
	if len(records) != 1+len(want) || len(records[0]) != len(want[0]) {
		t.Fatalf("got %q\nwant %q", records, want)
	}
	for i, record := range records[1:] {
		got := map[string]string{}
		for j, header := range records[0] {
			got[header] = record[j]
		}
		if !maps.Equal(got, want[i]) {
			t.Fatalf("row %d:\n got %q\nwant %q", i, got, want[i])
		}
	}
	for _, budget := range []int{1, 3} {
		if tight := csvText(t, table, budget); tight != text {
			t.Fatalf("with room for %d fields:\n got %q\nwant %q", budget, tight, text)
		}
	}
}

func TestCSVAgreesWithAPointerTreeInAnyMemory(t *testing.T) {
	for doc, nodes := range xmltest.Documents(t, 28, 400) {
		for _, v := range nodes[:min(len(nodes), 12)] {
			for name, rows := range naiveTables(v) {
				checkCSV(t, open(t, doc, v.Preorder, name), rows)
			}
		}
	}
}

func TestCSVByExample(t *testing.T) {
	doc := packtest.Document(t, `<r>
		<row id="1"><tag>a</tag><price unit="€">5</price><tag lang="fr">b</tag></row>
		<other><lost>not a row</lost></other>
		<row><p>so <b>very</b> <i>nice</i></p><box><x>nested</x></box><id>2</id></row>
		<row late="a;b">own "text"</row>
	</r>`)
	want := "./@id,late,tag,tag/@lang,price,price/@unit,p,id,#text\r\n" +
		"1,,\"a\nb\",\"\nfr\",5,€,,,\r\n" +
		",,,,,,so very nice,2,\r\n" +
		`,"a;b",,,,,,,"own ""text"""` + "\r\n"
	if got := csvText(t, open(t, doc, 1, "row"), fieldBudget); got != want {
		t.Errorf("\n got %q\nwant %q", got, want)
	}
}

func TestNoCellBecomesAFormula(t *testing.T) {
	long := strings.Repeat("1", 2*maxHead)
	blank := strings.Repeat(" ", 2*maxHead)
	guarded := []string{
		"=1+1", "+1", "-1+1", "-A1", "-", "@SUM(A1)", "\tx", "\rx", "\n=1", "  =1", "\u00a0=1", "\u200b=1", "\ufeff=1", "\x00=1",
		"＝1", "＋1", "－1", "＠a", "-5\n-3", "-5\n", `=cmd|' /C calc'!A0`, `=HYPERLINK("x","y")`,
		"=" + long, "-" + long + "+1", blank + "=1",
	}
	plain := []string{"1+1", "a=b", "-5", "-0.5", "-1e-9", "'quoted", `"=1"`, "a,=1", "a;=1", " ", "x" + long, long + `"`}
	for _, cell := range slices.Concat(guarded, plain) {
		want := cell
		if slices.Contains(guarded, cell) {
			want = "'" + cell
		}
		for _, piece := range []int{1, len(cell)} {
			var out strings.Builder
			s := newSheet(&out)
			for part := range slices.Chunk([]byte(cell), piece) {
				s.write(part)
			}
			s.endLine(2)
			if err := s.flush(); err != nil {
				t.Fatal(err)
			}
			if got := parse(t, strings.TrimPrefix(out.String(), "\uFEFF"))[0]; !slices.Equal(got, []string{want, ""}) {
				t.Errorf("%.20q in pieces of %d: got %.20q", cell, piece, got)
			}
		}
	}
}

func TestNoHeaderBecomesAFormula(t *testing.T) {
	doc := packtest.Document(t, `<r><row id="1" -2-3="x" ＝a="z"><＋b>1</＋b></row></r>`)
	want := []string{"id", "'-2-3", "'＝a", "'＋b"}
	if got := parse(t, csvText(t, open(t, doc, 1, "row"), fieldBudget))[0]; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestALongValueIsExportedWhole(t *testing.T) {
	for _, value := range []string{strings.Repeat("x", valueChunk), strings.Repeat(`é"𝄞,`, 100_000)} {
		doc := packtest.Document(t, "<r><row><v>"+value+"</v><w>after</w></row></r>")
		if got := parse(t, csvText(t, open(t, doc, 1, "row"), fieldBudget))[1]; !slices.Equal(got, []string{value, "after"}) {
			t.Errorf("a value of %d bytes came out as %d", len(value), len(got[0]))
		}
	}
}

func TestCSVReportsProgressAndStopsOnAnyError(t *testing.T) {
	table := open(t, packtest.Document(t, "<r>"+strings.Repeat(`<row a="1"/>`, progressEvery)+"</r>"), 1, "row")
	stop, last := errors.New("stop"), 0
	err := table.WriteCSV(io.Discard, func(done, total int) error {
		if done <= last || done > total {
			t.Errorf("%d of %d after %d", done, total, last)
		}
		if last = done; 2*done > total {
			return stop
		}
		return nil
	})
	if !errors.Is(err, stop) {
		t.Errorf("stopped by progress: got %v", err)
	}
	r, w := io.Pipe()
	r.CloseWithError(stop)
	if err := table.WriteCSV(w, nil); !errors.Is(err, stop) {
		t.Errorf("stopped by the writer: got %v", err)
	}
}
