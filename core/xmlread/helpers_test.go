package xmlread

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/copse/copse/core/event"
)

func TestMain(m *testing.M) {
	// Thousands of readers come and go over a tiny heap, which would otherwise
	// be collected after every few.
	debug.SetGCPercent(400)
	m.Run()
}

// A row is a node, or a run of layout.
type row struct {
	depth  int
	label  string // "" for layout
	valued bool
	value  string
}

// A result is all that reading a document gives.
type result struct {
	rows   []row
	report event.Report
	err    error
}

func read(t testing.TB, data string, o Options) result {
	t.Helper()
	return readThrough(t, data, o, func(r io.Reader) io.Reader { return r })
}

// readThrough puts wrap directly under the tokenizer, past the buffers that
// would hide how it splits the text.
func readThrough(t testing.TB, data string, o Options, wrap func(io.Reader) io.Reader) result {
	t.Helper()
	r, err := NewReader(strings.NewReader(data), o)
	if err != nil {
		return result{err: err}
	}
	r.in.src = wrap(r.in.src)
	return collect(t, r)
}

// collect reads r to its end, and checks the contract of package event on the way.
func collect(t testing.TB, r *Reader) result {
	t.Helper()
	var (
		c collector
		b event.Batch
	)
	for {
		err := r.Next(&b)
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return result{err: err}
		}
		if err := c.add(&b); err != nil {
			t.Fatal(err)
		}
	}
	res := result{rows: c.rows, report: r.Report()}
	if err := c.finish(res.report); err != nil {
		t.Fatal(err)
	}
	return res
}

type collector struct {
	rows        []row
	names       []event.Name
	used, nodes int
	depth       int
	last        event.Event
}

func (c *collector) add(b *event.Batch) error {
	c.names = append(c.names, b.Names...)
	lengths, text := b.Lengths, b.Text
	for _, e := range b.Events {
		var value string
		if e.HasText() {
			value, text, lengths = string(text[:lengths[0]]), text[lengths[0]:], lengths[1:]
		}
		if !utf8.ValidString(value) || c.depth == 0 && len(c.rows) > 0 {
			return fmt.Errorf("the event with text %q is not UTF-8, or follows the root's close", value)
		}
		if err := c.apply(e, value); err != nil {
			return err
		}
		c.last = e
	}
	if len(lengths) > 0 || len(text) > 0 || c.used != len(c.names) {
		return errors.New("a batch has lengths, text or names that no event uses")
	}
	return nil
}

func (c *collector) apply(e event.Event, value string) error {
	switch e.Op() {
	case event.Open, event.Leaf:
		name := c.names[e.Label()]
		if name.Valued != e.HasText() || int(e.Label()) > c.used || !utf8.ValidString(name.Text) {
			return fmt.Errorf("the label %q is of the wrong kind, out of order or not UTF-8", name.Text)
		}
		c.used = max(c.used, int(e.Label())+1)
		c.rows = append(c.rows, row{c.depth, name.Text, name.Valued, value})
		if c.nodes++; !name.Valued {
			c.depth++
		}
	case event.Close:
		c.depth--
	case event.Space:
		c.rows = append(c.rows, row{c.depth, "", true, value})
	case event.More:
		if !c.last.HasText() {
			return errors.New("a More continues nothing")
		}
		c.rows[len(c.rows)-1].value += value
	}
	return nil
}

func (c *collector) finish(report event.Report) error {
	if c.depth != 0 {
		return fmt.Errorf("%d nodes are left open", c.depth)
	}
	for _, r := range c.rows {
		if blank := strings.Trim(r.value, " \t\r\n") == ""; r.label == "#text" && blank || r.label == "" && (!blank || r.value == "") {
			return fmt.Errorf("text and layout are confused in %+v", r)
		}
	}
	for _, w := range report.Warnings {
		if w.Node < 0 || w.Node >= c.nodes || w.Line < 1 || w.Column < 1 || !isSafe(w.Message) {
			return fmt.Errorf("the warning %+v is out of range or unsafe", w)
		}
	}
	return nil
}

// isSafe reports whether a message is properly formatted and fit for a terminal.
func isSafe(message string) bool {
	return utf8.ValidString(message) && !strings.Contains(message, "(MISSING)") && !strings.Contains(message, "%!(EXTRA") &&
		!strings.ContainsFunc(message, func(c rune) bool { return c < ' ' || 0x7F <= c && c < 0xA0 })
}

// dump prints the nodes as `copse dump` does, with the value of #doctype left empty.
func (res result) dump() string {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	for _, r := range res.rows {
		if r.label == "#doctype" {
			r.value = ""
		}
		if r.label == "" {
			continue
		}
		fmt.Fprintf(&out, "%d\t%s", r.depth, r.label)
		if r.valued {
			out.WriteByte('\t')
			_ = encoder.Encode(r.value) // a string cannot fail
		} else {
			out.WriteByte('\n')
		}
	}
	return out.String()
}

// outline prints what is under #document on one line, as a(@b="1" "text" _" ").
func (res result) outline() string {
	if res.err != nil {
		return "error: " + res.err.Error()
	}
	var out strings.Builder
	depth := 1
	for i, r := range res.rows[1:] {
		switch {
		case r.depth > depth:
			out.WriteString("(")
		case i > 0:
			out.WriteString(strings.Repeat(")", depth-r.depth) + " ")
		}
		depth = r.depth
		switch {
		case r.label == "#text":
			fmt.Fprintf(&out, "%q", r.value)
		case r.label == "":
			fmt.Fprintf(&out, "_%q", r.value)
		case r.valued && r.label != "#doctype":
			fmt.Fprintf(&out, "%s=%q", r.label, r.value)
		default:
			out.WriteString(r.label)
		}
	}
	return out.String() + strings.Repeat(")", depth-1)
}

// kinds lists the kinds of the warnings.
func (res result) kinds() string {
	return strings.Join(slices.Sorted(maps.Keys(res.report.Counts)), " ")
}
