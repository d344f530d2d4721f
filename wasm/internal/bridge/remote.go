//go:build js && wasm

package bridge

import (
	"errors"
	"io"
	"maps"
	"slices"
)

// Past these limits a gathering stops repeating its work, and reads wait one by one.
const (
	maxRounds = 12
	maxHeld   = 64 << 20 // bytes
)

var errNotYet = errors.New("the bytes have not been fetched yet")

type span struct {
	offset int64
	length int
}

// A remote reads a blob for which every fetch is a round trip, however many spans it asks for.
type remote struct {
	fetch   func([]span) ([][]byte, error) // a part is short where the blob ends
	current *gathering                     // nil unless an item of each is running
}

// A gathering is the state of one call of each.
type gathering struct {
	held      map[span][]byte
	heldBytes int
	wanted    map[span]bool
	missed    bool // by the current item
	patient   bool // reads wait for their bytes, and do not miss
}

func (r *remote) ReadAt(p []byte, offset int64) (int, error) {
	part, err := r.read(span{offset, len(p)})
	if err != nil {
		return 0, err
	}
	n := copy(p, part)
	return n, endError(n, p)
}

func (r *remote) read(s span) ([]byte, error) {
	if g := r.current; g != nil {
		if part, ok := g.held[s]; ok {
			return part, nil
		}
		if !g.patient {
			g.wanted[s], g.missed = true, true
			return nil, errNotYet
		}
	}
	parts, err := r.fetch([]span{s})
	if err != nil {
		return nil, err
	}
	return parts[0], nil
}

// each runs item for 0 to n-1 in rounds. A round repeats the items that missed
// in the one before, after one fetch of all that they missed. That fetch runs
// inside yield, which may let others use r.
func (r *remote) each(n int, item func(i int) error, yield func(wait func())) error {
	if r.current != nil {
		return inOrder(n, item) // The outer gathering notes the misses.
	}
	g := &gathering{held: map[span][]byte{}, wanted: map[span]bool{}}
	pending := make([]int, n)
	for i := range pending {
		pending[i] = i
	}
	for round := 1; ; round++ {
		var err error
		if pending, err = r.runRound(g, pending, item); err != nil || len(pending) == 0 {
			return err
		}
		yield(func() { err = r.fetchWanted(g) })
		if err != nil {
			return err
		}
		g.patient = round == maxRounds || g.heldBytes > maxHeld
	}
}

// runRound returns the items that must run again.
func (r *remote) runRound(g *gathering, items []int, item func(i int) error) ([]int, error) {
	r.current = g
	defer func() { r.current = nil }()

	var again []int
	for _, i := range items {
		g.missed = false
		if err := item(i); g.missed {
			again = append(again, i)
		} else if err != nil {
			return nil, err
		}
	}
	return again, nil
}

func (r *remote) fetchWanted(g *gathering) error {
	spans := slices.Collect(maps.Keys(g.wanted))
	clear(g.wanted)
	parts, err := r.fetch(spans)
	for i, part := range parts {
		g.held[spans[i]] = part
		g.heldBytes += len(part)
	}
	return err
}

func inOrder(n int, item func(i int) error) error {
	for i := range n {
		if err := item(i); err != nil {
			return err
		}
	}
	return nil
}

// endError returns what ReadAt owes its caller after reading n bytes into p.
func endError(n int, p []byte) error {
	if n < len(p) {
		return io.EOF
	}
	return nil
}
