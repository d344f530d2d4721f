package blob

import (
	"fmt"
	"math"
	"unicode/utf8"

	"github.com/copse/copse/core/blob/internal/wire"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
)

// A name ends with one of two bytes that UTF-8 never uses.
const (
	endValued = 0xFE
	endPlain  = 0xFF
)

func appendName(dst []byte, name event.Name) ([]byte, error) {
	if !utf8.ValidString(name.Text) {
		return nil, fmt.Errorf("the name %+q is not UTF-8", name.Text)
	}
	if dst = append(dst, name.Text...); name.Valued {
		return append(dst, endValued), nil
	}
	return append(dst, endPlain), nil
}

// A nameTable keeps all names in one string, as there may be millions.
type nameTable struct {
	text   string
	starts []uint32 // by label, and then the end of text
	valued []bool
	labels map[string]tree.Label // made at the first lookup
}

func parseNames(data []byte, z *wire.Decompressor) (nameTable, error) {
	r := wire.NewReader(data)
	text := z.Append(nil, &r, math.MaxUint32)
	t := nameTable{text: string(text), starts: []uint32{0}}
	for i, c := range text {
		if c >= endValued {
			t.starts, t.valued = append(t.starts, uint32(i+1)), append(t.valued, c == endValued)
		}
	}
	if !r.Done() || int(t.starts[len(t.valued)]) != len(text) || len(t.valued) > int(event.MaxLabel)+1 {
		return nameTable{}, corrupt("they are not a list of names")
	}
	return t, nil
}

// Labels returns the number of labels. They count up from 0.
func (d *Document) Labels() int { return len(d.names.valued) }

// Name returns what a label stands for, or the zero Name if there is no such label.
func (d *Document) Name(label tree.Label) event.Name {
	t := &d.names
	if int(label) >= len(t.valued) {
		return event.Name{}
	}
	return event.Name{Text: t.text[t.starts[label] : t.starts[label+1]-1], Valued: t.valued[label]}
}

// Lookup returns the label that stands for name.
func (d *Document) Lookup(name string) (tree.Label, bool) {
	if d.names.labels == nil {
		d.names.labels = make(map[string]tree.Label, d.Labels())
		for label := range tree.Label(d.Labels()) {
			d.names.labels[d.Name(label).Text] = label
		}
	}
	label, ok := d.names.labels[name]
	return label, ok
}
