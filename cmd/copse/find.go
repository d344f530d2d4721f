package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/formats"
	"github.com/copse/copse/internal/query"
)

func (a *app) findCommand() *cobra.Command {
	var (
		words   string
		options query.TextOptions
		count   bool
	)
	cmd := &cobra.Command{
		Use:   "find FILE {XPATH | --text WORDS}",
		Short: "Find nodes by XPath or by text",
		Long: `Find prints the path of each matching node, a tab and a preview, in document
order. XPATH is XPath 1.0, with names as the document writes them. One that
gives a number, a string or a truth value prints that.`,
		Example: `  copse find catalog.copse '//book[year > 1900]/title'
  copse find catalog.copse '//book' --count
  copse find catalog.copse --text 'new yorker'`,
		Args: arguments(2, "FILE"),
		RunE: func(_ *cobra.Command, args []string) error {
			spec, err := querySpec(args[1:], words, options)
			if err != nil {
				return err
			}
			q, err := compileAhead(spec)
			switch {
			case err != nil:
				return err
			case count && !q.SelectsNodes():
				return usagef("--count needs an XPATH that selects nodes")
			}
			return a.withDocument(args[0], func(d *document) error { return a.find(d, spec, count) })
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&words, "text", "", "look for `WORDS` in names, attributes and text")
	flags.BoolVar(&options.MatchCase, "match-case", false, "with --text, tell upper case from lower")
	flags.BoolVar(&options.Regexp, "regexp", false, "with --text, take WORDS as a regular expression")
	flags.BoolVar(&count, "count", false, "print only the number of matches")
	return cmd
}

func querySpec(expression []string, words string, o query.TextOptions) (query.Spec, error) {
	switch {
	case (len(expression) > 0) == (words != ""):
		return query.Spec{}, usagef("find needs either an XPATH or --text WORDS")
	case words != "":
		return query.Spec{Text: words, MatchCase: o.MatchCase, Regexp: o.Regexp}, nil
	case o.MatchCase || o.Regexp:
		return query.Spec{}, usagef("--match-case and --regexp go with --text")
	}
	return query.Spec{Text: expression[0], Expression: true}, nil
}

// compileAhead compiles a query before its document is open, so that a mistake
// need not wait for the packing. It fails only if no format takes the query.
func compileAhead(spec query.Spec) (*query.Query, error) {
	var first error
	for _, f := range formats.All {
		q, err := compile(spec, f)
		if err == nil {
			return q, nil
		}
		first = cmp.Or(first, err)
	}
	return nil, first
}

func compile(spec query.Spec, f format.Format) (*query.Query, error) {
	q, err := spec.Compile(f)
	if err == nil {
		return q, nil
	}
	if fault, ok := errors.AsType[*format.QueryError](err); ok && spec.Expression {
		return nil, usagef("in the %s %q, %w", f.Terms().Language, format.QueryExcerpt(spec.Text, fault.Column), err)
	}
	return nil, usageError{err}
}

func (a *app) find(d *document, spec query.Spec, count bool) error {
	q, err := compile(spec, d.Format)
	if err != nil {
		return err
	}
	bar := a.progress("Searching")
	defer bar.end()
	ctx := context.Background()
	options := query.Options{Progress: func(done, total int) { _ = bar.set(int64(done), int64(total)) }}

	var result any
	switch {
	case count:
		result, err = q.Count(ctx, d.Document, options)
	case !q.SelectsNodes():
		result, err = q.Value(ctx, d.Document, options)
	default:
		hits := a.newHitPrinter(d, q, bar)
		return cmp.Or(q.Find(ctx, d.Document, options, hits.print), hits.out.Flush())
	}
	if err != nil {
		return err
	}
	bar.end()
	_, err = fmt.Fprintln(a.stdout, result)
	return err
}

type hitPrinter struct {
	describer *query.Describer
	out       *bufio.Writer
	watched   bool // by a person, who wants each hit as it is found
	bar       *progress
}

func (a *app) newHitPrinter(d *document, q *query.Query, bar *progress) *hitPrinter {
	describer := query.NewDescriber(d.Document)
	describer.Query = q // so that the preview of a long value shows the match
	return &hitPrinter{describer, bufio.NewWriterSize(a.stdout, 32<<10), isTerminal(os.Stdout), bar}
}

func (p *hitPrinter) print(node int) error {
	p.bar.end() // even through a pipe, the hits may reach the bar's terminal
	line, err := p.describer.AppendPath(p.out.AvailableBuffer(), node)
	if err != nil {
		return err
	}
	if line, err = p.describer.AppendPreview(append(line, '\t'), node); err != nil {
		return err
	}
	if _, err := p.out.Write(append(line, '\n')); err != nil || !p.watched {
		return err
	}
	return p.out.Flush()
}
