package blob

import (
	"encoding/binary"
	"fmt"
	"hash/fnv"
	"math"

	"github.com/copse/copse/core/blob/internal/wire"
)

// A tag names a section. As in PNG, a reader may skip a section that it does
// not know only if the tag begins with a small letter.
type tag string

const (
	namesTag  tag = "NAME"
	treeTag   tag = "TREE"
	pagesTag  tag = "PAGE"
	blocksTag tag = "VALS"
	formatTag tag = "FORM"
	indexTag  tag = "INDX" // empty; says that the blocks are references, as package blockref tells
	reportTag tag = "warn"
	filesTag  tag = "wfil"
	linesTag  tag = "line" // the only one that lies before the tail
	sheetsTag tag = "ldir"

	tagSize = 4
)

var sectionNames = map[tag]string{
	namesTag:  "names",
	treeTag:   "tree skeleton",
	pagesTag:  "page directory",
	blocksTag: "block directory",
	formatTag: "name of the format",
	indexTag:  "mark of an index",
	reportTag: "warnings",
	filesTag:  "files of the warnings",
	linesTag:  "lines",
	sheetsTag: "line directory",
}

const tablePart = "section table"

func (t tag) known() bool { return sectionNames[t] != "" }

func (t tag) optional() bool { return 'a' <= t[0] && t[0] <= 'z' }

func (t tag) String() string {
	if t.known() {
		return sectionNames[t]
	}
	return fmt.Sprintf("section %+q", string(t))
}

// A section is an entry of the section table.
type section struct {
	tag tag
	extent
}

func (s section) fail(err error) error { return &Error{s.tag.String(), s.offset, err} }

func marshalTable(sections []section) []byte {
	var b []byte
	for _, s := range sections {
		b = wire.AppendInt(wire.AppendInt(append(b, s.tag...), s.offset), s.size)
		b = binary.LittleEndian.AppendUint32(b, s.sum)
	}
	return b
}

func parseTable(data []byte, h header) ([]section, error) {
	var sections []section
	seen := map[tag]bool{}
	for r := wire.NewReader(data); r.Len() > 0; {
		s := section{tag(r.Bytes(tagSize)), extent{int64(r.Int(maxFileSize)), r.Int(math.MaxInt), r.Uint32()}}
		switch {
		case r.Failed() || !s.within(headerSize, h.table.offset) || s.tag.known() && s.tag != linesTag && s.offset < h.tail:
			return nil, corrupt("a section is out of place")
		case seen[s.tag]:
			return nil, corrupt(fmt.Sprintf("%v appears twice", s.tag))
		case !s.tag.known() && !s.tag.optional():
			return nil, fmt.Errorf("%w: it needs %v, which this program does not know", ErrVersion, s.tag)
		}
		sections, seen[s.tag] = append(sections, s), true
	}
	for _, t := range []tag{namesTag, treeTag, pagesTag, blocksTag} {
		if !seen[t] {
			return nil, corrupt(fmt.Sprintf("it lacks the %v", t))
		}
	}
	return sections, nil
}

// contentID hashes the end of a file, from its first section on. The
// directories there hold the checksum of everything before.
func contentID(end ...[]byte) [16]byte {
	h := fnv.New128a()
	for _, data := range end {
		h.Write(data)
	}
	return [16]byte(h.Sum(nil))
}
