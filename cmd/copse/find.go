package main

import (
	"cmp"
	"context"
	"errors"
	"math"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/copse/copse/internal/format"
	folderformat "github.com/copse/copse/internal/format/folder"
	"github.com/copse/copse/internal/formats"
	"github.com/copse/copse/internal/lines"
	"github.com/copse/copse/internal/query"
)

func (a *app) findCommand() *cobra.Command {
	var (
		words   string
		options query.TextOptions
		form    resultForm
		line    int
	)
	cmd := &cobra.Command{
		Use:   "find FILE... {QUERY | --text WORDS | --line N}",
		Short: "Find nodes by XPath, JSONPath or text",
		Long: `Find prints the path of each matching node, a tab and a preview. For XML,
QUERY is XPath 1.0 with the commonest parts of 2.0, and with names as the document
writes them. For JSON it is JSONPath (RFC 9535), or a plain path of jq. One that
gives values instead of nodes prints a line for each. If nothing is found and the
reason is plain, a note gives it.

Several FILEs are read as one folder. There each path begins with its file, as
in articles/a1.xml:/article/title, and so may a QUERY.`,
		Example: `  copse find catalog.copse '//book[year > 1900]/title'
  copse find catalog.copse '//book' --count
  copse find catalog.copse '//book/title' --values
  copse find catalog.copse 'distinct-values(//book/@lang)'
  copse find orders.json '$.orders[?@.total > 100].id' --values
  copse find invoices/ 'sum(//total)'
  copse find catalog.copse --text 'new yorker' -n
  copse find catalog.copse --line 48211`,
		Args: arguments(math.MaxInt, "FILE"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if cmd.Flags().Changed("line") {
				if len(args) > 1 || words != "" || options != (query.TextOptions{}) {
					return usagef("--line takes the place of a QUERY or --text")
				}
				return a.findLine(args[0], line, form)
			}
			files, expression := splitFiles(args, words != "")
			spec, err := querySpec(expression, words, options)
			if err != nil {
				return err
			}
			q, err := compileAhead(spec)
			if err != nil {
				return err
			}
			if err := form.check(q); err != nil {
				return err
			}
			return a.with(files, a.load, func(d *document) error { return a.find(d, spec, form) })
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&words, "text", "", "look for `WORDS` in names, attributes and text")
	flags.BoolVar(&options.MatchCase, "match-case", false, "with --text, tell upper case from lower")
	flags.BoolVar(&options.IgnoreAccents, "ignore-accents", false, "with --text, let krakow find Kraków")
	flags.BoolVar(&options.Regexp, "regexp", false, "with --text, take WORDS as a regular expression")
	flags.IntVar(&line, "line", 0, "give the first node that starts on line `N`, or else the innermost that spans it")
	flags.BoolVarP(&form.numbered, "line-number", "n", false, "start each match with its line in the source, and a tab")
	flags.BoolVar(&form.count, "count", false, "print only the number of matches")
	flags.BoolVar(&form.values, "values", false, "print the whole text of each match")
	flags.BoolVarP(&form.null, "null", "0", false, "with --values, end each with NUL instead of a newline")
	flags.BoolVar(&form.subtrees, "subtrees", false, "print each match whole, in the document's own format")
	flags.BoolVar(&form.indent, "indent", false, "with --subtrees, indent them")
	return cmd
}

// splitFiles takes the QUERY off the end of the arguments. With --text there should
// be none, but a last argument that names no file was likely meant as one.
func splitFiles(args []string, isText bool) (files, expression []string) {
	last := len(args) - 1
	if _, err := os.Stat(args[last]); last == 0 || isText && err == nil {
		return args, nil
	}
	return args[:last], args[last:]
}

func querySpec(expression []string, words string, o query.TextOptions) (query.Spec, error) {
	switch {
	case (len(expression) > 0) == (words != ""):
		return query.Spec{}, usagef("find needs either an XPATH or --text WORDS")
	case words != "":
		return query.Spec{Text: words, MatchCase: o.MatchCase, IgnoreAccents: o.IgnoreAccents, Regexp: o.Regexp}, nil
	case o.MatchCase || o.IgnoreAccents || o.Regexp:
		return query.Spec{}, usagef("--match-case, --ignore-accents and --regexp go with --text")
	}
	return query.Spec{Text: expression[0], Expression: true}, nil
}

// compileAhead compiles a query before its document is open, so that a mistake
// need not wait for the packing. It fails only if no format takes the query, and
// then with the error of the language that the query looks like.
func compileAhead(spec query.Spec) (*query.Query, error) {
	var first error
	for _, f := range formats.All {
		q, err := compile(spec, f)
		if err == nil {
			return q, nil
		}
		if first == nil || f.Terms().Resembles(spec.Text) {
			first = err
		}
	}
	// Only a folder takes the name of a file before a query. What ends in a slash is more likely a mistake.
	if q, err := spec.Compile(folderformat.New(formats.All)); err == nil && strings.Contains(spec.Text, ":") {
		return q, nil
	}
	return nil, first
}

func compile(spec query.Spec, f format.Showing) (*query.Query, error) {
	q, err := spec.Compile(f)
	if err == nil {
		return q, nil
	}
	if fault, ok := errors.AsType[*format.QueryError](err); ok && spec.Expression {
		return nil, usagef("in the %s %q, %w", f.Terms().Language, format.QueryExcerpt(spec.Text, fault.Column), err)
	}
	return nil, usageError{err}
}

func (a *app) find(d *document, spec query.Spec, form resultForm) error {
	q, err := compile(spec, d.Format)
	if err != nil {
		return err
	}
	q = q.Listed()
	bar := a.progress("Searching")
	defer bar.end()
	ctx := context.Background()
	options := query.Options{Progress: func(done, total int) { _ = bar.set(int64(done), int64(total)) }}

	results, err := a.newResultPrinter(d, q, form, bar)
	if err != nil {
		return err
	}
	switch {
	case form.count:
		var count int
		if count, err = q.Count(ctx, d.Document, options); err == nil {
			err = results.value(strconv.Itoa(count))
		}
	case q.SelectsNodes():
		err = q.Find(ctx, d.Document, options, results.node)
	default:
		err = q.Values(ctx, d.Document, options, results.value)
	}
	bar.end()
	if err := a.endResults(d, results, err); err != nil || results.found {
		return err
	}
	return a.explain(d, q)
}

func (a *app) findLine(file string, line int, form resultForm) error {
	if line < 1 {
		return usagef("--line counts from 1")
	}
	if err := form.checkFlags(); err != nil {
		return err
	}
	return a.withDocument(file, func(d *document) error {
		node, err := lines.New(d.Document).Node(0, line)
		if err != nil {
			return err
		}
		results, err := a.newResultPrinter(d, nil, form, a.progress("Searching"))
		if err != nil {
			return err
		}
		if form.count {
			return a.endResults(d, results, results.value("1"))
		}
		return a.endResults(d, results, results.node(node))
	})
}

// endResults writes what is left of the results, and their caveats unless err is set.
func (a *app) endResults(d *document, results *resultPrinter, err error) error {
	if err := cmp.Or(err, results.out.Flush()); err != nil {
		return err
	}
	for _, caveat := range results.caveats {
		a.diagnose(d.nameOf(""), warning, caveat)
	}
	return nil
}

// explain notes the likely reasons why a query has found nothing.
func (a *app) explain(d *document, q *query.Query) error {
	hints, err := q.Explain(context.Background(), d.Document, 0)
	for _, hint := range hints {
		a.diagnose(d.nameOf(""), note, hint.Message)
	}
	if len(hints) > 0 && hints[0].Query != "" {
		a.diagnose(d.nameOf(""), note, "try "+format.QueryExcerpt(hints[0].Query, 1))
	}
	return err
}
