package blob

import (
	"encoding/binary"
	"math"
	"sort"

	"github.com/copse/copse/core/blob/internal/block"
	"github.com/copse/copse/core/blob/internal/wire"
)

// The lines of some blocks in a row make a sheet, which is compressed and read
// as one. The sheets are one section, since a reader that knows nothing of lines
// must still find that every byte belongs to a part.
const (
	sheetSize = 128 << 10 // a sheet ends with the block that takes it to this, uncompressed

	// A block has two slots for each mark and for its edge.
	maxSlots     = 2 * (block.MaxMarks + 1)
	maxSheetSize = sheetSize + (maxSlots+1)*2*binary.MaxVarintLen64
)

// A sheet is an entry of the line directory.
type sheet struct {
	extent
	endBlock int // the first block after it
	endLine  int // the line of its last block's edge
}

// A lineWriter gathers the lines of each block in turn.
type lineWriter struct {
	compressor wire.Compressor
	known      bool   // the source's lines are
	begun      bool   // a block has been added
	plain      []byte // of the sheet in progress
	blocks     int    // in that
	lines      int    // likewise

	sheets, directory []byte
}

func (w *lineWriter) add(l block.Lines) {
	if !w.begun { // a reader that keeps lines puts the root on the first, with a shift
		w.begun, w.known = true, w.known || len(l.Misses) > 0 && l.Misses[0].Slot == 1
	}
	if !w.known {
		return
	}
	w.plain = wire.AppendInt(binary.AppendVarint(w.plain, int64(l.Count)), len(l.Misses))
	slot := 0
	for _, s := range l.Misses {
		w.plain, slot = binary.AppendVarint(wire.AppendInt(w.plain, s.Slot-slot), int64(s.Lines)), s.Slot
	}
	if w.blocks, w.lines = w.blocks+1, w.lines+l.Count; len(w.plain) >= sheetSize {
		w.endSheet()
	}
}

func (w *lineWriter) endSheet() {
	if w.blocks == 0 {
		return
	}
	start := len(w.sheets)
	w.sheets = w.compressor.Append(w.sheets, w.plain, wire.Fast)
	w.directory = binary.AppendVarint(wire.AppendInt(w.directory, w.blocks), int64(w.lines))
	w.directory = binary.LittleEndian.AppendUint32(wire.AppendInt(w.directory, len(w.sheets)-start), checksum(w.sheets[start:]))
	w.plain, w.blocks, w.lines = w.plain[:0], 0, 0
}

// A lineTable is the line directory, and the sheet that was last read.
type lineTable struct {
	file   file
	sheets []sheet // none if the blob has no lines
	held   int     // which sheet blocks is of
	blocks []block.Lines
}

// parseLineDirectory reads the directory of the sheets in all, which cover so many blocks.
func parseLineDirectory(data []byte, all extent, blocks int) ([]sheet, error) {
	var sheets []sheet
	s := sheet{extent: extent{offset: all.offset}}
	r := wire.NewReader(data)
	for r.Len() > 0 {
		s.endBlock, s.endLine = s.endBlock+r.Int(blocks), s.endLine+int(r.Signed())
		s.extent = extent{s.end(), r.Int(all.size), r.Uint32()}
		sheets = append(sheets, s)
	}
	if r.Failed() || s.endBlock != blocks || s.end() != all.end() {
		return nil, corrupt("its sheets do not cover the blocks")
	}
	return sheets, nil
}

// before returns the sheet before sheet k, or the zero sheet.
func (t *lineTable) before(k int) sheet {
	if k == 0 {
		return sheet{}
	}
	return t.sheets[k-1]
}

// sheet returns the lines of the blocks in sheet k.
func (d *Document) sheet(k int) ([]block.Lines, error) {
	t := &d.lines
	if t.blocks != nil && t.held == k {
		return t.blocks, nil
	}
	s, before := t.sheets[k], t.before(k)
	stored, err := t.file.read(s.extent, 0)
	if err != nil {
		return nil, &Error{linesTag.String(), s.offset, err}
	}
	frame := wire.NewReader(stored)
	r := wire.NewReader(d.decoder.Append(nil, &frame, maxSheetSize))
	blocks, line := make([]block.Lines, s.endBlock-before.endBlock), before.endLine
	for i := range blocks {
		blocks[i] = readLines(&r)
		line += blocks[i].Count
	}
	if !frame.Done() || !r.Done() || line != s.endLine {
		return nil, &Error{linesTag.String(), s.offset, corrupt("they do not add up")}
	}
	t.held, t.blocks = k, blocks
	return blocks, nil
}

func readLines(r *wire.Reader) block.Lines {
	l := block.Lines{Count: int(r.Signed()), Misses: make([]block.Shift, r.Int(r.Len()/2))}
	slot := 0
	for i := range l.Misses {
		slot += r.Int(math.MaxInt32)
		l.Misses[i] = block.Shift{Slot: slot, Lines: int(r.Signed())}
	}
	return l
}

// blockLines returns the lines of block i, and the line of the edge before it.
func (d *Document) blockLines(i int) (l block.Lines, start int, err error) {
	t := &d.lines
	if len(t.sheets) == 0 {
		return l, 0, nil
	}
	k := sort.Search(len(t.sheets), func(k int) bool { return t.sheets[k].endBlock > i })
	blocks, err := d.sheet(k)
	if err != nil {
		return l, 0, err
	}
	start, i = t.before(k).endLine, i-t.before(k).endBlock
	for _, earlier := range blocks[:i] {
		start += earlier.Count
	}
	return blocks[i], start, nil
}

// findLine returns the first block whose edge is on a line or below it, or else the last block.
func (d *Document) findLine(line int) (int, error) {
	t := &d.lines
	k := sort.Search(len(t.sheets)-1, func(k int) bool { return t.sheets[k].endLine >= line })
	blocks, err := d.sheet(k)
	i, edge := t.before(k).endBlock, t.before(k).endLine
	for _, l := range blocks {
		if edge += l.Count; edge >= line {
			break
		}
		i++
	}
	return min(i, len(d.blocks)-1), err
}

// checkLines checks that every sheet can be read.
func (d *Document) checkLines() error {
	for k := range d.lines.sheets {
		if _, err := d.sheet(k); err != nil {
			return err
		}
	}
	return nil
}
