// Package xmltest makes XML documents together with plain pointer trees of
// them, against which the views are tested.
package xmltest

import (
	"fmt"
	"iter"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml"
	"github.com/copse/copse/internal/pack/packtest"
)

// A Node is a node of a document, named as in a blob.
type Node struct {
	Name     string
	Value    string // not empty for a leaf, and only for a leaf
	Parent   *Node
	Children []*Node // attributes first

	Preorder, Depth, Rank, Size int
}

// IsAttribute reports whether v is an attribute.
func (v *Node) IsAttribute() bool { return v.Name[0] == '@' }

// IsElement reports whether v is an element.
func (v *Node) IsElement() bool { return v.Value == "" && v.Parent != nil }

// Style returns the style that v's name should be drawn in.
func (v *Node) Style() format.Style {
	switch {
	case v.IsElement():
		return format.NameStyle
	case v.IsAttribute():
		return format.AttributeStyle
	}
	return format.NoteStyle
}

// Documents yields seeded random documents, each as a blob and as its nodes in
// preorder. They run from flat to deep, and their blobs have clusters of many
// sizes.
func Documents(t *testing.T, count, nodes int) iter.Seq2[format.Document, []*Node] {
	if runtime.GOOS == "js" {
		count /= 4
	}
	return func(yield func(format.Document, []*Node) bool) {
		for seed := range count {
			r := rand.New(rand.NewPCG(uint64(seed), 0))
			g := generator{Rand: r, descend: []float64{0.05, 0.2, 0.4, 0.6}[seed%4], left: 1 + r.IntN(nodes)}
			g.element(g.add(nil, "#document", ""))
			if !yield(packtest.Document(t, g.xml.String(), blob.Options{M: 1 << (seed % 7)}), g.nodes) {
				return
			}
		}
	}
}

// Reads counts the bytes that are read from a blob.
type Reads struct {
	*strings.Reader
	Bytes int
}

// ReadAt implements [io.ReaderAt].
func (r *Reads) ReadAt(p []byte, offset int64) (int, error) {
	n, err := r.Reader.ReadAt(p, offset)
	r.Bytes += n
	return n, err
}

// OpenCounting packs a document, and counts what is read after it is opened.
func OpenCounting(t *testing.T, text string) (format.Document, *Reads) {
	t.Helper()
	reads := &Reads{Reader: strings.NewReader(string(packtest.Bytes(t, text)))}
	doc, err := blob.Open(reads)
	if err != nil {
		t.Fatal(err)
	}
	reads.Bytes = 0
	return format.Document{Document: doc, Format: xml.Format{}}, reads
}

type generator struct {
	*rand.Rand
	descend float64 // the chance that an element has child elements
	left    int     // the children still to make
	nodes   []*Node
	xml     strings.Builder
}

var (
	values  = []string{"x", "two words", "12", "-3", "a,b", `"q"`, "l1\nl2", "é→𝄞", "<b>&", "=1+1", " @x"}
	escaper = strings.NewReplacer("&", "&amp;", "<", "&lt;", `"`, "&quot;", "\n", "&#10;")
)

func (g *generator) add(parent *Node, name, value string) *Node {
	v := &Node{Name: name, Value: value, Parent: parent, Preorder: len(g.nodes), Size: 1}
	if parent != nil {
		v.Depth, v.Rank = parent.Depth+1, len(parent.Children)
		parent.Children = append(parent.Children, v)
	}
	for above := parent; above != nil; above = above.Parent {
		above.Size++
	}
	g.nodes = append(g.nodes, v)
	return v
}

// name favours the first letters, so that the last are rare and come late.
func (g *generator) name() string { return string(rune('a' + g.IntN(1+g.IntN(6)))) }

func (g *generator) leaf(parent *Node, name, format string) {
	v := g.add(parent, name, values[g.IntN(len(values))])
	fmt.Fprintf(&g.xml, format, escaper.Replace(v.Value))
}

func (g *generator) element(parent *Node) {
	v := g.add(parent, g.name(), "")
	g.xml.WriteString("<" + v.Name)
	for _, i := range g.Perm(4)[:g.IntN(1+g.IntN(4))] {
		name := []string{"a", "id", "x", "y"}[i]
		g.leaf(v, "@"+name, " "+name+`="%s"`)
	}
	g.xml.WriteString(">")
	children := g.IntN(2)
	branches := v.Depth == 1 || g.Float64() < max(g.descend, 0.9-0.3*float64(v.Depth-1))
	if branches {
		children = g.IntN(8)
	}
	for afterText := false; g.left > 0 && (children > 0 || v.Depth == 1); children-- {
		g.left--
		switch kind := g.IntN(10); {
		case !afterText && (!branches || kind == 0):
			g.leaf(v, "#text", "%s")
		case kind == 1:
			g.add(v, "#comment", "note")
			g.xml.WriteString("<!--note-->")
		default:
			g.element(v)
		}
		afterText = v.Children[len(v.Children)-1].Name == "#text"
	}
	g.xml.WriteString("</" + v.Name + ">")
}
