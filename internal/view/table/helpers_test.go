package table

import (
	"bytes"
	"encoding/csv"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/copse/copse/internal/extsort"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/nodeset"
	"github.com/copse/copse/internal/query"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func quietly(_, _ int64) {}

func hitsOf(expr string) nodeset.Spec {
	return nodeset.Spec{Kind: nodeset.Hits, Query: &query.Spec{Text: expr, Expression: true}}
}

// A host runs the parts of a pass one after another, and stores their output in memory.
type host struct {
	doc           format.Document
	parts, budget int
}

func whole(doc format.Document) host { return host{doc: doc, parts: 1} }

func (h host) part(i int) Part { return Part{Index: i, Of: h.parts, Budget: h.budget} }

func (h host) survey(rows nodeset.Spec) Survey {
	var parts []Census
	for i := range h.parts {
		parts = append(parts, must(TakeCensus(h.doc, rows, h.part(i))))
	}
	return Infer(h.doc, parts...)
}

// inferred returns the table of some rows with all their columns.
func (h host) inferred(rows nodeset.Spec) Spec {
	spec := Spec{Rows: rows}
	for _, found := range h.survey(rows).Columns {
		spec.Columns = append(spec.Columns, found.Column)
	}
	return spec
}

func (h host) pass(spec Spec, step func(*Table, io.Writer, Part) (Output, error)) (all []byte, outputs []Output, runs extsort.Runs) {
	for i := range h.parts {
		var out bytes.Buffer
		o := must(step(must(Open(h.doc, spec)), &out, h.part(i)))
		runs.Add(bytes.NewReader(out.Bytes()), o.Runs)
		all, outputs = append(all, out.Bytes()...), append(outputs, o)
	}
	return all, outputs, runs
}

func joined(runs extsort.Runs) string {
	var out strings.Builder
	must(0, Join(&out, runs, quietly))
	return out.String()
}

func (h host) written(spec Spec, step func(*Table, io.Writer, Part) (Output, error)) string {
	all, _, runs := h.pass(spec, step)
	if len(spec.Sort) > 0 {
		return joined(runs)
	}
	return string(all)
}

func (h host) export(spec Spec, form Form) string {
	return h.written(spec, func(t *Table, w io.Writer, p Part) (Output, error) { return t.Export(w, form, p) })
}

func (h host) list(spec Spec) (refs []Ref) {
	for encoded := range slices.Chunk([]byte(h.written(spec, (*Table).List)), RefSize) {
		refs = append(refs, decodeRef(encoded))
	}
	return refs
}

func (h host) counts(spec Spec, form Form) string {
	_, _, runs := h.pass(spec, (*Table).Count)
	var out bytes.Buffer
	o := must(Rank(&out, runs, spec.Columns[0].Name, form, h.part(0)))
	var ranked extsort.Runs
	ranked.Add(bytes.NewReader(out.Bytes()), o.Runs)
	return joined(ranked)
}

func (h host) profile(spec Spec) Profile {
	_, outputs, runs := h.pass(spec, (*Table).Count)
	return must(NewProfile(outputs, runs, quietly))
}

func parseCSV(text string) [][]string { return must(csv.NewReader(strings.NewReader(text)).ReadAll()) }

func equal(t *testing.T, what any, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("%+v:\ngot  %.600q\nwant %.600q", what, got, want)
	}
}
