// Package readtest reads documents for tests, and holds what it reads to the
// contract of package event.
package readtest

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/input"
)

// A Row is a node, or a run of layout.
type Row struct {
	Depth  int
	Label  string // "" for layout
	Valued bool
	Value  string
}

// A Result is all that reading a document gives.
type Result struct {
	Rows   []Row
	Report event.Report
	Err    error
}

// Read reads all of a file that holds data.
func Read(t testing.TB, data string, o input.Options) Result {
	t.Helper()
	r, err := input.Open(strings.NewReader(data), o)
	if err != nil {
		return Result{Err: err}
	}
	return Collect(t, r)
}

// Collect reads r to its end, and checks the contract of package event on the way.
func Collect(t testing.TB, r event.Reader) Result {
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
			return Result{Err: err}
		}
		if err := c.add(&b); err != nil {
			t.Fatal(err)
		}
	}
	res := Result{Rows: c.rows, Report: r.Report()}
	if err := c.finish(res.Report); err != nil {
		t.Fatal(err)
	}
	return res
}

type collector struct {
	rows        []Row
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
		c.rows = append(c.rows, Row{c.depth, name.Text, name.Valued, value})
		if c.nodes++; !name.Valued {
			c.depth++
		}
	case event.Close:
		c.depth--
	case event.Space:
		c.rows = append(c.rows, Row{c.depth, "", true, value})
	case event.More:
		if !c.last.HasText() {
			return errors.New("a More continues nothing")
		}
		c.rows[len(c.rows)-1].Value += value
	}
	return nil
}

// isXML tells the format whose layout is only white space. JSON's has comments too.
func (c *collector) isXML() bool { return len(c.names) > 1 && !strings.HasPrefix(c.names[1].Text, "/") }

func (c *collector) finish(report event.Report) error {
	if c.depth != 0 {
		return fmt.Errorf("%d nodes are left open", c.depth)
	}
	for _, r := range c.rows {
		if blank := strings.Trim(r.Value, " \t\r\n") == ""; r.Label == "#text" && blank || r.Label == "" && (!blank && c.isXML() || r.Value == "") {
			return fmt.Errorf("text and layout are confused in %+v", r)
		}
	}
	for _, w := range report.Warnings {
		if w.Node < 0 || w.Node >= c.nodes || w.Line < 1 || w.Column < 1 || !IsSafe(w.Message) {
			return fmt.Errorf("the warning %+v is out of range or unsafe", w)
		}
	}
	return nil
}

// IsSafe reports whether a message is properly formatted and fit for a terminal.
func IsSafe(message string) bool {
	return utf8.ValidString(message) && !strings.Contains(message, "(MISSING)") && !strings.Contains(message, "%!(EXTRA") &&
		!strings.ContainsFunc(message, func(c rune) bool { return c < ' ' || 0x7F <= c && c < 0xA0 })
}

// Dump prints the nodes as `copse dump` does, with the value of #doctype left empty.
func (res Result) Dump() string {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	for _, r := range res.Rows {
		if r.Label == "#doctype" {
			r.Value = ""
		}
		if r.Label == "" {
			continue
		}
		fmt.Fprintf(&out, "%d\t%s", r.Depth, r.Label)
		if r.Valued {
			out.WriteByte('\t')
			_ = encoder.Encode(r.Value) // a string cannot fail
		} else {
			out.WriteByte('\n')
		}
	}
	return out.String()
}

// Outline prints what is under #document on one line, as a(@b="1" "text" _" ").
func (res Result) Outline() string {
	if res.Err != nil {
		return "error: " + res.Err.Error()
	}
	var out strings.Builder
	depth := 1
	for i, r := range res.Rows[1:] {
		switch {
		case r.Depth > depth:
			out.WriteString("(")
		case i > 0:
			out.WriteString(strings.Repeat(")", depth-r.Depth) + " ")
		}
		depth = r.Depth
		switch {
		case r.Label == "#text":
			fmt.Fprintf(&out, "%q", r.Value)
		case r.Label == "":
			fmt.Fprintf(&out, "_%q", r.Value)
		case r.Valued && r.Label != "#doctype":
			fmt.Fprintf(&out, "%s=%q", r.Label, r.Value)
		default:
			out.WriteString(r.Label)
		}
	}
	return out.String() + strings.Repeat(")", depth-1)
}

// Kinds lists the kinds of the warnings.
func (res Result) Kinds() string {
	return strings.Join(slices.Sorted(maps.Keys(res.Report.Counts)), " ")
}

// Equal reports whether the rows, the warnings and the error are all the same.
func (res Result) Equal(other Result) bool {
	return slices.Equal(res.Rows, other.Rows) && reflect.DeepEqual(res.Report, other.Report) && reflect.DeepEqual(res.Err, other.Err)
}

func (res Result) String() string { return fmt.Sprintf("%s %+v", res.Outline(), res.Report) }

// IsPrefixOf allows the last value to be cut short, and the start of a closing
// such as "-->" to be taken for text.
func (res Result) IsPrefixOf(whole Result) bool {
	n := len(res.Rows) - 1
	if n < 0 || n >= len(whole.Rows) || !slices.Equal(res.Rows[:n], whole.Rows[:n]) {
		return false
	}
	last, full := res.Rows[n], whole.Rows[n]
	return last == full || !strings.HasPrefix(last.Label, "@") && strings.HasPrefix(full.Value, strings.TrimRight(last.Value, "-?]"))
}

// A Rule is a document, its outline, and the kinds of its warnings.
type Rule = struct{ Doc, Want, Kinds string }

// CheckRules reads the document of each rule, and compares.
func CheckRules(t *testing.T, rules []Rule) {
	t.Helper()
	for _, r := range rules {
		if got := Read(t, r.Doc, input.Options{}); got.Outline() != r.Want || got.Kinds() != r.Kinds {
			t.Errorf("%q\n got %s [%s]\nwant %s [%s]", r.Doc, got.Outline(), got.Kinds(), r.Want, r.Kinds)
		}
	}
}

// Stride is the step between the places at which a test cuts its input: every
// one, unless tests run slowly.
var Stride = 10 / Scaled(10)

// Scaled returns n, or a tenth of it where tests run slowly.
func Scaled(n int) int {
	if runtime.GOOS == "js" {
		return n / 10
	}
	return n
}
