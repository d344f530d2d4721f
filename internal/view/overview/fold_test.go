package overview

import (
	"fmt"
	"strings"
	"testing"

	"github.com/copse/copse/internal/format/json/jsontest"
	"github.com/copse/copse/internal/nodeset"
)

// object returns an object whose members are pattern with each number from first up to last.
func object(pattern string, first, last int) string {
	var members []string
	for i := first; i < last; i++ {
		members = append(members, fmt.Sprintf(pattern, i))
	}
	return "{" + strings.Join(members, ",") + "}"
}

func TestKeysThatAreDataBecomeOnePath(t *testing.T) {
	wide := object(`"f%d": 0`, 0, 300)
	var small []string
	for i := range 100 {
		small = append(small, object(`"u%d": {"n": 1}`, 2*i, 2*i+2))
	}
	for _, c := range []struct {
		name, text, start string
		paths             int
	}{
		{"one key with several types", `[{"a": 1}, {"a": null}, {"a": [2]}, 3]`, "$:1 []:4 a:3 []:1", 4},
		{"a map of records", object(`"u%d": {"name": "x", "tags": [1, 2]}`, 0, 50), "$:1 *:50 name:50 tags:50 []:100", 5},
		{"a map of numbers", wide, "$:1 *:300", 2},
		{"many small maps", "[" + strings.Join(small, ",") + "]", "$:1 []:100 *:200 n:200", 4},
		{"a map of maps", object(`"u%d": `+object(`"v%d": {}`, 0, 1000), 0, 33), "$:1 *:33 *:33000", 3},
		{"keys stored as values", `{"a": {"n": 1}, "` + jsontest.LongKey + `": {"n": 2}}`, "$:1 *:2 n:2 (key):1", 4},
		{"one such key among records", "[" + strings.Repeat(`{"a": 1, "b": 2},`, 20) + `{"` + jsontest.LongKey + `": {}}]`, "$:1 []:21 a:20 b:20 *:1", 6},
		{"a few keys", object(`"u%d": {}`, 0, 10), "$:1 u0:1 u1:1", 11},
		{"wide records", "[" + wide + "," + wide + "]", "$:1 []:2 f0:2 f1:2", 302},
	} {
		doc := jsontest.Document(t, c.text)
		paths := outlineOf(t, doc, 1, roomy)
		var got []string
		for _, p := range paths {
			got = append(got, fmt.Sprintf("%s:%d", p.Name, p.Count))
			set, err := nodeset.Open(doc, nodeset.Spec{Kind: nodeset.Path, Node: p.First, Within: 1, AnyKeys: p.AnyKeys}, nil)
			count := 0
			if err != nil || set.Each(func(int) error { count++; return nil }) != nil || count != p.Count {
				t.Errorf("%s: the set of %+v has %d nodes (%v)", c.name, p, count, err)
			}
		}
		if !strings.HasPrefix(strings.Join(got, " "), c.start) || len(got) != c.paths || paths[0].Size != doc.Tree().Len()-1 {
			t.Errorf("%s: got %d paths of %d nodes: %.100s", c.name, len(got), paths[0].Size, strings.Join(got, " "))
		}
	}
}
