// Package xmlnode answers small questions about one node of an XML document,
// for the views that describe nodes.
package xmlnode

import (
	"fmt"
	"sort"
	"strings"
	"unicode/utf8"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
)

// Text is the name of a text node.
const Text = "#text"

// Select returns the node with a preorder number that came from outside.
func Select(t *tree.Tree, node int) (tree.Node, error) {
	if node < 0 || node >= t.Len() {
		return tree.Node{}, fmt.Errorf("there is no node %d: the last is %d", node, t.Len()-1)
	}
	return t.Select(node), nil
}

// IsAttribute reports whether nodes with this name are attributes.
func IsAttribute(name event.Name) bool {
	return name.Valued && strings.HasPrefix(name.Text, "@")
}

// Attributes returns the number of v's attributes. They are its first children,
// so it searches outwards from v, and reads no further than twice their extent.
func Attributes(doc *blob.Document, v tree.Node) int {
	t := doc.Tree()
	return Gallop(t.Degree(v), func(rank int) bool {
		child, _ := t.Child(v, rank)
		return !IsAttribute(doc.Name(t.Label(child)))
	})
}

// Gallop is [sort.Search] for an answer that is expected near 0.
func Gallop(n int, f func(int) bool) int {
	from, to := 0, 0
	for to < n && !f(to) {
		from, to = to+1, 2*to+1
	}
	return from + sort.Search(min(to, n)-from, func(i int) bool { return f(from + i) })
}

// Head returns the whole characters in the first limit bytes of text.
func Head(text []byte, limit int) []byte {
	if len(text) <= limit {
		return text
	}
	for limit > 0 && !utf8.RuneStart(text[limit]) {
		limit--
	}
	return text[:limit]
}
