package entropy

import (
	"math"
	"math/bits"

	"github.com/copse/copse/core/event"
)

// A path follows the open nodes and numbers their contexts, exactly and in
// O(log k) time and space for each distinct one.
//
// A state is a context and a label. It decides the context of the node's
// children, so that context is worked out once for each state, by doubling:
// a run of 2w labels is named by the names of its two halves, and a context by
// the names of two runs that cover it. Above the root every run is named 0.
type path struct {
	k      int
	widths int // runs of 1, 2, 4... labels fit in a context: this many widths

	open   []uint32 // the state of each open node
	within []uint32 // by depth, the context of the nodes there

	states   table    // of (context, label)
	below    []uint32 // by state, the context of its children, or unknown
	contexts table    // of (first run, last run); context 0 is the root's
	runs     table    // of (first half, second half)
	endings  []uint32 // by context, the names of the runs that end it, for each width
}

const unknown = math.MaxUint32

func newPath(k int) path {
	if k < 0 {
		panic("entropy: negative k")
	}
	p := path{k: k, widths: bits.Len(uint(k)), within: []uint32{0}}
	p.contexts.number(pair{})
	p.endings = make([]uint32, p.widths)
	return p
}

// state returns the state of a child of the innermost open node.
func (p *path) state(label event.Label) uint32 {
	return p.states.number(pair{p.within[len(p.open)], uint64(label)})
}

func (p *path) push(label event.Label) {
	state := p.state(label)
	for int(state) >= len(p.below) {
		p.below = append(p.below, unknown)
	}
	if p.below[state] == unknown {
		p.below[state] = p.extend(label)
	}
	p.open = append(p.open, state)
	p.within = append(p.within, p.below[state])
}

// pop leaves the innermost open node and returns its state.
func (p *path) pop() uint32 {
	depth := len(p.open) - 1
	state := p.open[depth]
	p.open, p.within = p.open[:depth], p.within[:depth+1]
	return state
}

// extend returns the context that label makes at the end of the path.
func (p *path) extend(label event.Label) uint32 {
	if p.k == 0 {
		return 0
	}
	start, last := len(p.endings), uint32(label)+1
	p.endings = append(p.endings, last)
	for w := range p.widths - 1 {
		last = p.runs.number(pair{p.run(w, 1<<w), uint64(last)}) + 1
		p.endings = append(p.endings, last)
	}
	first, widest := last, p.widths-1
	if rest := p.k - 1<<widest; rest > 0 {
		first = p.run(widest, rest)
	}
	known := len(p.contexts.keys)
	context := p.contexts.number(pair{first, uint64(last)})
	if int(context) < known {
		p.endings = p.endings[:start]
	}
	return context
}

// run names the 2^w labels that end back levels above the node being pushed.
func (p *path) run(w, back int) uint32 {
	context := p.within[max(0, len(p.within)-back)]
	return p.endings[int(context)*p.widths+w]
}
