package table

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/copse/copse/internal/format"
)

// A Survey is the columns that some rows have.
type Survey struct {
	Columns   []Found `json:"columns"`
	Rows      int     `json:"rows"`
	Partial   bool    `json:"partial,omitempty"`   // it comes from the first rows only
	Truncated bool    `json:"truncated,omitempty"` // some values have no column: there are too many, or they lie too deep
}

// A Found is an inferred column. Its name is as much of the end of its path as tells it from the others.
type Found struct {
	Column
	Style   format.Style `json:"style"`             // of the name
	Repeats string       `json:"repeats,omitempty"` // the deepest child on its path that repeats, for [Spec.Each]
	Filled  int          `json:"filled"`            // how many values it has in all rows
}

// MaxColumns is the most columns that are inferred. No spreadsheet takes more.
const MaxColumns = 1 << 14

// A twig is a path in the sum of several censuses.
type twig struct {
	Path
	children []*twig
}

// Infer makes a column of each path that has values, in the censuses of all parts of a pass.
func Infer(doc format.Document, parts ...Census) Survey {
	root, varied, cut := sum(parts)
	in := inference{doc: doc, Survey: Survey{Columns: []Found{}, Rows: root.Count, Truncated: cut}}
	if root.Count == 0 {
		return in.Survey
	}
	if doc.IsFolder() {
		in.addNote("file", "file()")
	}
	if varied {
		in.addNote("key", in.spell(root, format.Route{Key: true}))
		root.Name = ""
	}
	in.descend(root, nil, nil, "")
	nameColumns(in.Columns, in.names)
	return in.Survey
}

func sum(parts []Census) (root *twig, varied, cut bool) {
	type edge struct {
		parent *twig
		step   format.Step
	}
	twigs, title := map[edge]*twig{}, ""
	root = new(twig)
	for _, part := range parts {
		if len(part.Paths) == 0 || part.Paths[0].Count == 0 {
			continue
		}
		if root.Count == 0 {
			root.Name, root.Role, root.Origin, title = part.Paths[0].Name, part.Paths[0].Role, part.Paths[0].Origin, part.RowTitle
		}
		varied = varied || part.Varied || part.RowTitle != title && part.Paths[0].Name != ""
		cut = cut || part.Cut
		own := make([]*twig, len(part.Paths))
		for i, p := range part.Paths {
			t := root
			if i > 0 {
				e := edge{own[p.Parent], p.Step}
				if t = twigs[e]; t == nil {
					t = &twig{Path: Path{Step: p.Step, Name: p.Name, Role: p.Role, Origin: p.Origin}}
					twigs[e], e.parent.children = t, append(e.parent.children, t)
				}
			}
			t.Count, t.Values, t.Pairs, t.Repeats = t.Count+p.Count, t.Values+p.Values, t.Pairs+p.Pairs, t.Repeats || p.Repeats
			own[i] = t
		}
	}
	return root, varied, cut
}

type inference struct {
	doc format.Document
	Survey
	names [][]string // for each column, those along its path
}

// spell returns the expression for the route to a path, in the dialect of its nodes.
func (in *inference) spell(t *twig, r format.Route) string {
	return in.doc.Dialect(t.Origin).SpellRoute(r)
}

// addNote adds a column that tells where each row is.
func (in *inference) addNote(name, expr string) {
	in.Columns = append(in.Columns, Found{Column: Column{Expr: expr}, Style: format.NoteStyle, Filled: in.Rows})
	in.names = append(in.names, []string{name})
}

