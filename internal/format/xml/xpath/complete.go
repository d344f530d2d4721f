package xpath

import (
	"slices"
	"strings"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format/xml/sigil"
	"github.com/copse/copse/internal/format/xml/xpath/syntax"
)

// Complete finishes the name at the end of an expression's start, as
// format.Completer describes. It minds neither case nor a missing prefix.
func Complete(doc *blob.Document, before string, limit int) (start int, words []string) {
	typed := syntax.TrailingName(before)
	start = len(before) - len(typed)
	lead := before[:start]
	if !expectsName(lead) || typed == "" && strings.TrimRight(lead, "/@[") == lead {
		return start, nil
	}
	wanted := Element
	if strings.HasSuffix(lead, sigil.Attribute) || strings.HasSuffix(lead, "attribute::") {
		wanted = Attribute
	}
	begins := func(name string) bool { return len(name) >= len(typed) && strings.EqualFold(name[:len(typed)], typed) }
	var byLocalName []string
	for label := range tree.Label(doc.Labels()) {
		switch kind, name := classify(doc.Name(label)); {
		case kind != wanted || !syntax.IsName(name):
		case strings.HasSuffix(lead, "*:"):
			if begins(localPart(name)) {
				words = append(words, localPart(name))
			}
		case begins(name):
			words = append(words, name)
		case begins(localPart(name)):
			byLocalName = append(byLocalName, name)
		}
	}
	slices.Sort(words)
	slices.Sort(byLocalName)
	words = append(slices.Compact(words), byLocalName...)
	for _, function := range syntax.Functions() {
		if wanted == Element && typed != "" && begins(function) && strings.TrimRight(lead, "/:") == lead {
			words = append(words, function+"(")
		}
	}
	if len(words) == 1 && words[0] == typed {
		return start, nil
	}
	return start, words[:min(len(words), limit)]
}

// expectsName reports whether a name may follow the start of an expression, as
// it may not in a string or where an operator is due. The parser is the judge.
func expectsName(lead string) bool {
	const name = "name"
	_, fault := syntax.Parse(lead + name)
	return fault == nil || fault.Offset == len(lead+name)
}
