package tokenizer

import (
	"bytes"
	"errors"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/json/label"
)

// Past these a text is left to be read as a stream.
const (
	maxResumedDepth = 10_000
	maxStretchText  = 4 << 20 // beyond what was asked for
)

// A Resumer is a [format.Resumer] of JSON text.
//
// A cut lies just after a value or an opening bracket, or inside a long value, but
// never in a record that is held back. A stretch knows nothing of the members that
// came before it, so it does not warn of a key that repeats one of theirs.
type Resumer struct {
	Reader
	text io.ReaderAt

	// A guess assumes a State, and then the closer of each outer container that it
	// infers, innermost first. That of the document is 0.
	assumed []byte
}

// NewResumer returns a reader of stretches of text.
func NewResumer(text io.ReaderAt, o format.ReadOptions) *Resumer {
	r := &Resumer{text: text}
	r.log = format.NewLog(o, r.locate)
	r.keys.budget = math.MaxInt
	return r
}

// A cut's State is a byte of these flags, and then what ends the value that it lies in, or 0.
const (
	hasChildren   = 1 << iota // the innermost container has
	inContainer               // the last top-level value is one
	amongRecords              // see lines.records
	inKeyedMember             // see partial.keyed
)

const stateSize = 2

// MaxLabels implements [format.Resumer]. With no more labels, no key is past the budget.
func (*Resumer) MaxLabels() int { return maxKeys }

// Verbatim looks for escapes that may stand for a letter.
func (*Resumer) Verbatim(text []byte) bool {
	return format.NoneAt(text, '\\', '\\', '\\', func(rest []byte) bool { return len(rest) < 2 || strings.IndexByte(`"\/bfnrt`, rest[1]) < 0 })
}

// Read implements [format.Resumer].
func (r *Resumer) Read(b *event.Batch, from format.Cut, open format.Path, to int64) (format.Stretch, error) {
	r.begin(b, from, to)
	if len(from.State) != stateSize {
		r.beginDocument()
		return r.run(b)
	}
	if len(open.Labels) > maxResumedDepth {
		return format.Stretch{}, format.ErrNotResumable
	}
	r.reopen(0)
	for _, a := range open.Labels {
		if closer := closerOf(open, a); closer != 0 {
			r.reopen(closer)
		}
	}
	r.restore(from.State)
	return r.run(b)
}

// Trace implements [format.Resumer].
func (r *Resumer) Trace(b *event.Batch, from format.Cut, open format.Path, to int64) (format.Stretch, error) {
	r.trace = format.Trace{On: true}
	stretch, err := r.Read(b, from, open, to)
	stretch.Starts, r.trace = r.trace.Starts, format.Trace{}
	return stretch, err
}

// closerOf returns the closing bracket of an open node, or 0 if it has none.
func closerOf(open format.Path, a event.Label) byte {
	if t := label.Parse(open.Name(a)).Type; t == label.Object || t == label.Array {
		return closers[t]
	}
	return 0
}

// Guess implements [format.Resumer].
func (r *Resumer) Guess(b *event.Batch, from int64, like []byte, to int64) (format.Stretch, error) {
	r.begin(b, format.Cut{Offset: from}, to)
	r.assumed = []byte{hasChildren | inContainer, 0}
	if len(like) > 0 {
		r.assumed[0] |= like[0] & amongRecords
	}
	r.reopen(0)
	r.restore(r.assumed)
	r.guessing = true
	return r.run(b)
}

// Confirms implements [format.Resumer].
func (*Resumer) Confirms(assumed []byte, from format.Cut, open format.Path) bool {
	inferred, ok := bytes.CutPrefix(assumed, from.State)
	if !ok || len(from.State) != stateSize || len(inferred) > len(open.Labels) || len(open.Labels) > maxResumedDepth {
		return false
	}
	for i, closer := range inferred {
		if closer != closerOf(open, open.Labels[len(open.Labels)-1-i]) {
			return false
		}
	}
	return true
}

func (r *Resumer) begin(b *event.Batch, from format.Cut, to int64) {
	if b.Reset(); to-from.Offset < maxStretchText {
		b.Text = slices.Grow(b.Text, int(to-from.Offset)+2*minRead) // all at once, since a batch is often new
	}
	r.forget()
	r.in.base, r.in.stop, r.in.place = from.Offset, to, format.Position{Lines: from.Line, Columns: from.Column}
	r.in.src = section{io.NewSectionReader(r.text, from.Offset, math.MaxInt64-from.Offset)}
	r.out, r.lines.start, r.assumed = *b, from.Offset, nil
}