// descend adds the columns of a path, and then those below it.
func (in *inference) descend(t *twig, steps []format.Step, names []string, repeats string) {
	if t.Repeats {
		repeats = in.spell(t, format.Route{Steps: steps})
	}
	if len(t.children) == 0 && t.Pairs == 0 || t.Values > 0 {
		in.add(t, steps, names, repeats)
	}
	for _, child := range arrange(t.children) {
		names := slices.Clip(names)
		switch step := child.Step; {
		case t.Step.Kind == format.Keyed && t.Values == 0, step.Kind == format.Items: // the name is that of the parent
		case step.Kind == format.Item:
			names = append(names, strconv.Itoa(step.Index))
		case step.Kind == format.Keyed:
			names = append(names, step.Title, step.Key)
		default:
			names = append(names, child.Name)
		}
		in.descend(child, append(slices.Clip(steps), child.Step), names, repeats)
	}
}

func (in *inference) add(t *twig, steps []format.Step, names []string, repeats string) {
	expr := in.spell(t, format.Route{Steps: steps})
	if len(names) == 0 {
		names = []string{cmp.Or(t.Name, "value")}
	}
	switch {
	case expr == "":
	case len(in.Columns) == MaxColumns:
		in.Truncated = true
	default:
		in.Columns = append(in.Columns, Found{Column{Expr: expr}, t.Role.NameStyle(), repeats, t.Values})
		in.names = append(in.names, names)
	}
}

// arrange puts attributes first, and decides which elements are pairs. Each key
// of those gets a path, right after their own, which keeps only what no key covers.
func arrange(children []*twig) (arranged []*twig) {
	keyed := map[string][]*twig{}
	for _, t := range children {
		switch {
		case t.Step.Kind == format.Keyed:
			keyed[t.Step.Title] = append(keyed[t.Step.Title], t)
		case t.Step.Kind == format.Named && t.Role == format.Attribute:
			arranged = append(arranged, t)
		}
	}
	for _, t := range children {
		switch keys := keyed[t.Step.Title]; {
		case t.Step.Kind == format.Keyed, t.Step.Kind == format.Named && t.Role == format.Attribute:
		case t.Step.Kind != format.Named || !arePairs(t, keys):
			arranged = append(arranged, t)
		default:
			arranged = append(append(arranged, withoutPairs(t, keys)), keys...)
		}
	}
	return arranged
}

// arePairs reports whether most nodes of a path are pairs, with few enough keys.
// An element that has a name and a text is no pair unless it repeats.
func arePairs(t *twig, keys []*twig) bool {
	return 2*t.Pairs > t.Count && len(keys) <= maxKeys && (t.Repeats || len(keys[0].children) > 0)
}

// withoutPairs returns a path less the values that the paths of its keys have.
func withoutPairs(t *twig, keys []*twig) *twig {
	rest := &twig{Path: t.Path}
	covered := map[string]int{} // by the title of an attribute
	for _, key := range keys {
		rest.Values -= key.Values
		covered[key.Step.KeyTitle] += key.Count
		for _, value := range key.children {
			covered[value.Step.Title] += value.Count
		}
	}
	for _, child := range t.children {
		if covered[child.Step.Title] < child.Count {
			rest.children = append(rest.children, child)
		}
	}
	return rest
}

// nameColumns lengthens equal names, from their ends, until they differ. Of those
// that are equal, the one with the shortest path keeps its name if it has no more.
func nameColumns(columns []Found, paths [][]string) {
	pending := make([]int, len(columns))
	for i := range pending {
		pending[i] = i
	}
	taken := map[string]bool{}
	for length := 1; len(pending) > 0; length++ {
		sharing := map[string]int{}
		for _, i := range pending {
			columns[i].Name = joinNames(paths[i][max(len(paths[i])-length, 0):]...)
			sharing[columns[i].Name]++
		}
		pending = slices.DeleteFunc(pending, func(i int) bool {
			c := &columns[i]
			if length < len(paths[i]) && (sharing[c.Name] > 1 || taken[c.Name]) {
				return false
			}
			for taken[c.Name] { // as an attribute and an element can be, which have one name
				c.Name = "./" + c.Name
			}
			taken[c.Name] = true
			return true
		})
	}
}

func joinNames(names ...string) string { return strings.TrimPrefix(strings.Join(names, "/"), "/") }
