package tree

import (
	"errors"
	"fmt"
	"math"

	"github.com/copse/copse/core/cluster"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree/internal/dictionary"
)

// maxClusters keeps the position of a parenthesis within 31 bits. With the
// default m it allows some 100 billion nodes.
const maxClusters = 1 << 30

// A Builder makes a Tree from its nodes in preorder, in one pass.
//
// It never holds the tree. It keeps 12 to 25 bytes for each cluster, the pending
// nodes under each open node, and a bounded part of the dictionary.
type Builder struct {
	options    Options
	cutter     *cluster.Cutter
	dictionary *dictionary.Writer
	namer      *namer
	tallier    tallier
	outline    outline
	pages      [][]byte // unless they go to Options.WritePage
	err        error
}

// NewBuilder returns a Builder, or an error if an option is out of range.
func NewBuilder(o Options) (*Builder, error) { return newBuilder(o, dictionary.DefaultLimits) }

func newBuilder(o Options, limits dictionary.Limits) (*Builder, error) {
	o, err := o.normalized()
	if err != nil {
		return nil, err
	}
	b := &Builder{options: o, namer: newNamer(o)}
	writePage := o.WritePage
	if writePage == nil {
		writePage = func(page []byte) error { b.pages = append(b.pages, page); return nil }
	}
	b.cutter, b.dictionary = cluster.NewCutter(o.M, b.add), dictionary.NewWriter(o.M, limits, writePage)
	return b, nil
}

// Open begins a node. Its children follow, and then Close.
func (b *Builder) Open(a Label) { b.cutter.Open(b.checked(a)) }

// Leaf adds a node without children.
func (b *Builder) Leaf(a Label) { b.cutter.Leaf(b.checked(a)) }

// Close ends the innermost open node.
func (b *Builder) Close() { b.cutter.Close() }

// Feed applies the Open, Leaf and Close events of a batch, and passes over the
// others. It returns the first error so far, which Tree and Skeleton return too.
func (b *Builder) Feed(events []event.Event) error {
	if b.err == nil {
		b.cutter.Feed(events)
	}
	return b.err
}

func (b *Builder) checked(a Label) Label {
	if a > event.MaxLabel && b.err == nil {
		b.err = fmt.Errorf("tree: label %d is more than the limit of %d", a, event.MaxLabel)
	}
	return a
}

func (b *Builder) add(c *cluster.Cluster) {
	switch {
	case b.err != nil:
	case b.outline.clusters.len == maxClusters:
		b.err = fmt.Errorf("tree: more than %d clusters; use a larger m", maxClusters)
	case len(c.Path) > math.MaxUint32:
		b.err = fmt.Errorf("tree: more than %d levels", math.MaxUint32)
	default:
		b.namer.add(b.dictionary.Add(c), c.Path)
		b.tallier.add(c, b.outline.clusters.len)
		b.outline.add(c)
		b.err = b.dictionary.Err()
	}
}

// Tree ends the building and returns the tree, all in memory. It is for a
// Builder without Options.WritePage.
func (b *Builder) Tree() (*Tree, error) {
	if b.options.WritePage != nil {
		return nil, errors.New("tree: the pages went to WritePage; use Skeleton and Load")
	}
	skeleton, err := b.Skeleton()
	if err != nil {
		return nil, err
	}
	pages := b.pages
	return Load(skeleton, func(i int) ([]byte, error) { return pages[i], nil })
}

// Skeleton ends the building, writes the last pages, and returns all of the
// tree but its pages, for Load. The same nodes and options give the same bytes.
func (b *Builder) Skeleton() ([]byte, error) {
	if b.err == nil {
		b.err = b.cutter.Finish()
	}
	if b.err != nil {
		return nil, b.err
	}
	b.err = errors.New("tree: the Builder has already finished")

	t := &Tree{options: b.options, height: b.cutter.Height(), tallies: b.tallier.finish()}
	var err error
	if t.directory, err = b.dictionary.Finish(); err != nil {
		return nil, err
	}
	postorder, err := b.outline.layOut(t)
	if err != nil {
		return nil, err
	}
	b.outline = outline{} // The skeleton can have its memory.
	t.names = b.namer.finish(&t.clusters, postorder, t.size)
	return t.skeleton(), nil
}