type section struct{ *io.SectionReader }

func (section) TranscodedFrom() string { return "" }

// reopen puts a container that began before the stretch inside those that are open.
func (r *Resumer) reopen(closer byte) {
	r.serials++
	r.open = append(r.open, container{closer: closer, serial: r.serials, children: 1})
}

func (r *Resumer) restore(state []byte) {
	flags := state[0]
	r.top().children = int(flags & hasChildren)
	r.lines.container, r.lines.records = flags&inContainer != 0, flags&amongRecords != 0
	r.leaf = partial{end: state[1], keyed: flags&inKeyedMember != 0, size: format.MinCutValue}
}

func (r *Resumer) state() []byte {
	var flags byte
	for i, set := range [...]bool{r.top().children > 0, r.lines.container, r.lines.records, r.leaf.keyed} {
		if set {
			flags |= 1 << i
		}
	}
	return []byte{flags, r.leaf.end}
}

var errWrongGuess = errors.New("the text is not what was guessed")

func (r *Resumer) run(b *event.Batch) (format.Stretch, error) {
	from := r.in.offset()
	for r.log.Err == nil && !r.done && (r.in.offset() == from || !r.atCut()) {
		if r.guessing && len(r.open) == 1 {
			r.infer()
		}
		if r.in.offset()-maxStretchText > r.in.stop || len(r.open) > maxResumedDepth || len(r.keys.all) > maxKeys+reserveKeys {
			r.log.Err = format.ErrNotResumable
		} else {
			r.step()
		}
	}
	r.settle(false)
	*b, r.out = r.out, event.Batch{}
	if r.log.Err != nil {
		return format.Stretch{}, r.log.Err
	}
	line, column := r.in.locate()
	s := format.Stretch{
		End:  format.Cut{Offset: r.in.offset(), Line: line - 1, Column: column - 1},
		Last: r.done, Report: r.log.Report(), Assumed: r.assumed,
	}
	if !r.done {
		s.End.State = r.state()
	}
	return s, nil
}

// atCut reports whether a stretch ends here.
func (r *Reader) atCut() bool {
	in := &r.in
	if in.offset() < in.stop || in.held >= 0 || len(r.gap) > 0 || in.peek(0) == end {
		return false
	}
	// Inside a value, the next stretch must have some of it, and know its lines.
	c := in.peek(0)
	return r.leaf.end == 0 || r.leaf.size >= format.MinCutValue && c >= ' ' && c != int(r.leaf.end)
}

// infer works out from what follows a value which kind of container that is in.
func (r *Resumer) infer() {
	in := &r.in
	skipSpace := func(k int) int {
		for k < maxHeld && in.peek(k) != end && isSpace[in.peek(k)] {
			k++
		}
		return k
	}
	k := skipSpace(0)
	closer := in.peek(k)
	switch closer {
	case '}', ']':
	case ',':
		closer = ']'
		if k = skipSpace(k + 1); in.peek(k) == '"' {
			// A longer string, or one with a quote in it, is seldom a key.
			if k += 1 + in.until(k+1, `"`, maxKeySize); in.peek(k) == '"' && in.peek(skipSpace(k+1)) == ':' {
				closer = '}'
			}
		}
	default:
		r.guessing, r.assumed = false, append(r.assumed, 0)
		return
	}
	r.assumed = append(r.assumed, byte(closer))
	r.reopen(byte(closer))
}

// Boundary implements [format.Resumer]. It takes the end of a record if it sees
// one, and otherwise a comma that follows a value.
func (*Resumer) Boundary(text []byte) int {
	for _, between := range []string{"}\n{", "]\n[", "}\r\n{", "]\r\n["} {
		if i := bytes.Index(text, []byte(between)); i >= 0 {
			return i + 1
		}
	}
	hasStrings := slices.Contains(text, '"')
	for i := 1; i < len(text)-2; i++ {
		if text[i] == ',' && !isSpace[text[i-1]] && (!hasStrings || seemsOutside(text[i-1], text[i+1:])) {
			return i
		}
	}
	return -1
}

// seemsOutside reports whether a comma between these bytes is unlikely to be in a string.
func seemsOutside(before byte, after []byte) bool {
	if after[0] == ' ' && len(after) > 2 {
		after = after[1:]
	}
	switch after[0] {
	case '\n', '\r':
		return true
	case '"':
		return !endsValue[after[1]] && after[1] != ':' // as they would after a closing quote
	}
	return before == ']' && after[0] == '[' || before == '}' && after[0] == '{' && after[1] == '"'
}
