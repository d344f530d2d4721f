package format

// A Route leads from a node to others by titles alone. Most columns of a table
// are routes, and one pass over a row follows them all at once.
type Route struct {
	Up    int // levels to climb before the steps, which must then all be Named
	Steps []Step
	Key   bool // what is wanted is not the value of the node reached, but its name or its place; there are no steps
}

// A Step leads from a node to some of its children.
type Step struct {
	Kind  StepKind `json:"kind,omitempty"`
	Title string   `json:"title,omitempty"`
	Index int      `json:"index,omitempty"`

	KeyTitle string `json:"keyTitle,omitempty"`
	Key      string `json:"key,omitempty"`
}

// A StepKind says which children a [Step] takes.
type StepKind uint8

// The kinds.
const (
	Named StepKind = iota // those with Title
	Keyed                 // those with Title whose attribute KeyTitle has the value Key
	After                 // the element after each that has Title and the text Key
	Items                 // all items of an array
	Item                  // the item of an array at Index, from 0
)

// A Condition is a test of one value. Its zero value passes any that is not empty.
type Condition struct {
	Contains string   // in lower case, and matched in any
	OneOf    []string // if not empty, the value is one of these
	Limits   []Limit
	Dates    bool // the limits are dates, with which as much of the value is compared as they have
}

// A Limit is one end of a range.
type Limit struct {
	Operator string // ">", ">=", "<" or "<="
	Value    string
}

// A Dialect writes the parts of a table in a format's own syntax.
type Dialect interface {
	// SpellRoute returns an expression for a route from a row, or "" if the route
	// leads to nothing that the format's users would call data.
	SpellRoute(Route) string

	// ParseRoute undoes SpellRoute. It may decline any expression that the format can compile.
	ParseRoute(expr string) (Route, bool)

	// SpellSteps returns a query for where some steps lead from the nodes of a path.
	SpellSteps(path string, steps []Step) string

	// SpellCondition returns an expression that holds at a row if any value of
	// expr passes c or, if negated, if none does. It returns "" if it knows none.
	SpellCondition(expr string, c Condition, negated bool) string

	// SpellFilter returns a query for the nodes of another at which all of some
	// expressions hold, or "" if it knows none.
	SpellFilter(query string, conditions []string) string

	// Wrapper returns what goes before, between and after subtrees to make one document of them.
	Wrapper() (before, between, after string)
}

// DialectOf returns a format's own dialect or, if it is none, [Dotted].
func DialectOf(f Showing) Dialect {
	if own, ok := f.(Dialect); ok {
		return own
	}
	return Dotted{}
}

// Dialect returns the dialect for the nodes whose labels have an origin.
func (d Document) Dialect(o Origin) Dialect { return DialectOf(d.FormatOf(o)) }
