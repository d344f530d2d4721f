package blob

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
)

// rounds scales a property test down for WebAssembly.
func rounds(n int) int {
	if runtime.GOOS == "js" {
		return max(n/8, 1)
	}
	return n
}

// A step is an Item with its whole text.
type step struct {
	op    event.Op
	node  int
	label tree.Label
	depth int
	text  string
}

// A model is a document as a plain list: the oracle for a blob of it.
type model struct {
	names  []event.Name
	steps  []step
	at     []int // by node, its step
	depth  int
	report event.Report
}

var testNames = []event.Name{
	{Text: "#document"}, {Text: "a"}, {Text: "b"}, {Text: "çé"},
	{Text: "#text", Valued: true}, {Text: "@id", Valued: true}, {Text: "@sum", Valued: true}, {Text: "@KEY", Valued: true},
}

const (
	textLabel tree.Label = 4 + iota
	idLabel
	sumLabel
	keyLabel
)

func newModel() *model { return (&model{names: testNames}).open(0) }

func (m *model) addNode(op event.Op, label tree.Label, text string) {
	m.at = append(m.at, len(m.steps))
	m.steps = append(m.steps, step{op, len(m.at) - 1, label, m.depth, text})
}

func (m *model) open(label tree.Label) *model {
	m.addNode(event.Open, label, "")
	m.depth++
	return m
}

func (m *model) leaf(label tree.Label, text string) *model {
	m.addNode(event.Leaf, label, text)
	return m
}

func (m *model) space(text string) *model {
	if last := &m.steps[len(m.steps)-1]; last.op == event.Space {
		last.text += text
	} else if text != "" {
		m.steps = append(m.steps, step{op: event.Space, text: text})
	}
	return m
}

func (m *model) close() *model {
	m.depth--
	m.steps = append(m.steps, step{op: event.Close, depth: m.depth})
	return m
}

func (m *model) finish() *model {
	for m.depth > 0 {
		m.close()
	}
	return m
}

// between returns the steps from node from up to just before node to.
func (m *model) between(from, to int) []step {
	index := func(node int) int {
		if node == len(m.at) {
			return len(m.steps)
		}
		return m.at[node]
	}
	return m.steps[index(from):index(to)]
}

// subtree returns the steps of a node and all below it.
func (m *model) subtree(node int) []step {
	steps := m.steps[m.at[node]:]
	end := 0
	for steps[0].op == event.Open && (steps[end].op != event.Close || steps[end].depth != steps[0].depth) {
		end++
	}
	return steps[:end+1]
}

func randomText(r *rand.Rand, runes int) string {
	alphabet := []rune("abc \x00é€😀")
	var b strings.Builder
	for range runes {
		b.WriteRune(alphabet[r.IntN(len(alphabet))])
	}
	return b.String()
}

// randomModel returns a document with regular and irregular layout, long and
// empty values, and groups that are hexadecimal or nearly so.
func randomModel(r *rand.Rand, nodes int) *model {
	m := newModel()
	for len(m.at) < nodes {
		switch r.IntN(12) {
		case 0:
			m.space(strings.Repeat(" ", r.IntN(300)))
		case 1, 2, 3, 4:
			m.space("\n" + strings.Repeat("\t", m.depth%40))
		}
		switch n := r.IntN(40); {
		case n < 12:
			m.open(tree.Label(1 + r.IntN(3)))
		case n < 24 && m.depth > 1:
			m.close()
		case n < 25:
			m.leaf(textLabel, randomText(r, r.IntN(600)))
		case n < 30:
			m.leaf(sumLabel, fmt.Sprintf("%0*x", 8+r.IntN(50)/49, r.Uint32()))
		case n < 33:
			m.leaf(keyLabel, fmt.Sprintf("%016X", r.Uint64()))
		default:
			m.leaf(textLabel+tree.Label(r.IntN(2)), randomText(r, r.IntN(8)))
		}
	}
	return m.finish()
}

