package blob

import (
	"bytes"
	"cmp"
	"errors"
	"io"

	"github.com/copse/copse/core/blob/internal/block"
	"github.com/copse/copse/core/blob/internal/wire"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/blockref"
)

// Options say how a blob is written.
type Options struct {
	M, K   int // as in [tree.Options]
	Coding tree.Coding
	Best   bool // larger blocks, compressed harder: a smaller file, slower to write and to browse

	// Format names the file format that the events were read from, which gives
	// their labels a meaning. Empty means "xml" or, for the reader that
	// [Document.Events] returns, the format of that document.
	Format string
}

const (
	defaultBlockSize = 256 << 10
	bestBlockSize    = 1 << 20

	// Pages are written in runs of about this size, so that a reader passing
	// over the tree can fetch many at once, and no values with them.
	pageRun = 256 << 10

	// A document's first rows need the first page and the last few, since a
	// cluster is written after those below it. These go in the tail.
	lastPages = 2
)

// Write packs the document that src yields into dst, and returns the blob's
// size. It takes bounded memory but for the tree's skeleton, the names and
// the compressed lines. The same events and options give the same bytes.
//
// The header is written last, so what a failed Write leaves is no blob.
func Write(dst io.WriterAt, src event.Reader, o Options) (int64, error) {
	return WriteWith(dst, src, o, newLocalPool())
}

// WriteWith is like [Write], but has pool compress the values.
func WriteWith(dst io.WriterAt, src event.Reader, o Options, pool Pool) (int64, error) {
	blockSize := defaultBlockSize
	if o.Best {
		blockSize = bestBlockSize
	}
	return write(dst, src, o, pool, blockSize)
}

// A writer lays out a blob. The tree builder is fed a block's events at a time
// and its pages queue behind that block, so the order of the file depends
// neither on batching nor on which job finishes first.
type writer struct {
	dst     io.WriterAt
	offset  int64
	format  string
	isIndex bool
	pool    Pool
	builder *tree.Builder

	queue     []pending
	firstPage []byte
	held      [][]byte // the pages after the first that are not yet queued
	heldSize  int

	names  []byte
	pages  []extent
	blocks directory
	lines  lineWriter
}

// A pending is a block that the pool has, and the pages to be written after it.
type pending struct {
	span  block.Span
	job   []byte
	wait  func() ([]byte, error)
	pages [][]byte
}

func write(dst io.WriterAt, src event.Reader, o Options, pool Pool, blockSize int) (int64, error) {
	if repacked, ok := src.(*eventReader); ok {
		o.Format = cmp.Or(o.Format, repacked.d.format)
	}
	w := &writer{dst: dst, offset: headerSize, format: o.Format, pool: pool}
	var err error
	w.builder, err = tree.NewBuilder(tree.Options{M: o.M, K: o.K, Coding: o.Coding, WritePage: w.holdPage})
	if err != nil {
		return 0, err
	}
	if refs, ok := src.(blockref.Reader); ok {
		err = w.consumeRefs(refs)
	} else {
		err = w.consume(src, block.NewCutter(blockSize, o.blockFlags(), w.startBlock))
	}
	if err != nil {
		return 0, err
	}
	if err := w.finish(src.Report()); err != nil {
		return 0, err
	}
	return w.offset, nil
}

func (o Options) blockFlags() (flags block.Flags) {
	if o.Best {
		flags |= block.Best
	}
	if cmp.Or(o.Format, defaultFormat) != defaultFormat { // the first release refuses such a blob anyway
		flags |= block.Decimals
	}
	return flags
}

func (w *writer) consume(src event.Reader, cutter *block.Cutter) error {
	var batch event.Batch
	for {
		err := src.Next(&batch)
		if errors.Is(err, io.EOF) {
			return cutter.Close()
		} else if err != nil {
			return err
		}
		if err := w.addNames(batch.Names); err != nil {
			return err
		}
		if err := cutter.Feed(&batch); err != nil {
			return err
		}
	}
}

func (w *writer) addNames(names []event.Name) (err error) {
	for _, name := range names {
		if w.names, err = appendName(w.names, name); err != nil {
			return err
		}
	}
	return nil
}

// startBlock hands a block to the pool, and may return the job of an earlier one.
func (w *writer) startBlock(cut block.Cut) (spare []byte, err error) {
	w.lines.add(cut.Lines)
	return w.enqueue(pending{span: cut.Span, job: cut.Job, wait: w.pool.Start(cut.Job)}, cut.Events, w.pool.Depth())
}

