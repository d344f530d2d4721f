package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/lines"
	"github.com/copse/copse/internal/query"
)

// A resultForm says what find prints of each result. The zero form is a path and a preview.
type resultForm struct {
	count, values, subtrees bool
	null                    bool // a value ends with NUL
	indent                  bool
	numbered                bool // each result starts with its line
}

func (f resultForm) checkFlags() error {
	switch {
	case f.count && (f.values || f.subtrees), f.values && f.subtrees:
		return usagef("give only one of --count, --values and --subtrees")
	case f.null && !f.values:
		return usagef("-0 goes with --values")
	case f.indent && !f.subtrees:
		return usagef("--indent goes with --subtrees")
	case f.numbered && f.count:
		return usagef("give only one of --count and -n")
	}
	return nil
}

func (f resultForm) check(q *query.Query) error {
	switch err := f.checkFlags(); {
	case err != nil:
		return err
	case f.numbered && !q.SelectsNodes():
		return usagef("-n needs a query that selects nodes")
	case f.count && !q.SelectsNodes() && !q.GivesSequence():
		return usagef("--count needs a query that selects nodes, or gives a sequence of values")
	case f.subtrees && !q.SelectsNodes():
		return usagef("--subtrees needs a query that selects nodes")
	}
	return nil
}

// A resultPrinter writes the results of find to standard output.
type resultPrinter struct {
	resultForm
	doc       format.Document
	describer *query.Describer
	lines     *lines.Table
	out       *bufio.Writer
	watched   bool // by a person, who wants each result as it is found
	bar       *progress

	caveats caveats
	found   bool // a node, or a value that is more than nothing
}

// newResultPrinter returns a printer of the results of q, which may be nil.
func (a *app) newResultPrinter(d *document, q *query.Query, form resultForm, bar *progress) (*resultPrinter, error) {
	if form.numbered && !d.Blocks().HasLines() {
		return nil, lines.ErrNone
	}
	describer := query.NewDescriber(d.Document)
	describer.Query = q // so that the preview of a long value shows the match
	return &resultPrinter{
		resultForm: form, doc: d.Document, describer: describer, lines: lines.New(d.Document),
		out: bufio.NewWriterSize(a.stdout, 32<<10), watched: isTerminal(os.Stdout), bar: bar,
	}, nil
}

func (p *resultPrinter) node(node int) (err error) {
	p.bar.end() // even through a pipe, the results may reach the bar's terminal
	if p.numbered {
		line, err := p.lines.Of(node)
		if err != nil {
			return err
		}
		fmt.Fprintf(p.out, "%d\t", line)
	}
	switch p.found = true; {
	case p.values:
		err = p.doc.WriteValue(p.out, node)
	case p.subtrees:
		err = p.doc.Format.Write(p.out, p.doc, node, format.WriteOptions{Indent: p.indent, Compact: true, Warn: p.caveats.add})
	default:
		err = p.describe(node)
	}
	if err != nil {
		return err
	}
	return p.endResult()
}

func (p *resultPrinter) describe(node int) error {
	line, err := p.describer.AppendPath(p.out.AvailableBuffer(), node)
	if err != nil {
		return err
	}
	if line, err = p.describer.AppendPreview(append(line, '\t'), node); err != nil {
		return err
	}
	_, err = p.out.Write(line)
	return err
}

func (p *resultPrinter) value(value string) error {
	p.bar.end()
	p.found = p.found || !query.IsNothing(value)
	if _, err := io.WriteString(p.out, value); err != nil {
		return err
	}
	return p.endResult()
}

func (p *resultPrinter) endResult() error {
	end := byte('\n')
	if p.null {
		end = 0
	}
	if err := p.out.WriteByte(end); err != nil || !p.watched {
		return err
	}
	return p.out.Flush()
}

// caveats are the first distinct ways in which written text is not to be relied on.
type caveats []string

func (c *caveats) add(caveat string) {
	if len(*c) < format.WarningsPerKind && !slices.Contains(*c, caveat) {
		*c = append(*c, caveat)
	}
}
