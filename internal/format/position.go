package format

import (
	"bytes"
	"encoding/binary"
	"unicode/utf8"

	"github.com/copse/copse/internal/linefeed"
)

// A Position counts the lines and characters of the text that it has passed.
// A reader keeps no count: a position catches up when a message needs it,
// or when the window moves on.
type Position struct {
	Lines   int  // line ends passed
	Columns int  // characters passed since the last of them
	afterCR bool // so a line feed now would end no further line
}

// Pass moves p over text, which ends at a character boundary.
func (p *Position) Pass(text []byte) {
	if len(text) == 0 {
		return
	}
	feeds, hasCR := linefeed.Scan(text)
	p.Lines += feeds
	if p.afterCR && text[0] == '\n' {
		p.Lines--
	}
	if hasCR {
		p.Lines += linefeed.CountLoneCRs(text)
	}
	p.afterCR = text[len(text)-1] == '\r'
	if hasCR {
		p.Columns, text = 0, text[bytes.LastIndexAny(text, "\r\n")+1:]
	} else if feeds > 0 {
		p.Columns, text = 0, text[bytes.LastIndexByte(text, '\n')+1:]
	}
	p.Columns += countChars(text)
}

// countChars counts characters, and each stray byte as one.
func countChars(text []byte) int {
	const highs = 0x8080808080808080
	n := 0
	for len(text) > 0 {
		if len(text) >= 8 && binary.LittleEndian.Uint64(text)&highs == 0 {
			n, text = n+8, text[8:]
			continue
		}
		_, size := utf8.DecodeRune(text)
		n, text = n+1, text[size:]
	}
	return n
}
