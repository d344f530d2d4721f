package folderread

import (
	"errors"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/formats"
	"github.com/copse/copse/internal/input/filetype"
)

// The kinds of warning that only a folder gets. Blobs keep these words, so they never change.
const (
	// OtherFile is for a file that is no document and is not named as one, such as an image.
	OtherFile  = "other-file"
	unreadFile = "unread-file"
)

// Report returns the warnings about the files that have ended.
func (r *Reader) Report() event.Report {
	return event.Report{Warnings: slices.Clone(r.report.Warnings), Counts: maps.Clone(r.report.Counts)}
}

// addWarnings adds those of the file in hand.
func (r *Reader) addWarnings(own event.Report) {
	for kind, count := range own.Counts {
		r.report.Counts[kind] += count
	}
	for _, w := range own.Warnings {
		node := r.file.node
		if w.Node > 0 {
			node = max(min(node+1+w.Node, r.nodes-1), node) // after its name, and not among nodes that were lost
		}
		r.list(w, node)
	}
}

// list keeps a warning about the file in hand, unless there are enough of its kind.
func (r *Reader) list(w event.Warning, node int) {
	if r.listed[w.Kind]++; r.listed[w.Kind] <= format.WarningsPerKind {
		w.File, w.Node = r.file.path, node
		r.report.Warnings = append(r.report.Warnings, w)
	}
}

// warningOf returns the warning that a file could not be read. It has a line only if the cause has.
func warningOf(file string, cause error) event.Warning {
	w := event.Warning{Kind: unreadFile, Message: bounded(cause.Error())}
	if syntax, ok := errors.AsType[*format.SyntaxError](cause); ok {
		w.Line, w.Column, w.Message = syntax.Line, syntax.Column, syntax.Message
	}
	isNamedFor := func(f format.Format) bool { return strings.EqualFold(path.Ext(file), "."+f.Terms().Extension) }
	if _, refused := errors.AsType[*filetype.RefusalError](cause); refused && !slices.ContainsFunc(formats.All, isNamedFor) {
		w.Kind = OtherFile
	}
	return w
}
