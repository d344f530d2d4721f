package overview

import (
	"errors"
	"slices"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
)

// A Path is a distinct sequence of names that leads down from the top of an
// outline. An outline lists its paths in preorder, so each holds only its last
// name.
type Path struct {
	Name    string       `json:"name"`           // the title of a label
	Style   format.Style `json:"style"`          // of the name
	Text    bool         `json:"text,omitempty"` // its nodes are the nameless text of their parents
	Level   int          `json:"level"`          // from 0
	Count   int          `json:"count"`          // the nodes that have this path
	First   int          `json:"first"`          // the preorder number of the first of them
	Omitted int          `json:"omitted"`        // the nodes under them that no longer path accounts for
	Size    int          `json:"size"`           // they and all the nodes under them

	// AnyKeys are the levels, down to this one, at which the path stands for members of any key.
	AnyKeys []int `json:"anyKeys,omitempty"`
}

// OutlineOptions bound an outline. Every count in it is exact whatever is left
// out.
type OutlineOptions struct {
	Levels int // the most levels to list
	Width  int // the most paths to list directly under one path: the first met are kept
	Paths  int // the most paths in all: the deepest levels go, whole, until the rest fit

	// Progress, if set, is called now and then with the number of nodes counted.
	// It may call sofar for their outline, and may return an error to stop.
	Progress func(done, total int, sofar func() []Path) error
}

// progressEvery is the number of nodes between calls of Progress.
const progressEvery = 1 << 16

// Outline counts the nodes of a subtree by the titles on their paths, in one pass
// over its structure. It reads no values.
func Outline(doc format.Document, node int, o OutlineOptions) (paths []Path, err error) {
	defer tree.Recover(&err)
	t := doc.Tree()
	if o.Levels < 1 || o.Width < 1 || o.Paths < 1 {
		return nil, errors.New("an outline needs Levels, Width and Paths of at least 1")
	}
	top, err := doc.Select(node)
	if err != nil {
		return nil, err
	}
	total, levels := t.SubtreeSize(top), doc.Levels(top, node)
	trie := newTrie(doc, t.Label(top), node, o)
	sofar := func() []Path {
		paths := trie.root.appendPaths(nil, nil)
		for i, path := range paths {
			if path.Level <= 2 && doc.IsOnlyValue(t.Select(path.First)) {
				paths[i].Name = doc.TitleOf(t.Select(path.First))
			}
		}
		return paths
	}

	reported := 0
	for run := range t.Runs(node+1, node+total) {
		for i := range run.Len() {
			trie.add(run.First+i, levels.Next(run.Depth(i), run.Label(i)), run.Label(i))
		}
		if done := run.First + run.Len() - node; o.Progress != nil && done-reported >= progressEvery {
			reported = done
			if err := o.Progress(done, total, sofar); err != nil {
				return nil, err
			}
		}
	}
	return sofar(), nil
}

// A step is the end of one path in the trie.
type step struct {
	label    tree.Label  // of its first node
	role     format.Role // likewise
	title    string
	folded   bool // the keys of its objects are data
	level    int
	first    int
	count    int
	omitted  int
	parent   *step
	children []*step // in the order first met

	// Records repeat, so the path that came after this one last time is usually
	// the next again. Following it saves a map look-up for most nodes.
	followedBy *step
}

type edge struct {
	parent *step
	title  string
}

// A trie counts nodes by path, as they come in preorder.
type trie struct {
	doc      format.Document
	root     *step
	edges    map[edge]*step
	open     []*step // by level, the listed paths of the last node and its ancestors
	levels   int     // falls each time that the trie fills
	width    int
	maxPaths int
}

func newTrie(doc format.Document, label tree.Label, node int, o OutlineOptions) *trie {
	root := &step{label: label, role: doc.Label(label).Role, title: doc.Label(label).Title, first: node, count: 1}
	return &trie{
		doc: doc, root: root, edges: make(map[edge]*step), open: []*step{root},
		levels: o.Levels, width: o.Width, maxPaths: o.Paths,
	}
}

// add counts the next node.
func (t *trie) add(node, level int, label tree.Label) {
	last := t.open[len(t.open)-1]
	if level > len(t.open) { // its parent was left out
		last.omitted++
		return
	}
	t.open = t.open[:level]
	parent := t.open[level-1]
	s := last.followedBy
	if s == nil || s.parent != parent || s.label != label {
		if s = t.child(parent, label, node); s == nil {
			parent.omitted++
			return
		}
		last.followedBy = s
	}
	s.count++
	t.open = append(t.open, s)
	if len(t.edges) >= t.maxPaths {
		t.shrink()
	}
}

// child returns the path that extends parent by label, adding it if it is new.
// It returns nil if the path is not to be listed.
func (t *trie) child(parent *step, label tree.Label, node int) *step {
	if parent.level+1 >= t.levels {
		return nil
	}
	l := t.doc.Label(label)
	if parent.folded && l.Role != format.Attribute {
		l.Title = format.AnyKey
	}
	s := t.edges[edge{parent, l.Title}]
	if s != nil || len(parent.children) >= t.width {
		return s
	}
	s = &step{label: label, role: l.Role, title: l.Title, level: parent.level + 1, first: node, parent: parent}
	parent.children = append(parent.children, s)
	t.edges[edge{parent, l.Title}] = s
	if !parent.folded && l.Role != format.Attribute && t.keysAreData(parent, s) {
		return t.fold(parent)
	}
	return s
}

// shrink gives up the deepest level. Dropping levels, rather than refusing
// paths once full, keeps the shallow paths that only come late in a document.
func (t *trie) shrink() {
	t.levels = 0
	for _, s := range t.edges {
		t.levels = max(t.levels, s.level)
	}
	for e, s := range t.edges {
		s.followedBy = nil
		if s.level == t.levels {
			s.parent.omitted += s.count + s.omitted
			s.parent.children = nil
			delete(t.edges, e)
		}
	}
	t.root.followedBy = nil
	t.open = t.open[:min(len(t.open), t.levels)]
}

// appendPaths lists s and the paths under it. It recurses at most Levels deep.
func (s *step) appendPaths(paths []Path, anyKeys []int) []Path {
	at := len(paths)
	if s.level > 0 && s.title == format.AnyKey && s.parent.folded {
		anyKeys = append(slices.Clip(anyKeys), s.level)
	}
	paths = append(paths, Path{
		Name: s.title, Style: s.role.NameStyle(), Text: s.role == format.Text,
		Level: s.level, First: s.first, AnyKeys: anyKeys,
		Count: s.count, Omitted: s.omitted, Size: s.count + s.omitted,
	})
	for _, c := range s.children {
		next := len(paths)
		paths = c.appendPaths(paths, anyKeys)
		paths[at].Size += paths[next].Size
	}
	return paths
}
