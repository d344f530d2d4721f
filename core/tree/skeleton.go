package tree

import (
	"encoding"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree/internal/dictionary"
)

// A Part is a share of a tree's size.
type Part struct {
	Name       string `json:"name"`
	Bytes      int    `json:"bytes"`       // as stored
	IndexBytes int    `json:"index_bytes"` // the directories that Load builds over it
}

// Parts tells where the bytes of the skeleton and the pages go.
func (t *Tree) Parts() []Part { return append([]Part(nil), t.parts...) }

// A field is one of the length-prefixed strings that make up a skeleton.
type field interface {
	encoding.BinaryAppender
	encoding.BinaryUnmarshaler
}

// A section is the fields that make up one Part.
type section struct {
	name   string
	fields []field
}

// sections lists the skeleton in its stored order. docs/format-tree.md describes each field.
func (t *Tree) sections() []section {
	n, d := &t.names, &t.directory
	return []section{
		{"cluster tree", []field{(*header)(t), &t.clusters}},
		{"cluster names", []field{&n.fresh, &n.words, &n.lengths, &n.codes, &n.shapes, &n.anchors, &n.contexts}},
		{"degree sequences", []field{&t.degrees.unary, &t.degrees.borders}},
		{"partial sums", []field{&t.runs, &t.roots, &t.depths}},
		{"label counts", []field{&t.tallies.ports, &t.tallies.lengths, &t.tallies.records}},
		{"token models", []field{&d.VolumeShapes, &d.ModelBytes, (*rawField)(&d.Models)}},
		{"dictionary", []field{&d.PageShapes, &d.PageBytes}},
	}
}

func marshal(f encoding.BinaryAppender) []byte {
	data, _ := f.AppendBinary(nil) // none of ours fails
	return data
}

func appendField(dst, data []byte) []byte {
	return append(binary.AppendUvarint(dst, uint64(len(data))), data...)
}

func cutField(data []byte) (field, rest []byte, ok bool) {
	size, n := binary.Uvarint(data)
	if n <= 0 || size > uint64(len(data)-n) {
		return nil, nil, false
	}
	return data[n:][:size], data[n:][size:], true
}

func (t *Tree) skeleton() []byte {
	var parts [][]byte
	for _, s := range t.sections() {
		for _, f := range s.fields {
			data := marshal(f)
			parts = append(parts, binary.AppendUvarint(nil, uint64(len(data))), data)
		}
	}
	return slices.Concat(parts...)
}

// Load returns the tree that has the given skeleton. It keeps no part of those bytes, and
// reads no page yet. The tree calls readPage for page i of those that went to Options.WritePage, and
// keeps what that returns; an error from it becomes a [Fault].
func Load(skeleton []byte, readPage func(i int) ([]byte, error)) (*Tree, error) {
	t := new(Tree)
	if err := t.load(skeleton, readPage); err != nil {
		return nil, err
	}
	return t, nil
}

func (t *Tree) load(skeleton []byte, readPage func(i int) ([]byte, error)) error {
	for _, s := range t.sections() {
		part := Part{Name: s.name}
		for _, f := range s.fields {
			data, rest, ok := cutField(skeleton)
			if !ok || f.UnmarshalBinary(data) != nil {
				return fmt.Errorf("%w, in its %s", ErrCorrupt, s.name)
			}
			if indexed, ok := f.(interface{ IndexBytes() int }); ok {
				part.IndexBytes += indexed.IndexBytes()
			}
			part.Bytes, skeleton = part.Bytes+len(skeleton)-len(rest), rest
		}
		t.parts = append(t.parts, part)
	}
	t.parts[len(t.parts)-1].Bytes += t.directory.PageBytes.Total()

	var err error
	t.size, t.readPage = t.runs.Total(), readPage
	t.dictionary, err = dictionary.NewReader(t.options.M, &t.directory, readPage)
	if err != nil || len(skeleton) > 0 || !t.valid() {
		return fmt.Errorf("%w: its parts differ in size", ErrCorrupt)
	}
	t.SetCacheSize(defaultCacheSize)
	return nil
}

func (t *Tree) valid() bool {
	c, shapes := t.clusters.Len(), t.dictionary.Len()
	return c <= maxClusters && 0 < shapes && shapes <= c && c <= t.size && t.size < 2*t.options.M*c && t.height < t.size &&
		t.runs.Len() == 2*c && t.roots.Len() == c-1 && t.roots.Total() < t.size && t.depths.levels[0].Len() == c &&
		t.degrees.valid(c) && t.tallies.valid() && t.names.valid(c, shapes, t.options.contextLength())
}

// MarshalBinary returns the whole tree as bytes: its skeleton, and then its pages.
func (t *Tree) MarshalBinary() ([]byte, error) {
	data := appendField(nil, t.skeleton())
	for i := range t.directory.PageBytes.Len() {
		page, err := t.readPage(i)
		if err != nil {
			return nil, err
		}
		data = append(data, page...)
	}
	return data, nil
}

// UnmarshalBinary makes t the tree that MarshalBinary wrote. The bytes have no
// checksum, so if they may be damaged, call Check.
func (t *Tree) UnmarshalBinary(data []byte) error {
	*t = Tree{}
	skeleton, pages, ok := cutField(append([]byte(nil), data...))
	if !ok {
		return ErrCorrupt
	}
	err := t.load(skeleton, func(i int) ([]byte, error) {
		start, end := t.directory.PageBytes.Span(i)
		return pages[start:end], nil
	})
	if err == nil && len(pages) != t.directory.PageBytes.Total() {
		return ErrCorrupt
	}
	return err
}

// header is the field that holds a tree's options, height and number of labels, as uvarints.
type header Tree

func (h *header) AppendBinary(dst []byte) ([]byte, error) {
	o, textbook := h.options, 0
	if o.Textbook {
		textbook = 1
	}
	for _, x := range []int{o.M, o.K, int(o.Coding), textbook, h.height, h.directory.Labels} {
		dst = binary.AppendUvarint(dst, uint64(x))
	}
	return dst, nil
}

func (h *header) UnmarshalBinary(data []byte) error {
	var x [6]int
	for i, limit := range [6]uint64{MaxM, MaxK, uint64(Context), 1, 1 << 56, uint64(event.MaxLabel) + 1} {
		value, n := binary.Uvarint(data)
		if n <= 0 || value > limit {
			return ErrCorrupt
		}
		x[i], data = int(value), data[n:]
	}
	if x[0] == 0 || len(data) > 0 {
		return ErrCorrupt
	}
	h.options = Options{M: x[0], K: x[1], Coding: Coding(x[2]), Textbook: x[3] == 1}
	h.height, h.directory.Labels = x[4], x[5]
	return nil
}

// A rawField is bytes that are parsed only when they are needed.
type rawField []byte

func (b *rawField) AppendBinary(dst []byte) ([]byte, error) { return append(dst, *b...), nil }

func (b *rawField) UnmarshalBinary(data []byte) error {
	*b = append(rawField(nil), data...)
	return nil
}
