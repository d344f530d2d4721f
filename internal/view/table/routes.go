package table

import (
	"bytes"
	"slices"

	"github.com/copse/copse/internal/format"
)

// A value is one line of a cell.
type value struct {
	text  []byte
	role  format.Role // of the node that it comes from; Text if an expression computed it
	field int32       // that node, if it is in the record
}

// A branch is where some steps lead from a row. The routes of a table form a
// tree of branches, which one walk of a record follows.
type branch struct {
	sources []*source // whose routes end here

	named map[int32]*branch // by title
	items *branch
	item  map[int]*branch

	// These belong to the branch of a Named step, and go on from the same children.
	keyed []keyedBranches
	after map[string]*branch
}

type keyedBranches struct {
	title int32 // of the attribute
	byKey map[string]*branch
}

// A router fills sources with the values that their routes lead to.
type router struct {
	*loader
	root      branch
	interests map[string]interest // by title
	floor     interest            // in any container or item, as a step that has no title needs
	written   bytes.Buffer        // the values of objects and arrays
}

func newRouter(doc format.Document) *router {
	r := &router{interests: map[string]interest{}}
	r.loader = newLoader(doc, r.interestIn)
	return r
}

func (r *router) interestIn(label format.Label) interest {
	switch {
	case label.Role.HasValue() && !label.Role.IsData():
		return skipped
	case label.Role == format.Attribute:
		return r.interests[label.Title]
	}
	return max(r.interests[label.Title], r.floor)
}

// add makes the router fill s. Unless withText is set, only the nodes are wanted.
func (r *router) add(s *source, withText bool) {
	b, steps := &r.root, s.route.Steps
	r.self = r.self || len(steps) == 0
	for i, step := range steps {
		need := passed
		if withText && i == len(steps)-1 {
			need = read
		}
		b = r.extend(b, step, need)
	}
	b.sources = append(b.sources, s)
}

// extend returns the branch that a step leads to from b.
func (r *router) extend(b *branch, step format.Step, need interest) *branch {
	switch step.Kind {
	case format.Items:
		if r.floor = max(r.floor, need); b.items == nil {
			b.items = new(branch)
		}
		return b.items
	case format.Item:
		r.floor = max(r.floor, need)
		return branchAt(&b.item, step.Index)
	case format.After:
		r.floor = max(r.floor, need)
		return branchAt(&branchAt(&b.named, r.want(step.Title, read)).after, step.Key)
	case format.Keyed:
		b = branchAt(&b.named, r.want(step.Title, need))
		title := r.want(step.KeyTitle, read)
		i := slices.IndexFunc(b.keyed, func(k keyedBranches) bool { return k.title == title })
		if i < 0 {
			i, b.keyed = len(b.keyed), append(b.keyed, keyedBranches{title: title})
		}
		return branchAt(&b.keyed[i].byKey, step.Key)
	default:
		return branchAt(&b.named, r.want(step.Title, need))
	}
}

func (r *router) want(title string, need interest) int32 {
	r.interests[title] = max(r.interests[title], need)
	return r.title(format.Label{Title: title})
}

func branchAt[K comparable](branches *map[K]*branch, key K) *branch {
	if *branches == nil {
		*branches = map[K]*branch{}
	}
	if (*branches)[key] == nil {
		(*branches)[key] = new(branch)
	}
	return (*branches)[key]
}

// follow gives the sources of b and of the branches below it their values, from
// a field that b leads to. It recurses no deeper than the longest route.
func (r *router) follow(b *branch, at int32) error {
	f := &r.fields[at]
	for _, s := range b.sources {
		v, err := r.valueOf(at, s.nodesOnly)
		if err != nil {
			return err
		}
		s.values = append(s.values, v)
	}
	if b.named == nil && b.items == nil && b.item == nil {
		return nil
	}
	for child, rank := at+1, 0; child < f.end; child, rank = r.fields[child].end, rank+1 {
		var next [2]*branch
		if f.role == format.Array {
			next = [2]*branch{b.items, b.item[rank]}
		} else {
			next = [2]*branch{b.items, b.named[r.fields[child].title]}
		}
		for _, b := range next {
			if b == nil {
				continue
			}
			if err := r.followPairs(b, child, f.end); err != nil {
				return err
			}
		}
	}
	return nil
}

// followPairs is follow for a child, which may be a key or have one. Its siblings stop at end.
func (r *router) followPairs(b *branch, at, end int32) error {
	f := &r.fields[at]
	for _, k := range b.keyed {
		for i := at + 1; i < f.end && r.fields[i].role == format.Attribute; i++ {
			if r.fields[i].title != k.title {
				continue
			}
			if keyed := k.byKey[string(r.text(&r.fields[i]))]; keyed != nil {
				if err := r.follow(keyed, at); err != nil {
					return err
				}
			}
		}
	}
	if b.after != nil && f.end < end {
		if after := b.after[string(r.text(f))]; after != nil {
			if err := r.follow(after, f.end); err != nil {
				return err
			}
			r.nameTruths(after, f.end)
		}
	}
	return r.follow(b, at)
}

// nameTruths gives a value to an empty element that a property list uses for true or false.
func (r *router) nameTruths(b *branch, at int32) {
	for _, s := range b.sources {
		if v := &s.values[len(s.values)-1]; len(v.text) == 0 {
			if name := r.titles[r.fields[at].title].Title; name == "true" || name == "false" {
				v.text = []byte(name)
			}
		}
	}
}

func (r *router) valueOf(at int32, nodeOnly bool) (v value, err error) {
	f := &r.fields[at]
	v = value{role: f.role, field: at}
	switch {
	case nodeOnly, f.role == format.Null:
	case f.role == format.Element, f.role.HasValue():
		v.text = r.text(f)
	default:
		start := r.written.Len()
		err = stopped(r.doc.WriteValue(roomWriter{r}, f.node))
		v.text = r.written.Bytes()[start:]
	}
	return v, err
}

// A roomWriter adds to a router's written values, and cuts the record if they outgrow it.
type roomWriter struct{ *router }

func (w roomWriter) Write(p []byte) (int, error) {
	if w.written.Len() > w.room {
		w.cut = true
		return 0, errStop
	}
	return w.written.Write(p)
}
