package table

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/nodeset"
	"github.com/copse/copse/internal/query"
)

// A Recipe says how to get a table's rows outside the Table view. What cannot be said is empty.
type Recipe struct {
	Query   string `json:"query,omitempty"`   // for the nodes that have rows, in document order
	Command string `json:"command,omitempty"` // for a POSIX shell
}

// Recipe returns the recipe of the table, whose document is in a file of the given name.
func (t *Table) Recipe(file string) (r Recipe, err error) {
	defer tree.Recover(&err)
	rows, err := rowsQuery(t.doc, t.spec.Rows)
	if err != nil {
		return r, err
	}
	return Recipe{t.query(rows), t.command(file, rows)}, nil
}

// rowsQuery returns an expression for a set, or "".
func rowsQuery(doc format.Document, rows nodeset.Spec) (string, error) {
	t := doc.Tree()
	v, top := t.Select(rows.Node), rows.Within
	switch parent, hasParent := t.Parent(v); {
	case rows.Kind == nodeset.Hits && rows.Query.Expression && rows.Query.Within == 0:
		return rows.Query.Text, nil
	case rows.Kind == nodeset.Hits:
		return "", nil
	case rows.Kind == nodeset.Children:
		step := format.Step{Title: rows.Title}
		if rows.Title == "" || holdsItems(doc, v) {
			step = format.Step{Kind: format.Items}
		}
		if doc.IsFolder() && doc.LabelOf(v).Origin == 0 { // no language selects files
			return "", nil
		}
		if last, ok := t.LastChild(v); ok && doc.IsOnlyValue(last) {
			return query.Path(doc, t.Preorder(last))
		}
		return spellFrom(doc, rows.Node, doc.LabelOf(v).Origin, []format.Step{step})
	case rows.Kind == nodeset.Single || !hasParent:
		return query.Path(doc, rows.Node)
	case rows.Kind == nodeset.Siblings:
		top = t.Preorder(parent)
	}
	label := doc.LabelOf(v)
	if doc.IsFolder() && label.Origin == 0 || label.Role == format.File {
		return "", nil
	}
	return spellFrom(doc, top, label.Origin, stepsTo(doc, top, v, rows.AnyKeys))
}

// spellFrom returns a query for where some steps lead from a node. From a folder they start at every file.
func spellFrom(doc format.Document, node int, origin format.Origin, steps []format.Step) (string, error) {
	path, err := query.Path(doc, node)
	switch root, role := doc.FormatOf(origin).Terms().RootPath, doc.LabelOf(doc.Tree().Select(node)).Role; role {
	case format.Root:
		path = root
	case format.Folder:
		path = strings.TrimSuffix(path, "/") + ":" + root
	case format.File:
		path += root
	default:
	}
	return doc.Dialect(origin).SpellSteps(path, steps), err
}

// stepsTo returns the steps from an ancestor to v, and to all nodes that have the same path of titles.
// They start no higher than v's file. anyKeys is as in [nodeset.Spec].
func stepsTo(doc format.Document, top int, v tree.Node, anyKeys []int) (steps []format.Step) {
	t := doc.Tree()
	for level := doc.Level(t.Select(top), v); level > 0 && !doc.LabelOf(v).Role.IsEntry(); level-- {
		parent, _ := t.Parent(v)
		if label := doc.LabelOf(v); !holdsItems(doc, parent) && label.Title != format.AnyKey && !slices.Contains(anyKeys, level) {
			steps = append(steps, format.Step{Title: stepLabel(label).Title})
		} else if !doc.IsOnlyValue(v) {
			steps = append(steps, format.Step{Kind: format.Items})
		}
		v = parent
	}
	slices.Reverse(steps)
	return steps
}

// holdsItems reports whether v's children are known by their places.
func holdsItems(doc format.Document, v tree.Node) bool {
	label := doc.LabelOf(v)
	_, isDotted := doc.Dialect(label.Origin).(format.Dotted)
	return label.Role == format.Array || label.Role.IsRoot() && isDotted
}

func (t *Table) query(rows string) string {
	language, _, _ := format.CompileInAny(t.doc.Formats(), rows)
	dialect := format.DialectOf(language)
	conditions := slices.Clone(t.spec.Where)
	for i, f := range t.filters {
		// The filters on one repeating child must hold together, and nothing here says so.
		if f.source.inEach || f.orEmpty && !f.ifEmpty {
			return ""
		}
		conditions = append(conditions, dialect.SpellCondition(t.spec.Filters[i].Expr, f.Condition, f.ifEmpty))
	}
	if rows == "" || slices.Contains(conditions, "") {
		return ""
	}
	if len(conditions) > 0 {
		rows = dialect.SpellFilter(rows, conditions)
	}
	if _, err := t.doc.Format.Compile(rows); err != nil {
		return ""
	}
	return rows
}

// A commandLine is the words of a command, quoted.
type commandLine []string

// add appends a flag and its value, which may begin with a dash only after an equals sign.
func (c *commandLine) add(flag, value string) {
	if strings.HasPrefix(value, "-") {
		*c = append(*c, flag+"="+shellQuote(value))
	} else {
		*c = append(*c, flag, shellQuote(value))
	}
}