// enqueue feeds a block's events to the tree builder, and writes the oldest block once depth are queued.
func (w *writer) enqueue(p pending, events []event.Event, depth int) (spare []byte, err error) {
	if err := w.builder.Feed(events); err != nil {
		return nil, err
	}
	if n := len(w.held) - lastPages; n > 0 && w.heldSize >= pageRun {
		p.pages, w.held, w.heldSize = w.held[:n], w.held[n:], 0
	}
	if w.queue = append(w.queue, p); len(w.queue) < depth {
		return nil, nil
	}
	return w.writeOldest()
}

func (w *writer) holdPage(page []byte) error {
	if w.pages == nil {
		w.firstPage, w.pages = bytes.Clone(page), make([]extent, 1)
	} else {
		w.held, w.heldSize = append(w.held, bytes.Clone(page)), w.heldSize+len(page)
	}
	return nil
}

func (w *writer) writeOldest() (job []byte, err error) {
	p := w.queue[0]
	w.queue = w.queue[1:]
	stored, err := p.wait()
	if err != nil {
		return nil, err
	}
	e, err := w.append(stored)
	if err != nil {
		return nil, err
	}
	w.blocks = append(w.blocks, blockEntry{e, p.span})
	return p.job, w.writePages(p.pages)
}

func (w *writer) writePages(pages [][]byte) error {
	for _, page := range pages {
		e, err := w.append(page)
		if err != nil {
			return err
		}
		w.pages = append(w.pages, e)
	}
	return nil
}

func (w *writer) append(data []byte) (extent, error) {
	e := extent{w.offset, len(data), checksum(data)}
	return e, w.write(data)
}

func (w *writer) write(data []byte) error {
	_, err := w.dst.WriteAt(data, w.offset)
	w.offset += int64(len(data))
	return err
}

// finish writes what is still queued or held, the sections, and the header.
func (w *writer) finish(report event.Report) error {
	skeleton, err := w.builder.Skeleton()
	if err != nil {
		return err
	}
	for len(w.queue) > 0 {
		if _, err := w.writeOldest(); err != nil {
			return err
		}
	}
	table, err := w.writeLines()
	if err != nil {
		return err
	}
	var h header
	if h.tail, err = w.writeHeldPages(); err != nil {
		return err
	}
	end := w.sections(table, skeleton, report, &h)
	for _, data := range end {
		if err := w.write(data); err != nil {
			return err
		}
	}
	h.size, h.id = w.offset, contentID(end...)
	_, err = w.dst.WriteAt(h.marshal(), 0)
	return err
}

// writeLines writes the lines, if they are known, and returns their section.
func (w *writer) writeLines() ([]section, error) {
	if w.lines.endSheet(); !w.lines.known {
		return nil, nil
	}
	e, err := w.append(w.lines.sheets)
	return []section{{linesTag, e}}, err
}

// writeHeldPages writes the last pages and then the first, and returns where the tail begins.
func (w *writer) writeHeldPages() (tail int64, err error) {
	n := max(len(w.held)-lastPages, 0)
	if err := w.writePages(w.held[:n]); err != nil {
		return 0, err
	}
	tail = w.offset
	if err := w.writePages(w.held[n:]); err != nil {
		return 0, err
	}
	if w.pages != nil {
		w.pages[0], err = w.append(w.firstPage)
	}
	return tail, err
}

// sections returns the end of the file: the sections that table lacks so far, and
// the table, which it enters in h.
func (w *writer) sections(table []section, skeleton []byte, report event.Report, h *header) (end [][]byte) {
	offset := w.offset
	add := func(t tag, data []byte) {
		table = append(table, section{t, extent{offset, len(data), checksum(data)}})
		end, offset = append(end, data), offset+int64(len(data))
	}
	add(namesTag, w.lines.compressor.Append(nil, w.names, wire.Fast))
	add(treeTag, skeleton)
	add(pagesTag, marshalPages(w.pages))
	add(blocksTag, w.blocks.marshal())
	if w.format != "" && w.format != defaultFormat {
		add(formatTag, []byte(w.format))
	}
	if w.isIndex {
		add(indexTag, nil)
	}
	if len(report.Counts) > 0 || len(report.Warnings) > 0 {
		add(reportTag, marshalReport(report))
	}
	if len(report.Warnings) > 0 && report.Warnings[0].File != "" {
		add(filesTag, marshalFiles(report.Warnings))
	}
	if w.lines.known {
		add(sheetsTag, w.lines.directory)
	}
	data := marshalTable(table)
	h.table = extent{size: len(data), sum: checksum(data)}
	return append(end, data)
}
