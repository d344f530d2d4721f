package xmlread

import (
	"fmt"
	"slices"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/xmlread/internal/filetype"
	"github.com/copse/copse/core/xmlread/internal/xmlchar"
)

// ErrNotXML is wrapped by the error for input that is something else. That
// error's message says what.
var ErrNotXML = filetype.ErrNotXML

// A SyntaxError tells where and why reading stopped: at a breach of
// well-formedness in strict mode, at a limit, or for want of a root element.
type SyntaxError struct {
	Line    int // from 1
	Column  int // from 1, in characters
	Message string
}

func (e *SyntaxError) Error() string {
	return fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, e.Message)
}

// A kind is a class of warnings. Blobs keep these words, so they never change.
type kind string

const (
	badComment       kind = "bad-comment"
	badDeclaration   kind = "bad-declaration"
	badEncoding      kind = "bad-encoding"
	badEntity        kind = "bad-entity"
	badReference     kind = "bad-reference"
	badTag           kind = "bad-tag"
	bareAmpersand    kind = "bare-ampersand"
	bareBrackets     kind = "bare-brackets"
	bareLessThan     kind = "bare-less-than"
	brokenDTD        kind = "broken-dtd"
	controlCharacter kind = "control-character"
	cutOff           kind = "cut-off"
	damagedArchive   kind = "damaged-archive"
	externalEntity   kind = "external-entity"
	htmlEntity       kind = "html-entity"
	longSpace        kind = "long-space"
	looseAttribute   kind = "loose-attribute"
	missingEndTag    kind = "missing-end-tag"
	outsideRoot      kind = "outside-root"
	severalRoots     kind = "several-roots"
	strayByte        kind = "stray-byte"
	strayEndTag      kind = "stray-end-tag"
	surrogates       kind = "surrogates"
	unknownEntity    kind = "unknown-entity"
	wrongEncoding    kind = "wrong-encoding"
)

// warningsPerKind is how many warnings of one kind are listed. All are counted.
const warningsPerKind = 20

// Report returns the warnings about the input read so far.
func (r *Reader) Report() event.Report {
	report := event.Report{Warnings: slices.Clone(r.warnings), Counts: map[string]int{}}
	for k, count := range r.counts {
		report.Counts[string(k)] = count
	}
	for i, w := range report.Warnings {
		report.Warnings[i].Node = min(w.Node, r.nodes-1) // a cut-off tag was taken back
	}
	// The decoder may find this out late, but the fault is the declaration's.
	if cause, remedy := r.decoder.Conflict(); cause != "" && !r.strict {
		w := event.Warning{Kind: string(wrongEncoding), Message: cause + "; " + remedy, Line: 1, Column: 1}
		report.Warnings = slices.Insert(report.Warnings, 0, w)
		report.Counts[w.Kind]++
	}
	return report
}

// fault reports a breach of well-formedness at the next character. The cause
// and the remedy are formats, which share args in that order.
//
// In strict mode it ends the reading, but the caller need not care: it goes on
// with the remedy, and Next stops after that step.
func (r *Reader) fault(k kind, cause, remedy string, args ...any) {
	switch {
	case r.strict:
		r.fail(cause, args[:countVerbs(cause)]...)
	case r.counts[k] >= warningsPerKind:
		r.counts[k]++
	default:
		r.note(k, cause+"; "+remedy, args...)
	}
}

// note warns of something at the next character, even in strict mode.
func (r *Reader) note(k kind, format string, args ...any) {
	if r.counts[k]++; r.counts[k] > warningsPerKind {
		return
	}
	line, column := r.in.locate()
	r.warnings = append(r.warnings, event.Warning{
		Kind: string(k), Message: fmt.Sprintf(format, args...), Line: line, Column: column, Node: r.nodes - 1,
	})
}

// fail ends the reading with an error at the next character.
func (r *Reader) fail(format string, args ...any) {
	if r.err == nil {
		line, column := r.in.locate()
		r.err = &SyntaxError{line, column, fmt.Sprintf(format, args...)}
	}
}

func countVerbs(format string) int {
	n := 0
	for _, c := range format {
		if c == '%' {
			n++
		}
	}
	return n
}

// An excerpt is a document's text as an argument of a message.
type excerpt string

func (e excerpt) String() string { return xmlchar.Excerpt(string(e)) }
