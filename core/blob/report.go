package blob

import (
	"maps"
	"math"
	"slices"

	"github.com/copse/copse/core/blob/internal/wire"
	"github.com/copse/copse/core/event"
)

func marshalReport(report event.Report) []byte {
	b := wire.AppendInt(nil, len(report.Counts))
	for _, kind := range slices.Sorted(maps.Keys(report.Counts)) {
		b = wire.AppendInt(wire.AppendString(b, kind), max(report.Counts[kind], 0))
	}
	for _, w := range report.Warnings {
		b = wire.AppendString(wire.AppendString(b, w.Kind), w.Message)
		for _, n := range []int{w.Line, w.Column, w.Node} {
			b = wire.AppendInt(b, max(n, 0))
		}
	}
	return b
}

func parseReport(data []byte, nodes int) (event.Report, error) {
	report := event.Report{Counts: map[string]int{}}
	r := wire.NewReader(data)
	for range r.Int(r.Len()) {
		kind := r.Text()
		report.Counts[kind] = r.Int(math.MaxInt)
	}
	for r.Len() > 0 {
		report.Warnings = append(report.Warnings, event.Warning{
			Kind: r.Text(), Message: r.Text(),
			Line: r.Int(math.MaxInt), Column: r.Int(math.MaxInt),
			Node: min(r.Int(math.MaxInt), nodes-1), // a warning at the very end has no node after it
		})
	}
	if r.Failed() {
		return event.Report{}, corrupt("they are not a list of warnings")
	}
	return report, nil
}

func marshalFiles(warnings []event.Warning) (b []byte) {
	for _, w := range warnings {
		b = wire.AppendString(b, w.File)
	}
	return b
}

// parseFiles gives each warning its file.
func parseFiles(data []byte, warnings []event.Warning) error {
	r := wire.NewReader(data)
	for i := range warnings {
		warnings[i].File = r.Text()
	}
	if !r.Done() {
		return corrupt("there is not one for each")
	}
	return nil
}

// Report returns what was wrong with the input that the blob was made from.
func (d *Document) Report() event.Report {
	return event.Report{Warnings: slices.Clone(d.report.Warnings), Counts: maps.Clone(d.report.Counts)}
}
