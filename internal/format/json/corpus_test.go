package json_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/pack/packtest"
	"github.com/copse/copse/internal/query"
)

// TestCorpus reads the folder that COPSE_CORPUS names, as tools/corpus.sh fills it. It needs jq.
func TestCorpus(t *testing.T) {
	folder := os.Getenv("COPSE_CORPUS")
	if folder == "" {
		t.Skip("COPSE_CORPUS is not set")
	}
	for name, queries := range map[string][][2]string{
		"countries.json": {
			{"$.features[*].geometry.type", ".features[].geometry.type"},
			{"$.features[-1].geometry.coordinates[0][0][:9]", ".features[-1].geometry.coordinates[0][0][:9][]"},
		},
		"github-api.json": {
			{"$..operationId", ".. | objects | select(has(\"operationId\")).operationId"},
			{"$.paths.*[?@.deprecated == true].summary", ".paths[][] | select(.deprecated == true).summary"},
		},
		"browser-compat.json": {
			{"$.browsers.*.releases[?@.status == 'current']", `.browsers[].releases[] | select(.status == "current")`},
			{"$.css.properties[?length(@) > 40].__compat.source_file", ".css.properties[] | select(length > 40).__compat.source_file"},
		},
		"cities.json":   {{"$[?@.country == 'NZ' && search(@.name, '^Wai')]", `.[] | select(.country == "NZ" and (.name | test("^Wai")))`}},
		"cities.ndjson": {{".name", ".name"}},
	} {
		t.Run(name, func(t *testing.T) {
			file := filepath.Join(folder, name)
			text, err := os.ReadFile(file)
			if err != nil {
				t.Fatal(err)
			}
			doc := packtest.Document(t, string(text))
			if got := unpack(t, doc, format.WriteOptions{}); got != string(text) && !slices.Equal(tokens(t, got), tokens(t, string(text))) {
				t.Error("it is unpacked with other tokens")
			}
			for _, pair := range queries {
				want, err := exec.CommandContext(t.Context(), "jq", "--compact-output", pair[1], file).Output()
				if got := subtrees(t, doc, pair[0]); err != nil || got == "" || !slices.Equal(tokens(t, got), tokens(t, string(want))) {
					t.Errorf("%s gives %.200q, and jq %.200q (%v)", pair[0], got, want, err)
				}
			}
		})
	}
}

func subtrees(t *testing.T, doc format.Document, expr string) string {
	t.Helper()
	var text strings.Builder
	q, err := query.Compile(doc.Format, expr)
	if err == nil {
		err = q.Listed().Find(t.Context(), doc, query.Options{}, func(node int) error {
			text.WriteByte('\n')
			return doc.Format.Write(&text, doc, node, format.WriteOptions{Compact: true})
		})
	}
	if err != nil {
		t.Fatal(err)
	}
	return text.String()
}
