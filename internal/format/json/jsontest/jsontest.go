// Package jsontest makes JSON documents for tests.
package jsontest

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/json"
	"github.com/copse/copse/internal/inplace/inplacetest"
	"github.com/copse/copse/internal/pack"
)

// LongKey is long enough to be stored as a value, as the keys past the budget are.
var LongKey = strings.Repeat("k", 1025)

// Document returns the document of text, whatever that looks like. Its clusters are small.
func Document(t testing.TB, text string) format.Document {
	t.Helper()
	var file pack.Memory
	events := json.Format{}.NewReader(source{strings.NewReader(text)}, format.ReadOptions{})
	if _, err := blob.WriteWith(&file, events, blob.Options{Format: "json", M: 4}, inplacetest.Encoder); err != nil {
		t.Fatalf("packing %.200q: %v", text, err)
	}
	doc, err := blob.Open(&file)
	if err != nil {
		t.Fatal(err)
	}
	return format.Document{Document: doc, Format: json.Format{}}
}

type source struct{ *strings.Reader }

func (source) TranscodedFrom() string { return "" }

var (
	keys   = []string{"a", "b", "c", `\u0061`, "", "é", "a rather long key", `x.y['z']`, "@id", "#text", "*", `\n\"\\`, "~/", "0"}
	spaces = []string{"", "", "", " ", " ", "\n          ", "\r\n\t"}
	leaves = []string{
		"0", "1", "1", "2", "-0", "2.50", "-12.5e+10", "1E400", "9223372036854775807", "true", "false", "null",
		`""`, `"a"`, `"a"`, `"é😀 and some more"`, `"\"\\\/\b\f\n\r\t"`, `"\u00e9\ud83d\ude00\u0000"`, `"},{\"a\":1,"`,
	}
)

// Random returns a small valid document, with odd keys, values and layout.
func Random(rng *rand.Rand) string {
	pick := func(from []string) string { return from[rng.IntN(len(from))] }
	var value func(depth int) string
	value = func(depth int) string {
		if rng.IntN(4) < depth {
			return pick(leaves)
		}
		isObject, parts := rng.IntN(2) == 0, make([]string, rng.IntN(5))
		for i := range parts {
			if key := pick(keys); isObject {
				if rng.IntN(12) == 0 {
					key += LongKey
				}
				parts[i] = pick(spaces) + `"` + key + `"` + pick(spaces[:4]) + ":"
			}
			parts[i] += pick(spaces) + value(depth+1) + pick(spaces[:4])
		}
		if isObject {
			return "{" + strings.Join(parts, ",") + pick(spaces) + "}"
		}
		return "[" + strings.Join(parts, ",") + pick(spaces) + "]"
	}
	return pick(spaces) + value(0) + pick(spaces)
}
