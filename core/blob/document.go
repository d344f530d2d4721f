// Package blob writes and reads .copse files.
//
// A blob holds one document: a succinct [tree.Tree], the names of its labels,
// and its values and layout in compressed blocks. [Write] makes one from a
// stream of events in a single pass. [Open] reads only the skeleton, and a
// [Document] fetches the rest as it is needed, so a blob of any size can be used
// at once from a file or over HTTP.
//
// Every byte is under a checksum. Damage to one block leaves the others
// readable, and no input makes this package panic. The format is told in
// docs/format.md.
package blob

import (
	"cmp"
	"encoding/hex"
	"fmt"
	"io"

	"github.com/copse/copse/core/blob/internal/block"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
)

const (
	defaultCacheSize = 32 << 20
	firstIndexBudget = 2 << 20

	// defaultFormat is that of a blob which names none. A blob of any other has a
	// section that says so, and which programs that know only XML refuse.
	defaultFormat = "xml"
)

// A Document is an open blob. Its nodes are numbered in preorder, from 0.
//
// It is not safe for concurrent use: open the blob once for each goroutine. It
// starts no goroutine and remembers no failed read, so a call can be retried.
type Document struct {
	header   header
	sections []section
	names    nameTable
	format   string
	report   event.Report
	tree     *tree.Tree

	// Pages have a file of their own, so that reading one does not cost a scan
	// the blocks that it has read ahead.
	pageFile   file
	pages      []extent
	pageCache  lru[[]byte]
	nextPage   int // the page after the last one fetched
	pageStreak int // how many were fetched in order before it

	blockFile   file
	blocks      directory
	blockCache  lru[*block.Block]
	blockBudget int    // which the cache of an index has only once it needs it
	loaded      []bool // of an index: the blocks that have been wanted
	decoder     block.Decoder
	loader      blockLoader
	recent      *block.Block // the one that gave the last value
	recentAt    int          // its number
	loose       *block.Block // see turnTo

	lines lineTable
}

// Open reads the skeleton of the blob in r, in two calls to ReadAt unless it is
// very large. The first may ask for more than a small blob has.
func Open(r io.ReaderAt) (*Document, error) {
	d := &Document{pageFile: file{r: r}, blockFile: file{r: r}, lines: lineTable{file: file{r: r}}}
	d.SetCacheSize(defaultCacheSize)
	err := d.blockFile.fill(0, headSize)
	if err != nil && len(d.blockFile.window) < headerSize {
		return nil, &Error{"header", 0, err}
	}
	if d.header, err = parseHeader(d.blockFile.window); err != nil {
		return nil, err
	}
	tail, err := d.readTail()
	if err != nil {
		return nil, err
	}
	if err := d.readSections(tail); err != nil {
		return nil, err
	}
	if d.loader, err = d.newLoader(r); err != nil {
		return nil, err
	}
	return d, nil
}

// readTail returns a file whose window holds the whole tail.
func (d *Document) readTail() (*file, error) {
	h := &d.header
	all := extent{offset: h.tail, size: int(h.size - h.tail)}
	if d.blockFile.holds(all) {
		return &d.blockFile, nil
	}
	tail := &file{r: d.blockFile.r}
	err := tail.fill(all.offset, all.size)
	if err == nil && !tail.holds(all) {
		err = fmt.Errorf("%w: it should have %d bytes", ErrTruncated, h.size)
	}
	if err != nil {
		return nil, &Error{"skeleton", h.tail, err}
	}
	return tail, nil
}

func (d *Document) readSections(tail *file) error {
	data, err := tail.read(d.header.table, 0)
	if err == nil {
		d.sections, err = parseTable(data, d.header)
	}
	if err != nil {
		return &Error{tablePart, d.header.table.offset, err}
	}
	d.report.Counts = map[string]int{}
	for _, t := range []tag{namesTag, pagesTag, treeTag, blocksTag, formatTag, reportTag, filesTag, sheetsTag} { // each needs those before it
		s, ok := d.section(t)
		if !ok {
			continue
		}
		if data, err = tail.read(s.extent, 0); err == nil {
			err = d.parseSection(t, data)
		}
		if err != nil {
			return s.fail(err)
		}
	}
	d.keepPages(tail, 0, len(d.pages))
	return nil
}

func (d *Document) section(t tag) (section, bool) {
	for _, s := range d.sections {
		if s.tag == t {
			return s, true
		}
	}
	return section{}, false
}

func (d *Document) parseSection(t tag, data []byte) (err error) {
	switch t {
	case namesTag:
		d.names, err = parseNames(data, &d.decoder.Decompressor)
	case pagesTag:
		d.pages, err = parsePages(data, d.header.size)
	case treeTag:
		err = d.loadTree(data)
	case blocksTag:
		d.blocks, err = parseDirectory(data, d.header.size, d.tree.Len())
	case formatTag:
		d.format = string(data)
	case reportTag:
		d.report, err = parseReport(data, d.tree.Len())
	case filesTag:
		err = parseFiles(data, d.report.Warnings)
	case sheetsTag:
		all, _ := d.section(linesTag)
		d.lines.sheets, err = parseLineDirectory(data, all.extent, len(d.blocks))
	}
	return err
}

// Tree returns the document's tree. It reads pages as it needs them, so guard
// its use with [tree.Recover].
func (d *Document) Tree() *tree.Tree { return d.tree }

// Format returns the name of the file format that the document was read from,
// as given in [Options].
func (d *Document) Format() string { return cmp.Or(d.format, defaultFormat) }

// Size returns the size of the blob in bytes.
func (d *Document) Size() int64 { return d.header.size }

// ID returns the blob's content id, as 32 hexadecimal digits. It tells blobs
// apart, but is no defence against forgery.
func (d *Document) ID() string { return hex.EncodeToString(d.header.id[:]) }

// SetCacheSize sets how many bytes of value blocks and dictionary pages are
// kept. The default is 32 MB. The tree has a cache of its own.
func (d *Document) SetCacheSize(bytes int) {
	d.pageCache.setBudget(bytes / 4)
	if d.blockBudget = bytes - bytes/4; d.loaded == nil {
		d.blockCache.setBudget(d.blockBudget)
	} else {
		d.blockCache.setBudget(min(d.blockBudget, firstIndexBudget))
	}
}
