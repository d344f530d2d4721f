package blob

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/copse/copse/core/blob/internal/block"
	"github.com/copse/copse/core/tree"
)

// Check reads the whole blob again and verifies every byte: that each belongs to
// exactly one part, that every checksum is right, and that the tree and the
// values agree. It returns the first fault.
//
// Unless progress is nil it is called as the work goes on. If it returns an
// error, Check stops and returns that error.
func (d *Document) Check(progress func(done, total int64) error) error {
	fresh, err := Open(d.blockFile.r) // nothing in d's caches may vouch for the file
	if err != nil {
		return err
	}
	if fresh.header != d.header {
		return &Error{"header", 0, fmt.Errorf("%w: the file has changed since it was opened", ErrChecksum)}
	}
	if progress == nil {
		progress = func(int64, int64) error { return nil }
	}
	for _, check := range []func() error{fresh.checkTiling, fresh.checkSections, fresh.checkTree, fresh.checkLines} {
		if err := check(); err != nil {
			return err
		}
	}
	return fresh.checkValues(progress)
}

// checkTiling checks that the parts fill the file, with no gap or overlap and nothing after.
func (d *Document) checkTiling() error {
	all := append(slices.Clone(d.pages), d.header.table)
	for _, e := range d.blocks {
		all = append(all, e.extent)
	}
	for _, s := range d.sections {
		all = append(all, s.extent)
	}
	slices.SortFunc(all, func(a, b extent) int { return cmp.Or(cmp.Compare(a.offset, b.offset), a.size-b.size) })
	at := int64(headerSize)
	for _, e := range all {
		if e.offset != at {
			return &Error{"layout of the file", min(at, e.offset), corrupt("its parts leave a gap or overlap")}
		}
		at = e.end()
	}
	err := d.pageFile.fill(at-1, 2) // begins inside the file, as an HTTP range must
	if err == nil && len(d.pageFile.window) > 1 {
		err = corrupt("other bytes follow the blob")
	}
	if err != nil {
		return &Error{"end of the file", at, err}
	}
	return nil
}

// checkSections checks what Open does not: unknown sections, the content id, and the names.
func (d *Document) checkSections() error {
	first := d.header.table.offset
	for _, s := range d.sections {
		if _, err := d.pageFile.read(s.extent, 0); err != nil {
			return s.fail(err)
		}
		if s.offset >= d.header.tail {
			first = min(first, s.offset)
		}
	}
	if err := d.pageFile.fill(first, int(d.header.size-first)); err != nil {
		return &Error{"skeleton", first, err}
	}
	if contentID(d.pageFile.window) != d.header.id {
		return &Error{"header", 0, corrupt("its content id is not that of the contents")}
	}
	for label := range tree.Label(d.Labels()) {
		if !utf8.ValidString(d.Name(label).Text) {
			s, _ := d.section(namesTag)
			return s.fail(corrupt("one is not UTF-8"))
		}
	}
	return nil
}

func (d *Document) checkTree() error {
	for i := range d.pages {
		if _, err := d.page(i); err != nil {
			return err
		}
	}
	err := d.tree.Check()
	if named := new(Error); err == nil || errors.As(err, &named) {
		return err
	}
	s, _ := d.section(treeTag)
	return s.fail(corrupt(err))
}

func (d *Document) checkValues(progress func(done, total int64) error) error {
	var b block.Block
	for i, e := range d.blocks {
		if err := progress(e.offset, d.header.size); err != nil {
			return err
		}
		if err := d.loadBlock(&b, i, len(d.blocks)-1); err != nil {
			return err
		}
		if err := d.index(i, &b, b.End()); err != nil {
			return err
		}
		for value := range bytes.SplitSeq(b.Text(), []byte{block.Terminator}) {
			if !utf8.Valid(value) {
				return d.blockError(i, corrupt("a value is not UTF-8"))
			}
		}
	}
	return progress(d.header.size, d.header.size)
}
