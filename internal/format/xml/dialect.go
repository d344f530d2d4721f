package xml

import (
	"cmp"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml/sigil"
	"github.com/copse/copse/internal/format/xml/xpath/syntax"
	"github.com/copse/copse/internal/lazy"
)

const nextElement = "/following-sibling::*[1]"

// SpellRoute implements [format.Dialect].
func (Format) SpellRoute(r format.Route) string {
	var steps []string
	for range r.Up {
		steps = append(steps, "..")
	}
	for _, s := range r.Steps {
		if s.Title == "@xmlns" || strings.HasPrefix(s.Title, "@xmlns:") {
			return ""
		}
		steps = append(steps, spellStep(s))
	}
	path := strings.Join(steps, "/")
	if r.Key {
		return "name(" + path + ")"
	}
	return cmp.Or(path, ".")
}

func spellStep(s format.Step) string {
	switch s.Kind {
	case format.Keyed:
		return spellTitle(s.Title) + "[" + spellTitle(s.KeyTitle) + "=" + quote(s.Key) + "]"
	case format.After:
		return spellTitle(s.Title) + "[.=" + quote(s.Key) + "]" + nextElement
	case format.Items:
		return "node()"
	default:
		return spellTitle(s.Title)
	}
}

func spellTitle(title string) string {
	role, name := sigil.Classify(event.Name{Text: title, Valued: strings.IndexAny(title, "@#?") == 0})
	return string(appendTest(nil, role, name))
}

// routeStep matches what spellStep writes for plain names and keys. Its groups
// are the title, the title of a key and that key, and the key of an After step.
var routeStep = lazy.Regexp{Pattern: `^([^/\[]+)(?:\[(@[^=]+)=` + quotedKey + `\]|\[\.=` + quotedKey + `\]\Q` + nextElement + `\E)?(?:/|$)`}

const quotedKey = `('[^']*'|"[^"]*")`

// ParseRoute implements [format.Dialect].
func (Format) ParseRoute(expr string) (r format.Route, ok bool) {
	if expr == "." {
		return r, true
	}
	if strings.HasSuffix(expr, "/") {
		return r, false
	}
	isTitle := func(s string) bool { return syntax.IsName(strings.TrimPrefix(s, sigil.Attribute)) }
	unquote := func(s string) string { return s[1 : len(s)-1] }
	for ; strings.HasPrefix(expr, "../"); r.Up++ {
		expr = expr[len("../"):]
	}
	for expr != "" {
		m := routeStep.Get().FindStringSubmatch(expr)
		if m == nil || !isTitle(m[1]) {
			return r, false
		}
		s := format.Step{Title: m[1]}
		if m[3] != "" {
			s.Kind, s.KeyTitle, s.Key = format.Keyed, m[2], unquote(m[3])
		} else if m[4] != "" {
			s.Kind, s.Key = format.After, unquote(m[4])
		}
		if s.Kind != format.Named && (r.Up > 0 || !syntax.IsName(s.Title)) || s.Kind == format.Keyed && !isTitle(s.KeyTitle) {
			return r, false
		}
		r.Steps, expr = append(r.Steps, s), expr[len(m[0]):]
	}
	return r, true
}

// SpellSteps implements [format.Dialect].
func (Format) SpellSteps(path string, steps []format.Step) string {
	for _, s := range steps {
		path = strings.TrimSuffix(path, "/") + "/" + spellStep(s)
	}
	return path
}

// SpellCondition implements [format.Dialect].
func (f Format) SpellCondition(expr string, c format.Condition, negated bool) string {
	expr = cmp.Or(expr, ".")
	x, err := f.Compile(expr)
	if err != nil || x.Gives() == format.Values {
		return ""
	}
	_, isRoute := f.ParseRoute(expr)
	var condition string
	switch isOneComparison := c.Contains == "" && !c.Dates && len(c.OneOf)+len(c.Limits) <= 1; {
	case x.Gives() != format.Nodes:
		condition = spellTest("string("+expr+")", c)
	case expr == ".", isRoute && isOneComparison: // a comparison of nodes holds if it does for any
		condition = spellTest(expr, c)
	case isRoute:
		condition = expr + "[" + spellTest(".", c) + "]"
	default:
		condition = "(" + expr + ")[" + spellTest(".", c) + "]"
	}
	if negated {
		return "not(" + condition + ")"
	}
	return condition
}

var textOperators = map[string]string{">": "gt", ">=": "ge", "<": "lt", "<=": "le"}

func spellTest(value string, c format.Condition) string {
	var terms []string
	switch {
	case c.Contains != "":
		return "contains(lower-case(" + value + "), " + quote(c.Contains) + ")"
	case len(c.OneOf) > 0:
		for _, text := range c.OneOf {
			terms = append(terms, value+" = "+quote(text))
		}
		return strings.Join(terms, " or ")
	case c.Dates:
		terms = append(terms, "matches("+value+`, '^\d{4}-\d\d')`)
		for _, limit := range c.Limits {
			length, date := utf8.RuneCountInString(limit.Value), value
			if length > len("2006-01-02") {
				date = "translate(" + value + ", ' ', 'T')"
			}
			terms = append(terms, fmt.Sprintf("substring(%s, 1, %d) %s %s", date, length, textOperators[limit.Operator], quote(limit.Value)))
		}
	case len(c.Limits) > 0:
		for _, limit := range c.Limits {
			terms = append(terms, value+" "+limit.Operator+" "+limit.Value)
		}
	default:
		return value + " != ''"
	}
	return strings.Join(terms, " and ")
}

// SpellFilter implements [format.Dialect].
func (f Format) SpellFilter(query string, conditions []string) string {
	// A predicate binds to the last step, which is right only for a single path.
	if strings.Contains(query, "|") || strings.HasSuffix(query, ".") || strings.HasSuffix(query, "/") {
		query = "(" + query + ")"
	}
	for _, condition := range conditions {
		if x, err := f.Compile(condition); err == nil && x.Gives() == syntax.Number.String() {
			condition = "boolean(" + condition + ")" // or it would be a position
		}
		query += "[" + condition + "]"
	}
	return query
}

// Wrapper implements [format.Dialect].
func (Format) Wrapper() (before, between, after string) { return "<rows>\n", "\n", "\n</rows>\n" }
