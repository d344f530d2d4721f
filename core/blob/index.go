package blob

import (
	"errors"
	"fmt"
	"io"

	"github.com/copse/copse/core/blob/internal/block"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/blockref"
)

// A blockLoader makes b block i, given what is stored for it. Nothing above it
// knows whether the values are in the blob, or in the file that an index refers to.
type blockLoader interface {
	load(b *block.Block, stored []byte, i int) error
}

func (d *Document) newLoader(r io.ReaderAt) (blockLoader, error) {
	s, isIndex := d.section(indexTag)
	if !isIndex {
		return decompressor{d}, nil
	}
	index, ok := r.(blockref.Index)
	if !ok {
		return nil, s.fail(fmt.Errorf("%w: it is the index of another file, and has no values", ErrNotBlob))
	}
	d.loaded = make([]bool, len(d.blocks))
	d.SetCacheSize(defaultCacheSize)
	return resolver{d, index}, nil
}

type decompressor struct{ *Document }

func (d decompressor) load(b *block.Block, stored []byte, i int) error {
	if err := d.decoder.Load(b, stored, d.blocks[i].Span); err != nil {
		return d.blockError(i, corrupt(err))
	}
	return nil
}

type resolver struct {
	*Document
	index blockref.Index
}

func (r resolver) load(b *block.Block, stored []byte, i int) error {
	return b.Fill(r.blocks[i].Span, func(events *event.Batch) error { return r.index.Resolve(events, stored) })
}

// reference returns what an index has for block i, and reads ahead towards block
// last. If the document is a blob, or there is an error, the index is nil.
func (d *Document) reference(i, last int) (index blockref.Index, data []byte, err error) {
	if r, ok := d.loader.(resolver); ok {
		if data, err = d.storedBlock(i, last); err == nil {
			index = r.index
		}
	}
	return index, data, err
}

// consumeRefs writes the blocks of an index.
func (w *writer) consumeRefs(src blockref.Reader) error {
	w.isIndex, w.lines.known = true, true
	w.lines.compressor.Off = true // Loading zstd would delay the first rows, and an index is never sent anywhere.
	var batch event.Batch
	for {
		if err := src.Next(&batch); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if err := w.addNames(batch.Names); err != nil {
			return err
		}
		ref := src.Ref()
		w.lines.add(block.Lines{Count: ref.Lines}) // its shifts come with its events
		p := pending{
			span: block.Span{Nodes: ref.Nodes, Carry: ref.Carry, EndDepth: ref.EndDepth},
			wait: func() ([]byte, error) { return ref.Data, nil },
		}
		if _, err := w.enqueue(p, batch.Events, 1); err != nil {
			return err
		}
	}
}
