package table

import (
	"bytes"
	"encoding/binary"
	"time"
)

// Rows are sorted, and ranges tested, by keys whose order as bytes is that of
// their values. A key begins with its class, and none is the start of another.
const (
	numberClass byte = iota + 1
	textClass
	emptyClass
)

// appendKey appends the sort key of a cell's text.
func appendKey(key, text []byte, descending bool) []byte {
	if len(text) == 0 {
		return append(key, emptyClass)
	}
	start := len(key)
	key, isNumber := appendNumberKey(append(key, numberClass), text)
	if !isNumber {
		key = appendTextKey(append(key[:start], textClass), text)
	}
	if descending {
		invert(key[start+1:])
	}
	return key
}

// appendTextKey ends text with a 0, and so escapes 0 and 1 within it.
func appendTextKey(key, text []byte) []byte {
	if bytes.IndexByte(text, 0) < 0 && bytes.IndexByte(text, 1) < 0 {
		return append(append(key, text...), 0)
	}
	for _, c := range text {
		if c <= 1 {
			key = append(key, 1, c+1)
		} else {
			key = append(key, c)
		}
	}
	return append(key, 0)
}

func invert(key []byte) {
	for i := range key {
		key[i] = ^key[i]
	}
}

// maxExponent bounds the powers of ten of what counts as a number.
const maxExponent = 30_000

// appendNumberKey appends the key of a decimal number, and reports whether text
// is one. The key is its sign, its power of ten and its digits: a float would
// confuse long identifiers that differ in their last digits.
func appendNumberKey(key, text []byte) (_ []byte, ok bool) {
	const negative, zero, positive = 1, 2, 3
	negated, text := cutSign(bytes.TrimSpace(text))
	whole, text := cutDigits(text)
	var fraction []byte
	if len(text) > 0 && text[0] == '.' {
		fraction, text = cutDigits(text[1:])
	}
	exponent, ok := parseExponent(text)
	if !ok || len(whole)+len(fraction) == 0 || len(whole)+len(fraction) > 2000 {
		return key, false
	}
	for len(whole) > 0 && whole[0] == '0' {
		whole = whole[1:]
	}
	for exponent += len(whole); len(whole) == 0 && len(fraction) > 0 && fraction[0] == '0'; exponent-- {
		fraction = fraction[1:]
	}
	if len(whole)+len(fraction) == 0 {
		return append(key, zero), true
	}
	start := len(key)
	key = binary.BigEndian.AppendUint16(append(key, positive), uint16(exponent+1<<15))
	for key = append(append(key, whole...), fraction...); key[len(key)-1] == '0'; {
		key = key[:len(key)-1]
	}
	if key = append(key, 0); negated {
		key[start] = negative
		invert(key[start+1:])
	}
	return key, true
}

func cutSign(text []byte) (negative bool, rest []byte) {
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		return text[0] == '-', text[1:]
	}
	return false, text
}

func cutDigits(text []byte) (digits, rest []byte) {
	n := 0
	for n < len(text) && text[n]-'0' <= 9 {
		n++
	}
	return text[:n], text[n:]
}

// parseExponent reads what may follow a number's digits.
func parseExponent(text []byte) (exponent int, ok bool) {
	if len(text) == 0 || text[0]|0x20 != 'e' {
		return 0, len(text) == 0
	}
	negative, text := cutSign(text[1:])
	digits, rest := cutDigits(text)
	for _, c := range digits {
		if exponent = exponent*10 + int(c-'0'); exponent > maxExponent {
			return 0, false
		}
	}
	if negative {
		exponent = -exponent
	}
	return exponent, len(digits) > 0 && len(rest) == 0
}

func isNumber(text []byte) bool {
	var key [32]byte
	_, ok := appendNumberKey(key[:0], text)
	return ok
}

// dateLayout is the longest date that counts. Dates are taken as they are
// written: what follows, such as a time zone, does not move them.
const (
	dateLayout = "2006-01-02T15:04:05"
	monthSize  = len("2006-01")
	daySize    = len("2006-01-02")
)

// isDate reports whether text begins with a year and a month, as ISO 8601 writes them.
func isDate(text []byte) bool {
	if len(text) < monthSize || text[4] != '-' {
		return false
	}
	year, _ := cutDigits(text)
	month, _ := cutDigits(text[5:])
	return len(year) == 4 && len(month) == 2
}

// appendDate appends a date in the form whose order as bytes is its order in time.
func appendDate(dst, date []byte) []byte {
	start := len(dst)
	if dst = append(dst, date...); len(date) > daySize && date[daySize] == ' ' {
		dst[start+daySize] = 'T'
	}
	return dst
}

// parseDate returns the time at which a date begins.
func parseDate(text []byte) (time.Time, bool) {
	if !isDate(text) {
		return time.Time{}, false
	}
	date := string(appendDate(nil, text))
	for _, size := range []int{len(dateLayout), len("2006-01-02T15:04"), daySize, monthSize} {
		if size <= len(date) && (size > monthSize || size == len(date)) {
			if t, err := time.Parse(dateLayout[:size], date[:size]); err == nil {
				return t, true
			}
		}
	}
	return time.Time{}, false
}
