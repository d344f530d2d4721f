package block

import (
	"github.com/copse/copse/core/blob/internal/wire"
	"github.com/copse/copse/core/event"
)

// Layout is stored as the failures of a predictor. Each distinct gap of a block
// is a run, numbered in order of first use after the empty run, 0. The stream
// alternates a count of right guesses with the run that ended them.

// A predictor guesses that a gap repeats the last one at its depth between the
// same two marks. For two marks that it has not seen together it takes the last
// wrong guess's correction at that depth between marks of the same kinds.
type predictor struct {
	exact [1 << exactBits]uint32 // a run's number plus one, or 0
	rough [roughDepths * 16]uint32
	prev  event.Event
}

const (
	exactBits   = 12
	roughDepths = 64

	guessEmpty = 1 // in exact
)

func (p *predictor) reset() { *p = predictor{prev: edgeMark} }

// slot returns where the guess is kept for the gap before next, with depth nodes open.
func (p *predictor) slot(depth uint32, next event.Event) *uint32 {
	return &p.exact[(depth*0x9E3779B1+uint32(p.prev)*0x85EBCA6B+uint32(next)*0xC2B2AE35)>>(32-exactBits)]
}

func (p *predictor) fallback(depth uint32, next event.Event) *uint32 {
	kind := func(e event.Event) uint32 { return min(uint32(e.Op()), 3) }
	return &p.rough[depth%roughDepths*16+kind(p.prev)*4+kind(next)]
}

type layoutEncoder struct {
	predictor
	runs    []string
	numbers map[string]uint32
	hits    int
	out     []byte
}

func (l *layoutEncoder) reset() {
	l.predictor.reset()
	l.runs, l.numbers = append(l.runs[:0], ""), map[string]uint32{"": 0}
	l.hits, l.out = 0, l.out[:0]
}

// put records the gap before next, whose slot is given. The caller sets prev.
func (l *layoutEncoder) put(slot *uint32, gap []byte, depth uint32, next event.Event) {
	if *slot == 0 {
		*slot = *l.fallback(depth, next) + 1
	}
	if l.runs[*slot-1] == string(gap) {
		l.hits++
	} else {
		n := l.correct(gap)
		*slot, *l.fallback(depth, next) = n+1, n
	}
}

// correct writes out a gap that was guessed wrongly, and returns its number.
func (l *layoutEncoder) correct(gap []byte) uint32 {
	l.out = wire.AppendInt(l.out, l.hits)
	l.hits = 0
	if n, ok := l.numbers[string(gap)]; ok {
		l.out = wire.AppendInt(l.out, n+1)
		return n
	}
	run, n := string(gap), uint32(len(l.runs))
	l.runs, l.numbers[run] = append(l.runs, run), n
	l.out = wire.AppendString(append(l.out, 0), run)
	return n
}

func (l *layoutEncoder) finish() []byte { return wire.AppendInt(l.out, l.hits) }

type layoutDecoder struct {
	predictor
	in   wire.Reader
	runs [][]byte
	hits int // the guesses that are still to come right
}

func (l *layoutDecoder) reset(stream []byte) {
	l.predictor.reset()
	l.in, l.runs = wire.NewReader(stream), append(l.runs[:0], nil)
	l.hits = l.in.Int(MaxMarks + 1)
}

// get returns the number of the run before next.
func (l *layoutDecoder) get(depth uint32, next event.Event) uint32 {
	slot := l.slot(depth, next)
	if l.hits == 0 {
		n := l.correction()
		*slot, *l.fallback(depth, next) = n+1, n
	} else if l.hits--; *slot == 0 {
		*slot = *l.fallback(depth, next) + 1
	}
	l.prev = next
	return *slot - 1
}

func (l *layoutDecoder) correction() uint32 {
	n := l.in.Int(len(l.runs)) - 1
	if n < 0 {
		n = len(l.runs)
		l.runs = append(l.runs, l.in.Bytes(l.in.Int(MaxSize)))
	}
	l.hits = l.in.Int(MaxMarks + 1)
	return uint32(n)
}

// done reports whether the stream held exactly the gaps that were asked for.
func (l *layoutDecoder) done() bool { return l.hits == 0 && l.in.Done() }
