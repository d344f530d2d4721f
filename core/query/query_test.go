package query_test

import (
	"context"
	"errors"
	"io"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/query"
	"github.com/copse/copse/internal/pack/packtest"
)

// seeds returns how many of n random cases to try: fewer under WebAssembly, which is slower.
func seeds(n int) int {
	if runtime.GOOS == "js" || testing.Short() {
		return max(n/8, 1)
	}
	return n
}

func xpath(t testing.TB, expr string) *query.Query {
	t.Helper()
	q, err := query.XPath(expr)
	if err != nil {
		t.Fatalf("XPath(%.200q): %v", expr, err)
	}
	return q
}

func text(t testing.TB, words string, o query.TextOptions) *query.Query {
	t.Helper()
	q, err := query.Text(words, o)
	if err != nil {
		t.Fatalf("Text(%q): %v", words, err)
	}
	return q
}

// findAll returns a query's hits, having checked that they ascend and that Count agrees.
func findAll(t testing.TB, doc *blob.Document, q *query.Query, o query.Options) []int {
	t.Helper()
	var nodes []int
	err := q.Find(t.Context(), doc, o, func(node int) error {
		if len(nodes) > 0 && node <= nodes[len(nodes)-1] {
			t.Fatalf("node %d came after node %d", node, nodes[len(nodes)-1])
		}
		nodes = append(nodes, node)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	if count, err := q.Count(t.Context(), doc, o); count != len(nodes) || err != nil {
		t.Fatalf("Count = %d, %v, but Find gave %d nodes", count, err, len(nodes))
	}
	return nodes
}

func value(t testing.TB, doc *blob.Document, expr string) string {
	t.Helper()
	result, err := xpath(t, expr).Value(t.Context(), doc, query.Options{})
	if err != nil {
		t.Fatalf("%s: %v", expr, err)
	}
	return result
}

func paths(t testing.TB, doc *blob.Document, nodes []int) []string {
	t.Helper()
	d := query.NewDescriber(doc)
	var result []string
	for _, node := range nodes {
		path, err := d.AppendPath(nil, node)
		if err != nil {
			t.Fatal(err)
		}
		result = append(result, string(path))
	}
	return result
}

// longQueries returns a document and queries of each kind that pass over all of it.
func longQueries(t *testing.T) (xml string, queries map[string]*query.Query) {
	t.Helper()
	return "<r>" + strings.Repeat("<row>some words in a row</row>", 50_000) + "</r>", map[string]*query.Query{
		"value":     text(t, "words", query.TextOptions{}),
		"name":      text(t, "row", query.TextOptions{In: query.Names}),
		"path":      xpath(t, "/r/row/text()"),
		"predicate": xpath(t, "//*[contains(., 'words')]"),
	}
}

func TestCancellingStopsAQueryMidway(t *testing.T) {
	xml, queries := longQueries(t)
	doc := packtest.Open(t, xml)
	for name, q := range queries {
		ctx, cancel := context.WithCancel(t.Context())
		hits := 0
		err := q.Find(ctx, doc, query.Options{}, func(int) error { hits++; cancel(); return nil })
		if !errors.Is(err, context.Canceled) || hits >= 50_000 {
			t.Errorf("%s: got %v after %d hits", name, err, hits)
		}
	}
}

func TestProgressRisesToItsTotal(t *testing.T) {
	xml, queries := longQueries(t)
	doc := packtest.Open(t, xml)
	for name, q := range queries {
		var fractions []float64
		progress := func(done, total int) { fractions = append(fractions, float64(done)/float64(total)) }
		if _, err := q.Count(t.Context(), doc, query.Options{Progress: progress}); err != nil {
			t.Fatal(err)
		}
		if fractions = slices.Compact(fractions); !slices.IsSorted(fractions) || len(fractions) < 3 || fractions[len(fractions)-1] != 1 {
			t.Errorf("%s: progress was %v", name, fractions)
		}
	}
}

func TestAnErrorFromHitEndsTheQuery(t *testing.T) {
	xml, queries := longQueries(t)
	doc := packtest.Open(t, xml)
	for name, q := range queries {
		hits := 0
		if err := q.Find(t.Context(), doc, query.Options{}, func(int) error { hits++; return io.ErrClosedPipe }); !errors.Is(err, io.ErrClosedPipe) || hits != 1 {
			t.Errorf("%s: got %v after %d hits", name, err, hits)
		}
	}
}

type flakyReader struct {
	io.ReaderAt
	err error
}

func (r *flakyReader) ReadAt(p []byte, offset int64) (int, error) {
	if r.err != nil {
		return 0, r.err
	}
	return r.ReaderAt.ReadAt(p, offset)
}

func TestAFailedReadIsAnErrorAndCanBeRetried(t *testing.T) {
	// Random, so that the blob is more than Open reads.
	data := string(packtest.Bytes(t, newGenerator(0).plainDocument(30_000, 12).xml.String()))
	for name, q := range map[string]*query.Query{
		"text": text(t, "a", query.TextOptions{}), "XPath": xpath(t, "//*[contains(@*, 'a')]"),
	} {
		source := &flakyReader{ReaderAt: strings.NewReader(data)}
		doc, err := blob.Open(source)
		if err != nil {
			t.Fatal(err)
		}
		source.err = errors.New("the network is down")
		if _, err := q.Count(t.Context(), doc, query.Options{}); !errors.Is(err, source.err) {
			t.Errorf("%s: got %v", name, err)
		}
		source.err = nil
		if count, err := q.Count(t.Context(), doc, query.Options{}); count == 0 || err != nil {
			t.Errorf("%s, again: got %d, %v", name, count, err)
		}
	}
}

func TestResolveTakesANumberOrTheFirstMatch(t *testing.T) {
	doc := packtest.Open(t, "<a><b/><b c=''/></a>")
	for target, want := range map[string]int{"0": 0, "4\n": 4, "//b": 2, "/a/b[2]/@c": 4} {
		if got, err := query.Resolve(t.Context(), doc, target); got != want || err != nil {
			t.Errorf("Resolve(%q) = %d, %v, want %d", target, got, err, want)
		}
	}
	for target, want := range map[string]string{
		"5": "nodes are 0 to 4", "-1": "no node -1", "//z": "no node matches //z", "count(//b)": "gives a number", "//b[": "column 5",
	} {
		if _, err := query.Resolve(t.Context(), doc, target); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Resolve(%q) gave %v, want %q", target, err, want)
		}
	}
}
