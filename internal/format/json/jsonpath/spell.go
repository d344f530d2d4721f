package jsonpath

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format/json/label"
)

// A step is how a node's parent knows it.
type step struct {
	isMember bool
	key      string
	index    int
}

// step returns the step to v, unless v is its parent's value in all but number:
// the only top-level value, or a part of a member.
func (m model) step(v tree.Node) (step, bool) {
	switch m.label(v).Place {
	case label.OfKeyed:
		return step{}, false
	case label.Item:
		parent, _ := m.t.Parent(v)
		return step{index: m.t.ChildRank(v) - hidden(m.label(parent))}, !m.isRoot(parent) || v != m.top(parent)
	default:
		return step{isMember: true, key: m.key(v)}, true
	}
}

// repeat returns which of the members with its key v is, from 1, or 0 if it is the only one.
func (m model) repeat(v tree.Node, key string) int {
	parent, _ := m.t.Parent(v)
	labels, before, all := m.labels(label.Named, key), 0, 0
	for _, a := range labels {
		all += m.t.LabeledDegree(parent, a)
	}
	if all < 2 {
		return 0
	}
	for _, a := range labels {
		before += m.t.LabeledChildRank(v, a)
	}
	return before + 1
}

// AppendStep appends the segment that leads from v's parent to v and to no other node.
func AppendStep(dst []byte, doc *blob.Document, v tree.Node) []byte {
	m := newModel(doc)
	s, ok := m.step(v)
	switch {
	case !ok:
		return dst
	case !s.isMember:
		return appendIndex(dst, s.index)
	}
	if n := m.repeat(v, s.key); n > 0 {
		return fmt.Appendf(appendQuoted(append(dst, '['), s.key, '\''), "#%d]", n)
	}
	return AppendKey(dst, s.key)
}

// AppendKey appends the segment that selects the members with a key.
func AppendKey(dst []byte, key string) []byte {
	if isIdentifier(key) {
		return append(append(dst, '.'), key...)
	}
	return append(appendQuoted(append(dst, '['), key, '\''), ']')
}

// JQ returns v's path for jq. That of a record among several is for jq --slurp.
func JQ(doc *blob.Document, v tree.Node) string {
	var path []byte
	for _, s := range newModel(doc).steps(v) {
		switch {
		case !s.isMember:
			path = appendIndex(path, s.index)
		case isIdentifier(s.key):
			path = append(append(path, '.'), s.key...)
		default:
			path = append(appendQuoted(append(path, '['), s.key, '"'), ']')
		}
	}
	return "." + strings.TrimPrefix(string(path), ".")
}

// Pointer returns v's JSON Pointer (RFC 6901).
func Pointer(doc *blob.Document, v tree.Node) string {
	var path []byte
	for _, s := range newModel(doc).steps(v) {
		if path = append(path, '/'); s.isMember {
			path = append(path, strings.ReplaceAll(strings.ReplaceAll(s.key, "~", "~0"), "/", "~1")...)
		} else {
			path = strconv.AppendInt(path, int64(s.index), 10)
		}
	}
	return string(path)
}

func (m model) steps(v tree.Node) (steps []step) {
	for ; !m.isRoot(v); v, _ = m.t.Parent(v) {
		if s, ok := m.step(v); ok {
			steps = append(steps, s)
		}
	}
	slices.Reverse(steps)
	return steps
}

func appendIndex(dst []byte, i int) []byte {
	return append(strconv.AppendInt(append(dst, '['), int64(i), 10), ']')
}

// isIdentifier reports whether both JSONPath and jq take a key after a dot.
func isIdentifier(key string) bool {
	for i := range len(key) {
		if !isNameByte(key[i]) || key[i] >= utf8.RuneSelf {
			return false
		}
	}
	return key != "" && !isDigit(key[0])
}

// appendQuoted also escapes what a terminal would act on.
func appendQuoted(dst []byte, key string, quote rune) []byte {
	dst = append(dst, byte(quote))
	for _, c := range key {
		switch i := strings.IndexRune("\b\f\n\r\t", c); {
		case c == quote || c == '\\':
			dst = append(dst, '\\', byte(c))
		case i >= 0:
			dst = append(dst, '\\', "bfnrt"[i])
		case unicode.IsControl(c) || c >= utf8.RuneSelf && unicode.In(c, unicode.Bidi_Control, unicode.Zl, unicode.Zp):
			dst = fmt.Appendf(dst, `\u%04x`, c)
		default:
			dst = utf8.AppendRune(dst, c)
		}
	}
	return append(dst, byte(quote))
}
