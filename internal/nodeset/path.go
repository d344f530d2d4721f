package nodeset

import (
	"fmt"
	"slices"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
)

// A path is the nodes that a sequence of titles leads to. One pass over the
// structure finds them, and reads no values.
type path struct {
	doc      format.Document
	from, to int          // the nodes among which it is sought, all below the one at which it starts
	top      tree.Node    // that one
	steps    []tree.Label // a label with each title, from below it
	anyKeys  []int        // as in Spec
	progress func(done, total int)
}

func pathTo(doc format.Document, within int, example tree.Node, anyKeys []int, progress func(done, total int)) (Set, error) {
	t := doc.Tree()
	top, err := doc.Select(within)
	if err != nil {
		return nil, err
	}
	if t.LCA(top, example) != top {
		return nil, fmt.Errorf("node %d is not below node %d", t.Preorder(example), within)
	}
	if top == example {
		return single(within), nil
	}
	p := path{doc: doc, from: within + 1, to: within + t.SubtreeSize(top), top: top, anyKeys: anyKeys, progress: progress}
	p.steps = make([]tree.Label, doc.Level(top, example))
	for i, v := len(p.steps)-1, example; i >= 0; i-- {
		p.steps[i] = t.Label(v)
		v, _ = t.Parent(v)
	}
	return p, nil
}

func (p path) Each(visit func(node int) error) (err error) {
	defer tree.Recover(&err)
	if p.from >= p.to {
		return nil
	}
	matched := p.matchedAbove(p.from) // how many steps the last node and its ancestors follow
	levels := p.doc.Levels(p.top, p.from)
	for run := range p.doc.Tree().Runs(p.from, p.to) {
		for i := range run.Len() {
			step := levels.Next(run.Depth(i), run.Label(i)) - 1
			if step > matched || step == len(p.steps) {
				continue
			}
			if matched = step; !p.follows(step, run.Label(i)) {
				continue
			}
			if matched++; matched < len(p.steps) {
				continue
			}
			if err := visit(run.First + i); err != nil {
				return err
			}
		}
		if p.progress != nil {
			p.progress(run.First+run.Len()-p.from, p.to-p.from)
		}
	}
	return nil
}

// matchedAbove returns how many steps the ancestors of a node follow.
func (p path) matchedAbove(node int) (matched int) {
	t := p.doc.Tree()
	v := t.Select(node)
	for up := p.doc.Level(p.top, v) - 1; up > 0 && matched < len(p.steps); up-- {
		if ancestor, _ := t.LevelAncestor(v, up); !p.follows(matched, t.Label(ancestor)) {
			break
		}
		matched++
	}
	return matched
}

func (p path) follows(step int, label tree.Label) bool {
	if slices.Contains(p.anyKeys, step+1) {
		return p.doc.Label(label).Role != format.Attribute
	}
	return label == p.steps[step] || p.doc.Label(label).Title == p.doc.Label(p.steps[step]).Title
}
