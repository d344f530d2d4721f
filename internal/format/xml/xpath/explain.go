package xpath

import (
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml/sigil"
	"github.com/copse/copse/internal/format/xml/xpath/syntax"
	"github.com/copse/copse/internal/lazy"
)

// maxSuspects bounds the names and the comparisons that are looked into: an expression may have thousands.
const maxSuspects = 32

// A diagnosis gathers the likely mistakes in an expression, and the edits that mend them.
type diagnosis struct {
	*evaluator
	source   string
	messages []string
	edits    []edit // in the order of the source
}

type edit struct {
	syntax.Span
	text string
}

// Explain implements [format.Explainer]. Every hint has the expression with all the mistakes mended.
func (x expr) Explain(env format.Env) (hints []format.Hint, err error) {
	err = run(env, func(e *evaluator, f focus) {
		d := &diagnosis{evaluator: e, source: x.Source}
		d.checkStart(x.Query, f)
		for _, name := range x.Names[:min(len(x.Names), maxSuspects)] {
			d.checkName(name)
		}
		for _, ordering := range x.Orderings[:min(len(x.Orderings), maxSuspects)] {
			d.checkOrdering(ordering)
		}
		mended := d.mended()
		for _, message := range d.messages {
			hints = append(hints, format.Hint{Message: message, Query: mended})
		}
	})
	return hints, err
}

func (d *diagnosis) report(message string, edits ...edit) {
	if !slices.Contains(d.messages, message) {
		d.messages = append(d.messages, message)
	}
	for _, e := range edits {
		i := len(d.edits)
		for d.edits = append(d.edits, e); i > 0 && d.edits[i-1].From > e.From; i-- {
			d.edits[i-1], d.edits[i] = e, d.edits[i-1]
		}
	}
}

func (d *diagnosis) mended() string {
	var b strings.Builder
	done := 0
	for _, e := range d.edits {
		if e.From >= done {
			b.WriteString(d.source[done:e.From] + e.text)
			done = e.To
		}
	}
	return b.String() + d.source[done:]
}

// checkStart notices a path such as book[1] or /book, when the books lie deeper.
func (d *diagnosis) checkStart(q *syntax.Query, f focus) {
	if len(q.Names) == 0 || q.Names[0].Axis != syntax.Child && q.Names[0].Axis != syntax.Attribute {
		return
	}
	name, slashes := q.Names[0], "//"
	label, before := labelOf(name.Axis, name.Name), strings.TrimSuffix(d.source[:name.From], sigil.Attribute)
	switch start := strings.Trim(before, syntax.Whitespace); {
	case start == "/":
		f.node = 0
	case start != "":
		return
	case f.node != 0:
		slashes = ".//"
	}
	if twins := d.twins(name); !d.labelTest(label).single && len(twins) > 0 {
		label = twins[0]
	}
	t := d.labelTest(label)
	children := flatten(d.contexts(f.node), func(node int) iter.Seq[int] { return d.children(node, t) })
	if _, isChild := first(children); t.single && !isChild {
		d.report(fmt.Sprintf("the path stops short of %s, which lies deeper; %s looks at every depth", format.Excerpt(label), slashes),
			edit{syntax.Span{To: len(before)}, slashes})
	}
}

// checkName notices a name that the document spells otherwise.
func (d *diagnosis) checkName(name syntax.NameTest) {
	const most = 3
	label, span := labelOf(name.Axis, name.Name), name.Span
	twins := d.twins(name)
	if d.labelTest(label).single || len(twins) == 0 {
		return
	}
	mend := twins[0]
	if name.Axis == syntax.Attribute && strings.HasSuffix(d.source[:span.From], sigil.Attribute) {
		span.From--
	} else if strings.HasSuffix(d.source[:span.From], "::") {
		mend = strings.TrimPrefix(mend, sigil.Attribute)
	}
	twins = twins[:min(len(twins), most)]
	for i, twin := range twins {
		twins[i] = format.Excerpt(twin).String()
	}
	d.report(fmt.Sprintf("the document has no %s, but it has %s", format.Excerpt(label), strings.Join(twins, " and ")), edit{span, mend})
}

func labelOf(axis syntax.Axis, name string) string {
	if axis == syntax.Attribute {
		return sigil.Attribute + name
	}
	return name
}

// twins returns the labels that differ from a name in prefix or case. After
// those come the attributes that an element was mistaken for, or the reverse.
func (d *diagnosis) twins(test syntax.NameTest) []string {
	var alike, others []string
	for label := range tree.Label(d.doc.Labels()) {
		kind, name := classify(d.doc.Name(label))
		switch {
		case kind&(Element|Attribute) == 0, !strings.EqualFold(localPart(name), localPart(test.Name)), !syntax.IsName(name):
		case (kind == Attribute) == (test.Axis == syntax.Attribute):
			alike = append(alike, d.doc.Name(label).Text)
		default:
			others = append(others, d.doc.Name(label).Text)
		}
	}
	return append(alike, others...)
}

// checkOrdering notices text, most often a date, that is compared as a number.
func (d *diagnosis) checkOrdering(o syntax.Ordering) {
	var op string
	for name, general := range generalOps {
		if general == o.Op {
			op = name
		}
	}
	right := d.source[o.RightSpan.From:o.RightSpan.To]
	text, found := d.nonNumber(o.Right)
	if !found {
		text, found = d.nonNumber(o.Left)
	}
	if !found {
		return
	}
	from := len(strings.TrimRight(d.source[:o.OpSpan.From], syntax.Whitespace))
	edits := []edit{{syntax.Span{From: from, To: o.RightSpan.From}, " " + op + " "}}
	if strings.Trim(right, "0123456789-") == "" { // a year, or a date that lacks its quotes
		edits = append(edits, edit{o.RightSpan, `"` + right + `"`})
	}
	d.report(fmt.Sprintf(`%s compares numbers, and "%s" is not one; %s compares text, which puts such dates in order`,
		o.Op, format.Excerpt(text), op), edits...)
}

// nonNumber returns the text of an operand, if it is a literal that is no number,
// or ends in a name whose first value in the document is a date.
func (d *diagnosis) nonNumber(x syntax.Expr) (string, bool) {
	const enough = 64
	switch x := x.(type) {
	case syntax.Literal:
		return string(x), math.IsNaN(parseNumber(string(x)))
	case syntax.Path:
		if last := x.Steps[len(x.Steps)-1]; last.Test.Kind == syntax.Name {
			if node, ok := first(d.between(0, d.tree.Len(), d.labelTest(labelOf(last.Axis, last.Test.Name)))); ok {
				text := strings.Trim(d.prefix(node, enough), syntax.Whitespace)
				return text, date.Get().MatchString(text)
			}
		}
	}
	return "", false
}

var date = lazy.Regexp{Pattern: `^\d{4}[-/]\d\d`}
