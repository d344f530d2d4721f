package source

import (
	"bytes"
	"slices"
	"unicode/utf8"

	"github.com/copse/copse/internal/format"
)

// maxSegment is the size past which a line is broken, so that no row is much
// taller than a screen once the page has wrapped it.
const maxSegment = 1000

// A segment is a line of a page, or a part of one.
type segment struct {
	start, end int
	next       int // the offset after its line end, or end if it has none
	line       int // 0 if that is not known
	column     int // of its start; 0 in a rebuilt text
	indent     int // for a part of a rebuilt line that was on a line of its own
}

func (s *segment) endsLine() bool { return s.next > s.end }

// divide cuts the page into segments. A rebuilt text has other line ends than its
// source had, so its anchors overrule the count, and begin a segment where they are ahead.
func (p *page) divide(anchors []anchor) {
	s, margin := segment{line: p.line, column: p.column}, 0
	for {
		s.end, s.next = p.segmentEnd(s.start)
		if s.indent == 0 {
			margin = s.end - s.start - len(bytes.TrimLeft(p.text[s.start:s.end], " \t"))
		}
		if len(anchors) > 0 {
			s.line = min(s.line, anchors[0].line)
		}
		indent := 0
		for ; len(anchors) > 0 && anchors[0].offset < max(s.next, s.start+1); anchors = anchors[1:] {
			if a := anchors[0]; s.line == 0 || len(bytes.TrimSpace(p.text[s.start:a.offset])) == 0 {
				s.line = a.line
			} else if a.line > s.line && a.offset < s.end {
				s.end, s.next, indent = a.offset, a.offset, margin+4
				break
			}
		}
		if p.segments = append(p.segments, s); s.next == len(p.text) {
			return
		}
		if s.endsLine() && s.line > 0 {
			s.line++
		}
		if s.column += utf8.RuneCount(p.text[s.start:s.end]); !p.exact {
			s.column = 0
		} else if s.endsLine() {
			s.column = 1
		}
		s.start, s.indent = s.next, indent
	}
}

// segmentEnd returns the end and the next of the segment that begins at start. It
// breaks a long line before a node if it can, or else after a space.
func (p *page) segmentEnd(start int) (end, next int) {
	text := format.Head(p.text[start:], maxSegment)
	if len(text) == 0 { // no character begins in it
		text = p.text[start:min(start+maxSegment, len(p.text))]
	}
	if i := bytes.IndexAny(p.text[start:min(start+len(text)+1, len(p.text))], "\r\n"); i >= 0 {
		if end = start + i; bytes.HasPrefix(p.text[end:], []byte("\r\n")) {
			return end, end + 2
		}
		return end, end + 1
	}
	if end = start + len(text); end == len(p.text) {
		return end, end
	}
	least := start + maxSegment*3/4
	if i, _ := slices.BinarySearch(p.starts, end+1); i > 0 && p.starts[i-1] > least {
		end = p.starts[i-1]
	} else if space := start + bytes.LastIndexByte(text, ' '); space > least {
		end = space + 1
	}
	return end, end
}

// segmentAt returns the index of the segment that holds an offset, or of the last one.
func (p *page) segmentAt(offset int) int {
	i, _ := slices.BinarySearchFunc(p.segments, offset+1, func(s segment, offset int) int { return s.start - offset })
	return i - 1
}
