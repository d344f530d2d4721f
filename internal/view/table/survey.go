package table

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/nodeset"
)

// A Census counts the nodes below some rows by their path. Those of a pass's
// parts add up to that of the whole, from which [Infer] makes columns.
type Census struct {
	Paths []Path `json:"paths"` // the first is the row's own, and each comes after its parent
	Cut   bool   `json:"cut,omitempty"`

	RowTitle string `json:"rowTitle"`
	Varied   bool   `json:"varied,omitempty"` // the rows have different names
}

// A Path is a step that extends another path, and counts of the nodes that it leads to.
type Path struct {
	Parent int           `json:"parent"`
	Step   format.Step   `json:"step"`
	Name   string        `json:"name"`
	Role   format.Role   `json:"role"`
	Origin format.Origin `json:"origin,omitempty"`

	Count   int  `json:"count"`
	Values  int  `json:"values,omitempty"`  // those that have a value or a text of their own
	Pairs   int  `json:"pairs,omitempty"`   // those that are counted under a Keyed step too
	Repeats bool `json:"repeats,omitempty"` // some of them share a parent
}

const (
	maxPaths = 1 << 16
	maxKeys  = 2000 // with more, the keys of pairs are taken for data
)

// The names by which pairs are known, in lower case.
var (
	keyAttributes   = []string{"k", "key", "name", "property"}
	valueAttributes = []string{"v", "val", "value", "content"}
	valueElements   = []string{"value", "string", "integer", "real", "true", "false", "date", "data", "array", "dict"}
)

const keyElement = "key"

// A pairing is the part that a title can play in a pair.
type pairing uint8

const (
	unpaired pairing = iota
	pairKey
	pairValue
)

func pairingOf(label format.Label) pairing {
	switch name := strings.ToLower(label.Name); {
	case label.Role == format.Attribute && slices.Contains(keyAttributes, name),
		label.Role == format.Element && label.Name == keyElement:
		return pairKey
	case label.Role == format.Attribute && slices.Contains(valueAttributes, name),
		label.Role == format.Element && slices.Contains(valueElements, label.Name):
		return pairValue
	}
	return unpaired
}

// A surveyor takes a census of records.
type surveyor struct {
	*loader
	Census
	root     place
	pairings []pairing
	visits   int // counts the containers visited, to tell them apart
}

// A place is a path as a surveyor finds it again.
type place struct {
	index  int
	depth  int
	named  map[int32]*place
	others map[format.Step]*place
	keys   int // how many Keyed steps share its title
	parent int // the visit in which it was last met

	// Records repeat, so the sibling that came after it last time is usually the next again.
	title int32
	next  *place
	first *place // likewise, its first child
}

func newSurveyor(doc format.Document) *surveyor {
	s := &surveyor{Census: Census{Paths: []Path{{Parent: -1}}}}
	s.loader = newLoader(doc, func(label format.Label) interest {
		switch {
		case label.Role.HasValue() && !label.Role.IsData():
			return skipped
		case pairingOf(label) == pairKey:
			return read
		}
		return passed
	})
	s.newKeys = true
	return s
}

// TakeCensus counts what lies below a part's share of some rows.
func TakeCensus(doc format.Document, rows nodeset.Spec, p Part) (Census, error) {
	if err := checkRows(doc, rows); err != nil {
		return Census{}, err
	}
	s := newSurveyor(doc)
	all := func(int) (bool, error) { return true, nil }
	err := p.overRows(doc, rows, all, func(batches iter.Seq[[]int]) error { return s.loadEach(batches, s.addRecord) })
	return s.Census, err
}

// Sample takes the census of a few rows, and of a large one only of its start.
// It reads each by a call of each, which may repeat the reading, as long as it does them all.
func Sample(doc format.Document, refs []Ref, each func(n int, read func(i int) error) error) (Census, error) {
	s := newSurveyor(doc)
	s.reach = screenReach
	if err := each(len(refs), func(i int) error { return s.load(refs[i].Node) }); err != nil {
		return Census{}, err
	}
	for _, ref := range refs {
		if err := s.load(ref.Node); err != nil {
			return Census{}, err
		}
		_ = s.addRecord()
	}
	return s.Census, nil
}

// addRecord never fails, but has the form of a visitor that can.
func (s *surveyor) addRecord() error {
	for _, label := range s.titles[len(s.pairings):] {
		s.pairings = append(s.pairings, pairingOf(label))
	}
	label := s.titles[s.fields[0].title]
	if row := &s.Paths[0]; row.Count == 0 {
		row.Name, row.Role, row.Origin, s.RowTitle = label.Name, label.Role, s.fields[0].origin, label.Title
	}
	s.Varied = s.Varied || label.Title != s.RowTitle && label.Name != "" || label.Title == format.AnyKey
	s.Cut = s.Cut || s.cut
	s.visit(&s.root, 0)
	return nil
}

