package blob

import (
	"fmt"

	"github.com/copse/copse/core/blob/internal/block"
	"github.com/copse/copse/core/tree"
)

// indexAhead is how far past the node that is wanted a block is indexed, since
// its neighbours are mostly wanted next.
const indexAhead = 256

// ValueSize returns the length in bytes of a node's value, or 0 if it has none.
func (d *Document) ValueSize(node int) (int64, error) {
	head, more, err := d.valueHead(node)
	size := int64(len(head))
	for ; more > 0; more = d.continuation(more) {
		size += int64(d.blocks[more].Carry)
	}
	return size, err
}

// ReadValue appends to dst the bytes of a node's value from offset on: at most
// limit of them, or all if limit is negative. They may begin or end inside a
// rune. Of a long value it reads only the first block and those asked for.
func (d *Document) ReadValue(dst []byte, node int, offset int64, limit int) ([]byte, error) {
	if offset < 0 {
		return dst, fmt.Errorf("negative offset %d in a value", offset)
	}
	head, more, err := d.valueHead(node)
	if err != nil {
		return dst, err
	}
	start := len(dst)
	take := func(piece []byte) {
		if limit >= 0 {
			piece = piece[:min(len(piece), start+limit-len(dst))]
		}
		dst = append(dst, piece...)
	}
	take(head[min(offset, int64(len(head))):])
	offset -= int64(len(head))
	for ; more > 0 && len(dst)-start != limit; more = d.continuation(more) {
		size := int64(d.blocks[more].Carry)
		if offset < size {
			b, err := d.cachedBlock(more, more)
			if err != nil {
				return dst[:start], err
			}
			take(b.Carried()[max(offset, 0):])
		}
		offset -= size
	}
	return dst, nil
}

// valueHead returns the part of a node's value that is in the node's own block,
// and the block in which the value goes on, or 0.
func (d *Document) valueHead(node int) (head []byte, more int, err error) {
	b := d.recent
	if b == nil || node < b.First || node >= b.End() {
		if node < 0 || node >= d.tree.Len() {
			return nil, 0, d.noNode(node)
		}
		if b, err = d.turnTo(d.blocks.find(node)); err != nil {
			return nil, 0, err
		}
	}
	if !b.Indexed(node + 1) {
		if err := d.indexCached(d.recentAt, b, node+indexAhead); err != nil {
			return nil, 0, err
		}
	}
	if b.Partial && node == b.End()-1 {
		more = d.recentAt + 1
	}
	return b.Value(b.Marks[b.Places[node-b.First].Mark]), more, nil
}

// turnTo makes block i the recent one. The rows on a screen may each lie in another block
// of an index, and fresh memory for each would cost more than reading it. So one that is
// wanted for the first time stays out of the cache, and takes the storage of the last such.
func (d *Document) turnTo(i int) (b *block.Block, err error) {
	if d.loaded == nil || d.loaded[i] {
		b, err = d.cachedBlock(i, i)
	} else {
		if d.loose == nil {
			d.loose = new(block.Block)
		}
		b, d.recent = d.loose, nil
		err = d.loadBlock(b, i, i)
		d.loaded[i] = err == nil
	}
	if err == nil {
		d.recent, d.recentAt = b, i
	}
	return b, err
}

// continuation returns the block that goes on with the value carried into block i, or 0.
func (d *Document) continuation(i int) int {
	if e := &d.blocks[i]; e.Partial && e.Nodes == 0 {
		return i + 1
	}
	return 0
}

func (d *Document) noNode(node int) error {
	return fmt.Errorf("there is no node %d: the document has %d", node, d.tree.Len())
}

// cachedBlock returns block i, loading it if need be as loadBlock does.
func (d *Document) cachedBlock(i, last int) (*block.Block, error) {
	b, ok := d.blockCache.get(i)
	switch {
	case ok:
		return b, nil
	case d.recent != nil && d.recent == d.loose && d.recentAt == i:
		b, d.loose = d.loose, nil
	default:
		b = new(block.Block)
		if err := d.loadBlock(b, i, last); err != nil {
			return nil, err
		}
		d.adaptCache(i)
	}
	d.blockCache.put(i, b, b.Memory())
	return b, nil
}

// adaptCache is told of each block that is loaded into the cache. An index's blocks are
// large and quick to read again, so its cache grows only as blocks are wanted a second time.
func (d *Document) adaptCache(i int) {
	if d.loaded == nil {
		return
	}
	if d.loaded[i] {
		d.blockCache.setBudget(min(2*d.blockCache.budget, d.blockBudget))
	}
	d.loaded[i] = true
}

// loadBlock makes b block i. It reads ahead towards block last.
func (d *Document) loadBlock(b *block.Block, i, last int) error {
	stored, err := d.storedBlock(i, last)
	if err != nil {
		return err
	}
	return d.loader.load(b, stored, i)
}

func (d *Document) storedBlock(i, last int) ([]byte, error) {
	e := &d.blocks[i]
	stored, err := d.blockFile.read(e.extent, min(d.blocks[last].end(), e.offset+readAhead))
	if err != nil {
		return nil, d.blockError(i, err)
	}
	return stored, nil
}

// index indexes b, which is block i, over the nodes before to.
func (d *Document) index(i int, b *block.Block, to int) (err error) {
	defer tree.Recover(&err)
	if err := b.Index(d.tree, d.names.valued, to); err != nil {
		return d.blockError(i, corrupt(err))
	}
	return nil
}

// indexCached is index for a block that may be in the cache, which is then charged for the growth.
func (d *Document) indexCached(i int, b *block.Block, to int) error {
	err := d.index(i, b, to)
	if b != d.loose {
		d.blockCache.put(i, b, b.Memory())
	}
	return err
}

func (d *Document) blockError(i int, err error) error {
	return &Error{fmt.Sprintf("value block %d", i), d.blocks[i].offset, err}
}
