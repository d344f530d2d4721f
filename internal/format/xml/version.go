package xml

import (
	"bytes"
	"encoding/binary"
	"errors"
	"slices"
	"unicode/utf8"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml/tokenizer"
	"github.com/copse/copse/internal/format/xml/xmlchar"
)

var errFound = errors.New("found")

// needsVersion11 reports whether the file of the nodes [from, to) has what only XML 1.1 can say. A
// blob does not keep the version, but only in 1.1 is a control character read with no warning.
func needsVersion11(doc *blob.Document, from, to int) (bool, error) {
	if mayBeWarned(doc.Report(), tokenizer.ControlCharacter, from, to) {
		return false, nil
	}
	check := func(text []byte) error {
		if indexControl(text) >= 0 {
			return errFound
		}
		return nil
	}
	var err error
	if from == 0 {
		err = doc.FindValues(from, to, func(_ int, values []byte) ([]int, error) { return nil, check(values) }, func(*blob.Item) error { return nil })
	} else { // its blocks have the values of other files too
		err = format.WalkAlone(doc, from, func(item *blob.Item) error { return check(item.Text) })
	}
	switch {
	case errors.Is(err, errFound):
		return true, nil
	case errors.Is(err, blob.ErrChecksum), errors.Is(err, blob.ErrCorrupt):
		return false, nil // the writer meets the damage again, once it has saved what comes before
	}
	return false, err
}

// mayBeWarned reports whether a warning of some kind is about the nodes [from, to), or may be for all that is listed.
func mayBeWarned(report event.Report, kind string, from, to int) bool {
	unlisted := report.Counts[kind]
	for _, w := range report.Warnings {
		if w.Kind == kind && w.Node >= from {
			return w.Node < to
		} else if w.Kind == kind {
			unlisted--
		}
	}
	return unlisted > 0
}

// indexControl returns the index of the first control character that is not
// white space, or -1. It passes eight bytes at a time if none is below a space.
func indexControl(text []byte) int {
	const ones, highs = 0x0101010101010101, 0x8080808080808080
	for i := 0; i < len(text); i += 8 {
		word := text[i:min(i+8, len(text))]
		if len(word) == 8 {
			if x := binary.LittleEndian.Uint64(word); (x-ones*' ')&^x&highs == 0 {
				continue
			}
		}
		if j := slices.IndexFunc(word, func(c byte) bool { return c < ' ' && !xmlchar.IsSpace(rune(c)) }); j >= 0 {
			return i + j
		}
	}
	return -1
}

// cutAtRestricted cuts text round the first character that XML 1.0 takes as it
// is, but 1.1 forbids or reads as a line end. If there is none, c is 0.
func cutAtRestricted(text []byte) (before []byte, c rune, after []byte) {
	i := bytes.IndexFunc(text, func(c rune) bool { return 0x7F <= c && c <= 0x9F || c == '\u2028' })
	if i < 0 {
		return text, 0, nil
	}
	c, size := utf8.DecodeRune(text[i:])
	return text[:i], c, text[i+size:]
}
