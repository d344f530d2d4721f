package jsonpath

import (
	"fmt"
	"strings"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/json/label"
)

// Explain implements [format.Explainer]. It knows two mistakes: a key asked of the
// array that $ is, and a key that the document does not have.
func (x compiled) Explain(env format.Env) (hints []format.Hint, err error) {
	defer tree.Recover(&err)
	q, ok := x.syntax.(*query)
	if !ok || len(q.segments) == 0 {
		return nil, nil
	}
	e := newEvaluator(env)
	var top label.Label
	for file := range e.files.At(env.Node, formatName) {
		top = e.label(e.top(file.Root))
		break
	}
	if q.start == fromRoot && q.beginsWithName() && !q.segments[0].descends && kind(top) == label.Array {
		hint := format.Hint{Message: "$ is an array, which has no keys", Query: "$[*]" + x.source[1:]}
		if top.Type == label.Root {
			hint.Message = "the document has several top-level values, so $ is their array"
		}
		hints = append(hints, hint)
	}
	for _, segment := range q.segments {
		if s, ok := segment.selectors[0].(*name); ok && len(e.keyed) == 0 && len(e.labelsOf(s)) == 0 {
			hints = append(hints, format.Hint{Message: e.missing(s.key)})
		}
	}
	return hints, nil
}

func (m model) missing(key string) string {
	message := fmt.Sprintf(`the document has no key "%s"`, format.Excerpt(key))
	for a := range tree.Label(m.doc.Labels()) {
		if l := label.Parse(m.doc.Name(a)); l.Place == label.Named && strings.EqualFold(l.Key, key) {
			return fmt.Sprintf(`%s, but has "%s"`, message, format.Excerpt(l.Key))
		}
	}
	return message
}
