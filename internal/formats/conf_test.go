package formats_test

// This file is a whole format, and the least that one can be. Its files look like this:
//
//	%conf
//	[server]
//	host=alpha
//	port=80
//
// Its labels are spelled like none of XML's, or else to mislead whatever still
// takes them for XML's: "@" begins a string's, and "?" a number's.

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
)

type conf struct{}

func (conf) Name() string { return "conf" }

func (conf) Terms() format.Terms {
	return format.Terms{Title: "Conf", Extension: "conf", Language: "Dots", RootPath: "~", PathPrefix: "~"}
}

func (conf) Sniff(s format.Sample) format.Verdict {
	if bytes.HasPrefix(s.Text, []byte("%conf\n")) {
		return format.Verdict{Match: format.Likely}
	}
	return format.Verdict{}
}

func (conf) DeclaredEncoding(format.Sample) string { return "" }

func (conf) NewReader(src format.Source, _ format.ReadOptions) event.Reader {
	return &confReader{lines: bufio.NewScanner(src), labels: map[string]event.Label{}}
}

type confReader struct {
	lines  *bufio.Scanner
	labels map[string]event.Label
}

func (r *confReader) Report() event.Report { return event.Report{} }

func (r *confReader) Next(b *event.Batch) error {
	if b.Reset(); !r.lines.Scan() {
		return io.EOF
	}
	begin := func(op event.Op, label string) {
		if _, ok := r.labels[label]; !ok {
			r.labels[label] = event.Label(len(r.labels))
			b.Names = append(b.Names, event.Name{Text: label, Valued: op == event.Leaf})
		}
		b.Events = append(b.Events, event.New(op, r.labels[label]))
	}
	end := event.New(event.Close, 0)
	begin(event.Open, "%")
	for r.lines.Scan() {
		key, value, isPair := strings.Cut(r.lines.Text(), "=")
		if !isPair {
			if len(b.Events) > 1 {
				b.Events = append(b.Events, end)
			}
			begin(event.Open, strings.TrimSuffix(key, "]"))
			continue
		}
		if _, err := strconv.Atoi(value); err == nil {
			begin(event.Leaf, "?"+key)
		} else {
			begin(event.Leaf, "@"+key)
		}
		b.Lengths, b.Text = append(b.Lengths, uint32(len(value))), append(b.Text, value...)
	}
	b.Events = append(b.Events, end, end)
	return r.lines.Err()
}

var confRoles = map[byte]format.Role{'%': format.Root, '[': format.Object, '@': format.String, '?': format.Number}

func (conf) Classify(label event.Name) format.Label {
	return format.Label{Role: confRoles[label.Text[0]], Name: label.Text[1:], Title: label.Text[1:]}
}

func (conf) AppendRow(dst []format.Piece, row format.Row) []format.Piece {
	name := format.Piece{Style: format.NameStyle, Text: row.Label.Name}
	if row.Label.Role == format.Object {
		return append(dst, format.Piece{Text: "["}, name, format.Piece{Text: "]"})
	}
	return append(dst, name, format.Piece{Text: "="}, format.Piece{Style: format.ValueStyle, Value: true})
}

func (c conf) AppendPreview(dst []format.Piece, doc format.Document, v tree.Node) []format.Piece {
	return c.AppendRow(dst, format.Row{Label: doc.LabelOf(v)})
}

func (conf) AppendStep(dst []byte, doc format.Document, v tree.Node) []byte {
	return fmt.Appendf(dst, ".%d", doc.Tree().ChildRank(v))
}

// Compile takes a tilde and then steps, each a dot and a child's rank or "*".
func (conf) Compile(expr string) (format.Expr, error) {
	steps := strings.Split(expr, ".")
	if steps[0] != "~" {
		return nil, format.NewQueryError(expr, 0, "a path begins with ~")
	}
	return dots(steps[1:]), nil
}

type dots []string

func (dots) Gives() string { return format.Nodes }

func (d dots) Select(env format.Env, hit func(node int) error) error {
	if len(d) == 0 {
		return hit(env.Node)
	}
	t := env.Doc.Tree()
	for child := range t.Children(t.Select(env.Node)) {
		if env.Node = t.Preorder(child); d[0] == "*" || d[0] == strconv.Itoa(t.ChildRank(child)) {
			if err := d[1:].Select(env, hit); err != nil {
				return err
			}
		}
	}
	return nil
}

func (d dots) Count(env format.Env) (count int, err error) {
	err = d.Select(env, func(int) error { count++; return nil })
	return count, err
}

func (d dots) Value(env format.Env) (string, error) {
	var value []byte
	err := d.Select(env, func(node int) (err error) {
		value, err = env.Doc.ReadValue(value, node, 0, -1)
		return err
	})
	return string(value), err
}

func (conf) Write(w io.Writer, doc format.Document, node int, _ format.WriteOptions) error {
	layouts := map[format.Role]string{format.Root: "%%conf%s%s\n", format.Object: "[%s%s]\n", format.String: "%s=%s\n", format.Number: "%s=%s\n"}
	return doc.Walk(node, func(item *blob.Item) (err error) {
		if label := doc.Label(item.Label); item.Op != event.Close {
			_, err = fmt.Fprintf(w, layouts[label.Role], label.Name, item.Text)
		}
		return err
	})
}