func (t *Table) command(file, rows string) string {
	if strings.HasPrefix(file, "-") {
		file = "./" + file
	}
	c := commandLine{"copse", "table", shellQuote(file)}
	if rows != "" {
		c = append(c, shellQuote(rows))
	} else if !c.addSearch(t.spec.Rows.Query) {
		return ""
	}
	if t.doc.IsFolder() && strings.Contains(file, ".") && !strings.HasSuffix(file, ".copse") { // it may be a zip
		c = append(c, "--all")
	}
	for _, column := range t.spec.Columns {
		c.add("--column", escapeName(column.Name)+"="+column.Expr)
	}
	if t.spec.Each != "" {
		c.add("--each", t.spec.Each)
	}
	equated := map[string]bool{}
	for _, f := range t.spec.Filters {
		if f.Test == Equals {
			if equated[f.Expr] { // the command would take either, where the table needs both
				return ""
			}
			equated[f.Expr] = true
		}
		c.addFilter(t.nameOf(f.Expr), f)
	}
	for _, expr := range t.spec.Where {
		c.add("--where", expr)
	}
	for _, key := range t.spec.Sort {
		name := t.nameOf(key.Expr)
		if key.Descending {
			name = "-" + name
		} else if strings.IndexAny(name, "+-") == 0 {
			name = "+" + name
		}
		c.add("--sort", name)
	}
	if command := strings.Join(c, " "); !strings.Contains(command, `\x00`) { // no argument can hold a NUL
		return command
	}
	return ""
}

func (c *commandLine) addSearch(q *query.Spec) bool {
	if q == nil || q.Expression || q.Within != 0 || len(q.Fields) > 0 {
		return false
	}
	c.add("--text", q.Text)
	if q.MatchCase {
		*c = append(*c, "--match-case")
	}
	if q.IgnoreAccents {
		*c = append(*c, "--ignore-accents")
	}
	if q.Regexp {
		*c = append(*c, "--regexp")
	}
	return true
}

func (c *commandLine) addFilter(name string, f Filter) {
	pair := func(value string) string { return escapeName(name) + "=" + value }
	switch f.Test {
	case Empty, Filled:
		c.add("--"+string(f.Test), name)
	case Range:
		low, high := "..", ""
		if f.MinOpen && f.Min != "" {
			low = "<.."
		}
		if f.MaxOpen && f.Max != "" {
			high = "<"
		}
		c.add("--range", pair(f.Min+low+high+f.Max))
	default:
		for _, value := range f.Values {
			c.add("--"+string(f.Test), pair(value))
		}
	}
}

// nameOf returns what the command calls an expression: the name of its column or, if none has it alone, itself.
func (t *Table) nameOf(expr string) string {
	for _, c := range t.spec.Columns {
		if c.Expr != expr {
			continue
		}
		if named, _ := Lookup(t.spec.Columns, c.Name); named == c {
			return c.Name
		}
	}
	return ":" + expr
}

// Lookup returns the column that a command means by a name: the first that has
// that name or else that expression. After a colon comes any expression.
func Lookup(columns []Column, name string) (Column, bool) {
	if expr, ok := strings.CutPrefix(name, ":"); ok {
		return Column{expr, expr}, true
	}
	i := slices.IndexFunc(columns, func(c Column) bool { return c.Name == name })
	if i < 0 {
		i = slices.IndexFunc(columns, func(c Column) bool { return c.Expr == name })
	}
	if i < 0 {
		return Column{}, false
	}
	return columns[i], true
}

var escapeName = strings.NewReplacer(`\`, `\\`, "=", `\=`).Replace

// CutName splits NAME=VALUE. In the name a backslash escapes an equals sign or a backslash.
func CutName(s string) (name, value string, ok bool) {
	var unescaped []byte
	for i := 0; i < len(s); i++ {
		if s[i] == '=' {
			return string(unescaped), s[i+1:], true
		}
		if strings.HasPrefix(s[i:], `\=`) || strings.HasPrefix(s[i:], `\\`) {
			i++
		}
		unescaped = append(unescaped, s[i])
	}
	return s, "", false
}

// shellQuote makes one word of any text. What a terminal would act on, or
// would not show, is written as escapes, so that pasting runs just what is seen.
func shellQuote(s string) string {
	const plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./:@,="
	switch {
	case s != "" && s[0] != '=' && strings.Trim(s, plain) == "":
		return s
	case strings.ContainsFunc(s, func(r rune) bool { return !unicode.IsPrint(r) }):
		var quoted []byte
		for _, r := range s {
			if unicode.IsPrint(r) && !strings.ContainsRune(`'\!`, r) {
				quoted = append(quoted, string(r)...)
				continue
			}
			for _, c := range []byte(string(r)) {
				quoted = fmt.Appendf(quoted, `\x%02x`, c)
			}
		}
		return "$'" + string(quoted) + "'"
	case strings.Contains(s, "'") && !strings.ContainsAny(s, "\"$`\\!"):
		return `"` + s + `"`
	}
	return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'"
}