// A batchReader is an event.Reader of given batches.
type batchReader struct {
	batches []event.Batch
	report  event.Report
}

func (r *batchReader) Report() event.Report { return r.report }

func (r *batchReader) Next(b *event.Batch) error {
	if len(r.batches) == 0 {
		b.Reset()
		return io.EOF
	}
	*b, r.batches = r.batches[0], r.batches[1:]
	return nil
}

// events returns the model as one batch or, given r, cut at random into batches
// and More events, even inside runes.
func (m *model) events(r *rand.Rand) *batchReader {
	batches := []event.Batch{{Names: m.names}}
	add := func(e event.Event, text string) {
		if r != nil && r.IntN(10) == 0 {
			batches = append(batches, event.Batch{})
		}
		b := &batches[len(batches)-1]
		if b.Events = append(b.Events, e); e.HasText() {
			b.Lengths, b.Text = append(b.Lengths, uint32(len(text))), append(b.Text, text...)
		}
	}
	for _, s := range m.steps {
		e, text := event.New(s.op, s.label), s.text
		for r != nil && e.HasText() && r.IntN(3) == 0 {
			n := r.IntN(len(text) + 1)
			add(e, text[:n])
			e, text = event.New(event.More, 0), text[n:]
		}
		add(e, text)
	}
	return &batchReader{batches, m.report}
}

// A memory is an io.WriterAt.
type memory []byte

func (m *memory) WriteAt(p []byte, offset int64) (int, error) {
	*m = append(*m, make([]byte, max(int(offset)+len(p)-len(*m), 0))...)
	return copy((*m)[offset:], p), nil
}

// testPool is shared because a zstd encoder is slow to make.
var testPool = newLocalPool()

func pack(t testing.TB, src event.Reader, o Options, blockSize int) []byte {
	t.Helper()
	var file memory
	size, err := write(&file, src, o, testPool, blockSize)
	if err != nil || size != int64(len(file)) {
		t.Fatalf("write = %d, %v; the file has %d bytes", size, err, len(file))
	}
	return file
}

func open(t testing.TB, data []byte) *Document {
	t.Helper()
	d, err := Open(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// collect runs a scan and joins its pieces into steps.
func collect(scan func(visit func(*Item) error) error) ([]step, error) {
	var steps []step
	var text []byte // of the last step
	partial := false
	err := scan(func(item *Item) error {
		s, last := step{item.Op, item.Node, item.Label, item.Depth, ""}, len(steps)-1
		switch {
		case partial != (s.op == event.More):
			return fmt.Errorf("item %v follows one whose Partial is %v", s, partial)
		case s.op == event.More:
			if s.op = event.Leaf; s != steps[last] {
				return fmt.Errorf("%v continues %v", s, steps[last])
			}
		case last < 0:
			steps = append(steps, s)
		case s.op != event.Space || steps[last].op != event.Space:
			steps[last].text = string(text)
			steps, text = append(steps, s), text[:0]
		}
		text, partial = append(text, item.Text...), item.Partial
		return nil
	})
	if len(steps) > 0 {
		steps[len(steps)-1].text = string(text)
	}
	if err == nil && partial {
		err = fmt.Errorf("the scan ends inside a value")
	}
	return steps, err
}

func scanAll(d *Document) ([]step, error) {
	return collect(func(visit func(*Item) error) error { return d.Scan(0, d.Tree().Len(), visit) })
}

func wantSteps(t testing.TB, what string, got []step, err error, want []step) {
	t.Helper()
	if err != nil {
		t.Fatalf("%s: %v", what, err)
	}
	for i := range min(len(got), len(want)) {
		if got[i] != want[i] {
			t.Fatalf("%s: step %d is %+v, want %+v", what, i, got[i], want[i])
		}
	}
	if len(got) != len(want) {
		t.Fatalf("%s: %d steps, want %d", what, len(got), len(want))
	}
}
