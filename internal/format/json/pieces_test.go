package json_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/json/jsontest"
	"github.com/copse/copse/internal/query"
	"github.com/copse/copse/internal/view/rows"
)

// K stands in these tests for a key that is stored as a value.
var withLongKeys = strings.NewReplacer("K", jsontest.LongKey)

// textOf draws a row with its values and its preview. It spells any value that is cut short as K.
func textOf(viewer *rows.Viewer, row rows.Row) (text string) {
	for _, piece := range row.Pieces {
		if piece.Value {
			value, _ := viewer.Value(max(piece.Node, row.Node))
			if piece.Text = value.Text; value.Size > 0 {
				piece.Text = "K"
			}
		}
		text += piece.Text
	}
	if row.Open {
		return text
	}
	preview, _ := viewer.Preview(row.Node, nil)
	for _, piece := range preview.Pieces {
		if piece.Style == format.FaintStyle && strings.HasSuffix(piece.Text, "…") {
			piece.Text = "K"
		}
		text += piece.Text
	}
	return text
}

func TestRows(t *testing.T) {
	for text, want := range map[string]string{
		`{"a": "x", "": null, "b": [1, true, {}, [2], "y", 6, 7], "c": {"d": 2.00}}`: `{|a: "x"|"": null|b: [1, true, {}, […], "y", 6, …]|c: {d: 2.00}`,
		`{"K": 1, "Kb": ["x"], "c": {"K": "y", "Kd": {}}}`:                           `{|K: 1|K: ["x"]|c: {K: "y", K: {}}`,
		"{\"a\": 1}\n[2]\nwords\n":                                                   `0: {a: 1}|1: [2]|2: words`,
		`"alone"`:                                                                    `"alone"`,
	} {
		viewer := rows.New(jsontest.Document(t, withLongKeys.Replace(text)))
		page, err := viewer.Page(rows.Request{Count: 20, Selected: -1})
		if err != nil {
			t.Fatal(err)
		}
		lines := make([]string, len(page.Rows))
		for i, row := range page.Rows {
			lines[i] = textOf(viewer, row)
		}
		if got := strings.Join(lines, "|"); got != want {
			t.Errorf("%s has the rows\n%s, want\n%s", text, got, want)
		}
	}
}

func TestPathsAndPreviews(t *testing.T) {
	doc := jsontest.Document(t, `{"a": [1, "x\u001b"], "b\u001b'": {}}`)
	describer := query.NewDescriber(doc)
	for node, want := range []string{
		`$ [{…}]`, `$ {a: […], b\u001b': {}}`, `$.a [1, "x\u001b"]`, `$.a[0] 1`, `$.a[1] "x\u001b"`, `$['b\u001b\''] {}`,
	} {
		path, _ := describer.AppendPath(nil, node)
		preview, err := describer.AppendPreview(nil, node)
		if got := fmt.Sprintf("%s %s", path, preview); got != want || err != nil {
			t.Errorf("node %d is %s (%v), want %s", node, got, err, want)
		}
	}
}