// visit counts a field and all below it. It recurses at most maxSteps deep.
func (s *surveyor) visit(at *place, index int32) {
	f, path := &s.fields[index], &s.Paths[at.index]
	if path.Count++; f.hasText || f.role.HasValue() && f.role != format.Null {
		path.Values++
	}
	if f.end == index+1 {
		return
	}
	if at.depth == maxSteps {
		s.Cut = true
		return
	}
	s.visits++
	visit, guess := s.visits, &at.first
	for child, rank := index+1, 0; child < f.end; child, rank = s.fields[child].end, rank+1 {
		c := &s.fields[child]
		var next *place
		switch {
		case f.role == format.Array && index == 0: // a row that is an array has its columns by place
			next = s.step(at, format.Step{Kind: format.Item, Index: rank}, "", c)
		case f.role == format.Array:
			if at.first == nil {
				at.first = s.step(at, format.Step{Kind: format.Items}, "", c)
			}
			next = at.first
		case s.plays(child, format.Element, pairKey) && c.end == child+1 && c.end < f.end && s.plays(c.end, format.Element, pairValue):
			key := string(s.text(c))
			next = s.step(at, format.Step{Kind: format.After, Title: s.titles[c.title].Title, Key: key}, key, c)
			child = c.end
		default:
			if next = *guess; next == nil || next.title != c.title {
				next = s.namedStep(at, c)
			}
			if *guess = next; next != nil {
				guess = &next.next
				s.countPair(at, next, child)
			}
		}
		if next == nil {
			continue
		}
		if next.parent == visit {
			s.Paths[next.index].Repeats = true
		}
		next.parent = visit
		s.visit(next, child)
	}
}

func (s *surveyor) plays(index int32, role format.Role, part pairing) bool {
	f := &s.fields[index]
	return f.role == role && s.pairings[f.title] == part
}

// countPair counts an element under its key as well, if it is a pair: one that
// has only attributes and text, of which one is a key and another a value.
func (s *surveyor) countPair(parent, named *place, index int32) {
	f := &s.fields[index]
	if f.role != format.Element || named.keys > maxKeys {
		return
	}
	var key, value *field
	for i := index + 1; i < f.end; i++ {
		switch a := &s.fields[i]; {
		case a.role != format.Attribute:
			return
		case s.pairings[a.title] == pairKey:
			key = cmp.Or(key, a)
		case s.pairings[a.title] == pairValue:
			value = cmp.Or(value, a)
		}
	}
	if key == nil || value == nil && !f.hasText {
		return
	}
	step := format.Step{Kind: format.Keyed, Title: s.titles[f.title].Title, KeyTitle: s.titles[key.title].Title, Key: string(s.text(key))}
	keyed := s.step(parent, step, step.Key, f)
	if keyed == nil {
		return
	}
	path := &s.Paths[keyed.index]
	if path.Count++; path.Count == 1 {
		named.keys++
	}
	if f.hasText {
		path.Values++
	}
	s.Paths[named.index].Pairs++
	if value == nil {
		return
	}
	if at := s.namedStep(keyed, value); at != nil {
		s.Paths[at.index].Count++
		s.Paths[at.index].Values++
	}
}

// namedStep returns the place of a child that is known by its title, or nil if there is no room for it.
func (s *surveyor) namedStep(parent *place, f *field) *place {
	p := parent.named[f.title]
	if p == nil {
		label := s.titles[f.title]
		if p = s.newPlace(parent, format.Step{Title: label.Title}, label.Name, f); p == nil {
			return nil
		}
		if p.title = f.title; parent.named == nil {
			parent.named = map[int32]*place{}
		}
		parent.named[f.title] = p
	}
	return p
}

// step is namedStep for the other kinds of step.
func (s *surveyor) step(parent *place, step format.Step, name string, f *field) *place {
	p := parent.others[step]
	if p == nil {
		if p = s.newPlace(parent, step, name, f); p == nil {
			return nil
		}
		if parent.others == nil {
			parent.others = map[format.Step]*place{}
		}
		parent.others[step] = p
	}
	return p
}

func (s *surveyor) newPlace(parent *place, step format.Step, name string, f *field) *place {
	if len(s.Paths) == maxPaths {
		s.Cut = true
		return nil
	}
	p := &place{index: len(s.Paths), depth: parent.depth + 1, title: -1}
	s.Paths = append(s.Paths, Path{Parent: parent.index, Step: step, Name: name, Role: f.role, Origin: f.origin})
	return p
}
