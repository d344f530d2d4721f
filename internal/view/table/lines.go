package table

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/copse/copse/internal/format"
)

// A Form is a way to write rows as text. In all but NDJSON a header comes first,
// and an apostrophe goes before a cell that a spreadsheet could take for a formula.
type Form string

// The forms.
const (
	CSV    Form = "csv"    // RFC 4180, but that a line ends with LF
	Excel  Form = "excel"  // CSV with CRLF and a byte order mark, without which Excel does not read UTF-8
	TSV    Form = "tsv"    // always a line for each row: a tab, line break or backslash in a cell is escaped
	NDJSON Form = "ndjson" // an object for each row; several values are an array, and no value is no member
	Pasted Form = "pasted" // tabs between cells, which are quoted as in CSV: what spreadsheets take from the clipboard
)

// A liner makes a line of each row.
type liner struct {
	form      Form
	separator byte
	names     []string
	members   [][]byte // the names in JSON, each with its colon
	line      []byte
	cells     int // in line
}

func newLiner(form Form, names []string) (*liner, error) {
	l := &liner{form: form, separator: ',', names: names}
	switch form {
	case CSV, Excel:
	case TSV, Pasted:
		l.separator = '\t'
	case NDJSON:
		for _, name := range names {
			l.members = append(l.members, append(appendJSONString(nil, []byte(name)), ':'))
		}
	default:
		return nil, fmt.Errorf("rows can be written as csv, tsv or ndjson, not %q", form)
	}
	return l, nil
}

// header returns what comes before the rows. Like a line, it is valid until the next.
func (l *liner) header() []byte {
	if l.form == NDJSON || len(l.names) == 0 {
		return nil
	}
	for _, name := range l.names {
		l.addText([]byte(name))
	}
	if l.form == Excel {
		return append([]byte("\uFEFF"), l.end()...)
	}
	return l.end()
}

// add appends the next cell, whose values joined are text.
func (l *liner) add(column int, cell []value, text []byte) {
	if l.form != NDJSON {
		l.addText(text)
		return
	}
	if len(cell) == 0 {
		return
	}
	l.line = append(append(l.line, "{,"[min(l.cells, 1)]), l.members[column]...)
	if l.cells++; len(cell) == 1 {
		l.line = appendJSON(l.line, cell[0])
		return
	}
	for i, v := range cell {
		l.line = appendJSON(append(l.line, "[,"[min(i, 1)]), v)
	}
	l.line = append(l.line, ']')
}

func (l *liner) addText(text []byte) {
	if l.cells++; l.cells > 1 {
		l.line = append(l.line, l.separator)
	}
	if len(text) == 0 {
		return
	}
	var found byte
	for _, c := range text {
		found |= specials[c]
	}
	quoted := found&needsQuotes != 0 && l.form != TSV
	if quoted {
		l.line = append(l.line, '"')
	}
	// A spreadsheet takes the quotes off a cell of TSV before it looks for a formula.
	if mayBeFormula(text) || l.form == TSV && text[0] == '"' && mayBeFormula(bytes.TrimLeft(text, `"`)) {
		l.line = append(l.line, '\'')
	}
	switch {
	case quoted:
		for i := bytes.IndexByte(text, '"'); i >= 0; i = bytes.IndexByte(text, '"') {
			l.line, text = append(append(l.line, text[:i+1]...), '"'), text[i+1:]
		}
		l.line = append(append(l.line, text...), '"')
	case l.form == TSV && found&needsEscape != 0:
		l.line = append(l.line, tsvEscaper.Replace(string(text))...)
	default:
		l.line = append(l.line, text...)
	}
}

// end returns the line, which is valid until the next is begun.
func (l *liner) end() []byte {
	switch {
	case l.form == NDJSON && l.cells == 0:
		l.line = append(l.line, "{}"...)
	case l.form == NDJSON:
		l.line = append(l.line, '}')
	case len(l.line) == 0 && l.separator == ',':
		l.line = append(l.line, `""`...) // readers skip a blank line
	}
	if l.form == Excel {
		l.line = append(l.line, '\r')
	}
	l.line = append(l.line, '\n')
	line := l.line
	l.line, l.cells = line[:0], 0
	return line
}

const (
	needsQuotes = 1 << iota
	needsEscape
)

// specials says what a byte means for its cell. Spreadsheets offer to split CSV
// at semicolons and tabs too, but not in quotes.
var specials = [256]byte{
	'"': needsQuotes, ',': needsQuotes, ';': needsQuotes, '\\': needsEscape,
	'\t': needsQuotes | needsEscape, '\n': needsQuotes | needsEscape, '\r': needsQuotes | needsEscape,
}

var tsvEscaper = strings.NewReplacer("\\", `\\`, "\t", `\t`, "\n", `\n`, "\r", `\r`)

// formulaSigns begin a formula. East Asian spreadsheets accept the wide forms.
const formulaSigns = "=+-@＝＋－＠"

// mayBeFormula reports whether a spreadsheet could take a cell for a formula.
// Some trim a cell first, so what counts is its first visible character.
func mayBeFormula(text []byte) bool {
	switch {
	case len(text) == 0, '0' <= text[0] && text[0] <= '9', 'A' <= text[0] && text[0] <= 'z':
		return false
	case text[0] == '\t', text[0] == '\r':
		return true
	case text[0] == '-' && text[len(text)-1] > ' ' && isNumber(text):
		return false
	}
	visible := bytes.TrimLeftFunc(text, func(r rune) bool { return unicode.IsSpace(r) || !unicode.IsGraphic(r) })
	first, _ := utf8.DecodeRune(visible)
	return strings.ContainsRune(formulaSigns, first)
}

// appendJSON keeps the type of a value that has one, unless JSON cannot say it, as with NaN.
func appendJSON(dst []byte, v value) []byte {
	switch v.role {
	case format.Null:
		return append(dst, "null"...)
	case format.Number, format.Boolean, format.Object, format.Array:
		if json.Valid(v.text) {
			return append(dst, v.text...)
		}
	default:
	}
	return appendJSONString(dst, v.text)
}

func appendJSONString(dst, text []byte) []byte {
	dst = append(dst, '"')
	for _, c := range text {
		switch {
		case c == '"', c == '\\':
			dst = append(dst, '\\', c)
		case c == '\n':
			dst = append(dst, `\n`...)
		case c == '\t':
			dst = append(dst, `\t`...)
		case c < ' ':
			dst = fmt.Appendf(dst, `\u%04x`, c)
		default:
			dst = append(dst, c)
		}
	}
	return append(dst, '"')
}
