package format

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/copse/copse/core/event"
)

// A SyntaxError tells where and why reading stopped: at a fault in strict mode,
// at a limit, or for want of anything to read.
type SyntaxError struct {
	Line    int // from 1
	Column  int // from 1, in characters
	Message string
}

func (e *SyntaxError) Error() string {
	return fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, e.Message)
}

// The kinds of warning that text in any format can get. Blobs keep these words,
// and those that a format adds, so they never change.
const (
	BadEncoding    = "bad-encoding"
	CutOff         = "cut-off"
	DamagedArchive = "damaged-archive"
	StrayByte      = "stray-byte"
	WrongEncoding  = "wrong-encoding"
)

// WarningsPerKind is how many warnings of one kind are listed. All are counted.
const WarningsPerKind = 20

// A Log keeps what a reader finds wrong: its warnings, and the error that stops it.
type Log struct {
	ReadOptions

	// Err is why reading has stopped, or nil.
	Err error

	locate   func() (line, column, node int)
	warnings []event.Warning
	counts   map[string]int
}

// NewLog returns an empty log. It asks locate where the reader is only for a
// message that it keeps, so a reader need not count lines as it goes.
func NewLog(o ReadOptions, locate func() (line, column, node int)) Log {
	return Log{ReadOptions: o, locate: locate, counts: map[string]int{}}
}

// Reset empties the log.
func (l *Log) Reset() {
	l.Err, l.warnings = nil, l.warnings[:0]
	clear(l.counts)
}

// Fault reports a breach of the format's standard. The cause and the remedy are
// patterns for [fmt.Sprintf], which share args in that order.
//
// In strict mode it sets Err, but the caller need not care: it may go on with
// the remedy, and look at Err when it next suits.
func (l *Log) Fault(kind, cause, remedy string, args ...any) {
	switch {
	case l.Strict:
		l.Fail(cause, args[:strings.Count(cause, "%")]...)
	case l.counts[kind] >= WarningsPerKind:
		l.counts[kind]++
	default:
		l.Note(kind, cause+"; "+remedy, args...)
	}
}

// Note warns of something that breaks no rule, and so does not stop strict mode.
func (l *Log) Note(kind, pattern string, args ...any) {
	if l.counts[kind]++; l.counts[kind] > WarningsPerKind {
		return
	}
	w := event.Warning{Kind: kind, Message: fmt.Sprintf(pattern, args...)}
	w.Line, w.Column, w.Node = l.locate()
	l.warnings = append(l.warnings, w)
}

// Fail sets Err to a [*SyntaxError], unless it is set already.
func (l *Log) Fail(pattern string, args ...any) {
	if l.Err == nil {
		line, column, _ := l.locate()
		l.Err = &SyntaxError{line, column, fmt.Sprintf(pattern, args...)}
	}
}

// End takes the error with which a [Source] ended, and reports whether that is
// the true end of the file. Only then is it the document's fault if something
// is left open; any other end has been dealt with here.
func (l *Log) End(err error) (atEOF bool) {
	switch damage, damaged := errors.AsType[*DamageError](err); {
	case errors.Is(err, ErrTruncated):
	case damaged && damage.Cut:
		l.Fault(CutOff, "%v", "kept what comes before", damage)
	case damaged:
		l.Fault(DamagedArchive, "%v", "kept what could be read, which may be wrong", damage)
	case errors.Is(err, io.EOF):
		return true
	default:
		l.Err = err
	}
	return false
}

// Report returns the warnings so far.
func (l *Log) Report() event.Report {
	return event.Report{Warnings: slices.Clone(l.warnings), Counts: maps.Clone(l.counts)}
}

// An Excerpt is a file's own text as part of a message.
type Excerpt string

// String returns the start of the text, with nothing that a terminal would act on.
func (e Excerpt) String() string {
	const most = 60
	var safe []rune
	for _, c := range e {
		if len(safe) == most {
			return string(safe) + "…"
		}
		if !unicode.IsPrint(c) {
			c = utf8.RuneError
		}
		safe = append(safe, c)
	}
	return string(safe)
}
