package format

import (
	"cmp"
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/copse/copse/internal/lazy"
)

// Dotted is the [Dialect] of formats that consist of objects and arrays. It
// spells as JSONPath does, as in @.user.tags[*]. A route may go beyond JSONPath in
// two ways: each ^ after the @ climbs to a parent, and then ~ stands for its key.
type Dotted struct{}

const dottedName = `[A-Za-z_][A-Za-z0-9_]*`

var (
	isDottedName = lazy.Regexp{Pattern: `^` + dottedName + `$`}
	dottedStep   = lazy.Regexp{Pattern: `^(?:\.(` + dottedName + `)|\[(\*|0|[1-9][0-9]{0,8}|"(?:[^"\\]|\\.)*")\])`}
)

// SpellRoute implements [Dialect].
func (d Dotted) SpellRoute(r Route) string {
	start := "@" + strings.Repeat("^", r.Up)
	if r.Key {
		return start + "~"
	}
	return d.SpellSteps(start, r.Steps)
}

// SpellSteps implements [Dialect].
func (Dotted) SpellSteps(path string, steps []Step) string {
	text := []byte(path)
	for _, s := range steps {
		switch {
		case s.Kind == Items:
			text = append(text, "[*]"...)
		case s.Kind == Item:
			text = fmt.Appendf(text, "[%d]", s.Index)
		case isDottedName.Get().MatchString(s.Title):
			text = append(text, "."+s.Title...)
		default:
			text = append(text, "["+dottedString(s.Title)+"]"...)
		}
	}
	return string(text)
}

func dottedString(s string) string {
	var quoted strings.Builder
	encoder := json.NewEncoder(&quoted)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(s) // a string always can be
	return strings.TrimSuffix(quoted.String(), "\n")
}

// ParseRoute implements [Dialect].
func (Dotted) ParseRoute(expr string) (r Route, ok bool) {
	if expr, ok = strings.CutPrefix(expr, "@"); !ok {
		return r, false
	}
	rest := strings.TrimLeft(expr, "^")
	if r.Up, r.Key = len(expr)-len(rest), rest == "~"; r.Key {
		return r, true
	}
	for rest != "" {
		m := dottedStep.Get().FindStringSubmatch(rest)
		if m == nil {
			return r, false
		}
		s := Step{Title: m[1]}
		if index, err := strconv.Atoi(m[2]); err == nil {
			s = Step{Kind: Item, Index: index}
		} else if m[2] == "*" {
			s.Kind = Items
		} else if m[2] != "" && json.Unmarshal([]byte(m[2]), &s.Title) != nil {
			return r, false
		}
		if r.Up > 0 && s.Kind != Named {
			return r, false
		}
		r.Steps, rest = append(r.Steps, s), rest[len(m[0]):]
	}
	return r, true
}

// SpellCondition implements [Dialect]. JSONPath compares only a single value, so
// each step to all items becomes a filter of its own.
func (d Dotted) SpellCondition(expr string, c Condition, negated bool) string {
	r, ok := d.ParseRoute(cmp.Or(expr, "@"))
	if !ok || r.Up > 0 || r.Key {
		return ""
	}
	var opening, closing string
	for {
		i := slices.IndexFunc(r.Steps, func(s Step) bool { return s.Kind == Items })
		if i < 0 {
			break
		}
		opening, closing = opening+d.SpellSteps("@", r.Steps[:i])+"[?", closing+"]"
		r.Steps = r.Steps[i+1:]
	}
	condition := opening + dottedTest(d.SpellRoute(r), c) + closing
	if negated {
		return "!(" + condition + ")"
	}
	return condition
}

func dottedTest(value string, c Condition) string {
	var terms []string
	switch {
	case c.Contains != "":
		return "search(" + value + ", " + dottedString(anyCase(c.Contains)) + ")"
	case len(c.OneOf) > 0:
		for _, text := range c.OneOf {
			terms = append(terms, value+" == "+dottedString(text))
			if text == "true" || text == "false" || json.Valid([]byte(text)) && strings.Trim(text, "0123456789+-.eE") == "" {
				terms = append(terms, value+" == "+text)
			}
		}
		return strings.Join(terms, " || ")
	case len(c.Limits) > 0:
		for _, limit := range c.Limits {
			if c.Dates {
				if limit.Operator == ">" || limit.Operator == "<=" {
					limit.Value += "~" // which comes after all that a date can go on with
				}
				limit.Value = dottedString(limit.Value)
			}
			terms = append(terms, value+" "+limit.Operator+" "+limit.Value)
		}
		return strings.Join(terms, " && ")
	}
	return fmt.Sprintf(`%s && %[1]s != "" && %[1]s != null`, value)
}

// anyCase returns a pattern for some text. JSONPath's patterns have no flag for case.
func anyCase(lower string) string {
	var pattern strings.Builder
	for _, r := range lower {
		switch letter, upper := string(r), strings.ToUpper(string(r)); {
		case upper != letter:
			pattern.WriteString("[" + upper + letter + "]")
		case r == '$':
			pattern.WriteString("[$]")
		default:
			pattern.WriteString(regexp.QuoteMeta(letter))
		}
	}
	return pattern.String()
}

// SpellFilter implements [Dialect]. A filter of JSONPath chooses among children,
// so it can only take the place of a step to all of them.
func (Dotted) SpellFilter(query string, conditions []string) string {
	parents, ok := strings.CutSuffix(query, "[*]")
	if !ok {
		return ""
	}
	if len(conditions) == 1 {
		return parents + "[?" + conditions[0] + "]"
	}
	return parents + "[?(" + strings.Join(conditions, ") && (") + ")]"
}

// Wrapper implements [Dialect].
func (Dotted) Wrapper() (before, between, after string) { return "[\n", ",\n", "\n]\n" }
