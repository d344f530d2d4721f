package jsonpath

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/json/label"
)

var errEnough = errors.New("enough")

// Complete finishes the key after the last dot of an expression's start, as
// format.Completer describes. It minds no case. It offers the keys of the first
// objects that the path before the dot selects or, if those have none that fits, any.
func Complete(doc *blob.Document, before string, limit int) (start int, words []string) {
	start = len(before)
	for start > 0 && (isNameByte(before[start-1]) || before[start-1] == '-') {
		start--
	}
	lead, typed := before[:start], strings.ToLower(before[start:])
	parents, ok := strings.CutSuffix(lead, ".")
	if !ok || !expectsName(lead) {
		return start, nil
	}
	keys := map[string]bool{}
	offer := func(key string) {
		if len(key) >= len(typed) && strings.ToLower(key[:len(typed)]) == typed {
			keys[key] = true
		}
	}
	if !offerKeysAt(doc, parents, offer) || len(keys) == 0 && typed != "" {
		for a := range tree.Label(doc.Labels()) {
			if l := label.Parse(doc.Name(a)); l.Place == label.Named {
				offer(l.Key)
			}
		}
	}
	if len(keys) == 1 && keys[before[start:]] && isIdentifier(before[start:]) {
		return start, nil
	}
	words = slices.Sorted(maps.Keys(keys))
	words = words[:min(len(words), limit)]
	return spellKeys(parents, words), words
}

// spellKeys turns keys into what follows a path and its dot, and returns where they go.
func spellKeys(parents string, keys []string) (start int) {
	// A key in brackets takes the place of a single dot, and so then must the others.
	keepsDot := parents == "" || strings.HasSuffix(parents, ".") || !slices.ContainsFunc(keys, func(key string) bool { return !isIdentifier(key) })
	for i, key := range keys {
		if keys[i] = string(AppendKey(nil, key)); keepsDot {
			keys[i] = strings.TrimPrefix(keys[i], ".")
		}
	}
	if keepsDot {
		return len(parents) + len(".")
	}
	return len(parents)
}

// expectsName reports whether a name may follow the start of an expression, as
// it may not in a string or a number. The parser is the judge.
func expectsName(lead string) bool {
	p := &parser{source: lead + "name"}
	p.expression()
	return p.err == nil || p.failedAt == len(p.source)
}

// How much is looked at for keys, since that is done as the user types.
const (
	sampledMembers = 5000
	sampledPolls   = 8
)

// offerKeysAt offers the first keys of the objects that a path selects. It reports whether it is one.
func offerKeysAt(doc *blob.Document, path string, offer func(key string)) (isPath bool) {
	// In a filter, @ is each child of what comes before.
	if filter := strings.LastIndex(path, "[?"); filter > strings.LastIndex(path, "]") {
		if current := strings.LastIndexAny(path, "@$"); current > filter && path[current] == '@' {
			path = path[:filter] + "[*]" + path[current+1:]
		} else if current > filter {
			path = path[current:]
		}
	}
	x, err := parse(cmp.Or(path, "."))
	q, isPath := x.(*query)
	if err != nil || !isPath {
		return false
	}
	defer tree.Recover(&err) // what was found until then will do
	polls, members := 0, 0
	e := newEvaluator(format.Env{Doc: doc, Poll: func(int) error {
		if polls++; polls > sampledPolls {
			return errEnough
		}
		return nil
	}})
	e.run(q, e.t.Root(), (*evaluator).listed, func(v tree.Node) bool {
		if members++; e.label(v).Type == label.Object {
			e.all(v, func(member tree.Node) bool {
				offer(e.key(member))
				members++
				return members < sampledMembers
			})
		}
		return members < sampledMembers
	})
	return true
}
