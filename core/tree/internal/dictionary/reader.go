package dictionary

import (
	"encoding/binary"
	"slices"

	"github.com/copse/copse/core/bitvec"
	"github.com/copse/copse/core/cluster"
	"github.com/copse/copse/core/coding"
	"github.com/copse/copse/core/event"
)

// The most bytes that a Reader holds of pages and of parsed models. Each is
// enough for all those of a typical document of 100 million nodes.
const (
	pageBudget  = 16 << 20
	modelBudget = 16 << 20
)

// A Reader decodes shapes, reading pages and parsing models as they are needed.
type Reader struct {
	m, shapes int
	dir       *Directory
	readPage  func(int) ([]byte, error)

	models     []*model
	pages      []*page
	last       *page // shapes are mostly asked for in order
	hand       int   // the next page to drop
	pageBytes  int
	modelBytes int

	decoded struct{ shape, size int } // what tokens holds, unless size is 0
	tokens  []cluster.Token
	stack   []uint32
}

type page struct {
	first   int // shape
	codes   []byte
	lengths bitvec.Sums
	model   *model
}

// NewReader returns a Reader of the dictionary that a Writer with the same m made.
func NewReader(m int, dir *Directory, readPage func(int) ([]byte, error)) (*Reader, error) {
	if dir.PageShapes.Len() != dir.PageBytes.Len() || dir.VolumeShapes.Len() != dir.ModelBytes.Len() ||
		dir.PageShapes.Total() != dir.VolumeShapes.Total() || dir.ModelBytes.Total() != len(dir.Models) {
		return nil, ErrCorrupt
	}
	return &Reader{
		m: m, shapes: dir.PageShapes.Total(), dir: dir, readPage: readPage,
		models: make([]*model, dir.ModelBytes.Len()),
		pages:  make([]*page, dir.PageBytes.Len()),
	}, nil
}

// Len returns the number of shapes.
func (r *Reader) Len() int { return r.shapes }

// Memory returns the bytes held for pages and parsed models.
func (r *Reader) Memory() int { return r.pageBytes + r.modelBytes + 8*len(r.pages) }

// MayHold reports, without reading a page, whether a shape can have the label.
func (r *Reader) MayHold(shape int, label event.Label) (bool, error) {
	m, err := r.model(shape)
	if err != nil {
		return false, err
	}
	_, found := slices.BinarySearch(m.labels, label)
	return found, nil
}

// Tokens returns a shape's tokens, which are valid until the next call, and the
// number of its nodes. They always spell a forest of 1 to 2m - 1 nodes.
func (r *Reader) Tokens(shape int) (tokens []cluster.Token, size int, err error) {
	if r.decoded.shape == shape && r.decoded.size > 0 {
		return r.tokens, r.decoded.size, nil
	}
	p := r.last
	if p == nil || shape < p.first || shape >= p.first+p.lengths.Len() {
		if p, err = r.page(shape); err != nil {
			return nil, 0, err
		}
		r.last = p
	}
	start, end := p.lengths.Span(shape - p.first)
	size = r.decode(p.model, p.codes[start:end])
	if r.decoded.shape, r.decoded.size = shape, size; size == 0 {
		return nil, 0, ErrCorrupt
	}
	return r.tokens, size, nil
}

// decode fills r.tokens and returns their number of nodes, or 0 for a bad code.
func (r *Reader) decode(m *model, code []byte) (size int) {
	decoder := coding.NewDecoder(code)
	state := m.edges[decoder.Decode(m.shares[:m.first[1]])].below
	tokens, stack := r.tokens[:0], r.stack[:0]
	for size < r.m || len(stack) > 0 {
		i, end := m.first[state], m.first[state+1]
		if i == end || size >= 2*r.m {
			return 0
		}
		if end-i > 1 {
			i += uint32(decoder.Decode(m.shares[i:end]))
		}
		e := &m.edges[i]
		if e.token == closeToken && len(stack) == 0 {
			break
		}
		switch tokens = append(tokens, e.token); e.token.Kind() {
		case cluster.Close:
			state, stack = stack[len(stack)-1], stack[:len(stack)-1]
		case cluster.Inner:
			size, state, stack = size+1, e.below, append(stack, e.after)
		default:
			size, state = size+1, e.after
		}
	}
	r.tokens, r.stack = tokens, stack
	return size
}

func (r *Reader) model(shape int) (*model, error) {
	volume := r.dir.VolumeShapes.Find(shape)
	if r.models[volume] == nil {
		start, end := r.dir.ModelBytes.Span(volume)
		m, err := parseModel(r.dir.Models[start:end], r.dir.Labels)
		if err != nil {
			return nil, err
		}
		if r.modelBytes > modelBudget {
			clear(r.models)
			clear(r.pages) // they point at models
			r.modelBytes, r.pageBytes = 0, 0
		}
		r.models[volume] = m
		r.modelBytes += m.bytes()
	}
	return r.models[volume], nil
}

func (r *Reader) page(shape int) (*page, error) {
	i := r.dir.PageShapes.Find(shape)
	if p := r.pages[i]; p != nil {
		return p, nil
	}
	data, err := r.readPage(i)
	if err != nil {
		return nil, err
	}
	p, err := r.parsePage(i, data)
	if err != nil {
		return nil, err
	}
	for ; r.pageBytes > pageBudget; r.hand = (r.hand + 1) % len(r.pages) {
		if r.pages[r.hand] != nil {
			start, end := r.dir.PageBytes.Span(r.hand)
			r.pages[r.hand], r.pageBytes = nil, r.pageBytes-(end-start)
		}
	}
	r.pages[i], r.pageBytes = p, r.pageBytes+len(data)
	return p, nil
}

func (r *Reader) parsePage(i int, data []byte) (p *page, err error) {
	start, end := r.dir.PageBytes.Span(i)
	size, n := binary.Uvarint(data)
	if len(data) != end-start || n <= 0 || size > uint64(len(data)-n) {
		return nil, ErrCorrupt
	}
	first, last := r.dir.PageShapes.Span(i)
	p = &page{first: first, codes: data[n:][:size]}
	if p.lengths.UnmarshalBinary(data[n:][size:]) != nil || p.lengths.Len() != last-first || p.lengths.Total() != len(p.codes) {
		return nil, ErrCorrupt
	}
	p.model, err = r.model(first)
	return p, err
}
