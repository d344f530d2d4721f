package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/nodeset"
	"github.com/copse/copse/internal/query"
	"github.com/copse/copse/internal/view/table"
)

// tableOptions are the flags of table, as they were typed.
type tableOptions struct {
	search                  query.Spec
	to, form, each, countBy string
	columns, where, sort    []string
	filters                 map[table.Test]*[]string
}

var filterFlags = []struct {
	test       table.Test
	name, help string
}{
	{table.Contains, "contains", "keep rows where a column has some text, in any case: `NAME=TEXT`"},
	{table.Equals, "equals", "keep rows where a column has a value, or any of those given for it: `NAME=VALUE`"},
	{table.Range, "range", "keep rows where a column has a number or date in a range: `NAME=MIN..MAX`"},
	{table.Empty, "empty", "keep rows where the column `NAME` is empty"},
	{table.Filled, "filled", "keep rows where the column `NAME` is not empty"},
}

func (a *app) tableCommand() *cobra.Command {
	o := tableOptions{filters: map[table.Test]*[]string{}}
	cmd := &cobra.Command{
		Use:   "table FILE {QUERY | --text WORDS}",
		Short: "Write matching nodes as the rows of a table",
		Long: `Table writes a row for each node that QUERY selects, under a header. Unless
--column names them, every path below the rows that has values is a column.
A cell with several values has a line for each.`,
		Example: `  copse table catalog.xml //book -o books.csv
  copse table catalog.xml //book --where 'year > 1900' --sort=-year
  copse table catalog.xml //book --column title=title --column 'authors=count(author)'
  copse table catalog.xml //book --count-by publisher`,
		Args: arguments(2, "FILE"),
		RunE: func(_ *cobra.Command, args []string) error {
			if err := o.check(args[1:]); err != nil {
				return err
			}
			out, err := openOutput(o.to, args[0])
			if err != nil {
				return err
			}
			return a.withDocument(args[0], func(d *document) error { return a.table(d, o, out) })
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVarP(&o.to, "output", "o", stdio, "write to `OUT`; - is standard output")
	flags.StringVar(&o.form, "as", string(table.CSV), "write `csv`, tsv or ndjson")
	flags.StringArrayVar(&o.columns, "column", nil, "a column, in place of the inferred ones: `NAME=EXPR`, or an inferred NAME")
	flags.StringVar(&o.each, "each", "", "a row for each child at `PATH`, where it repeats")
	flags.StringArrayVar(&o.where, "where", nil, "keep rows at which `EXPR` holds")
	for _, f := range filterFlags {
		o.filters[f.test] = flags.StringArray(f.name, nil, f.help)
	}
	flags.StringArrayVar(&o.sort, "sort", nil, "sort by the column `NAME`, or with --sort=-NAME from the greatest")
	flags.StringVar(&o.countBy, "count-by", "", "write each value of the column `NAME` and its count, commonest first")
	flags.StringVar(&o.search.Text, "text", "", "take as rows the records that hold `WORDS`")
	flags.BoolVar(&o.search.MatchCase, "match-case", false, "with --text, tell upper case from lower")
	flags.BoolVar(&o.search.IgnoreAccents, "ignore-accents", false, "with --text, take letters with and without accents for the same")
	flags.BoolVar(&o.search.Regexp, "regexp", false, "with --text, take WORDS as a regular expression")
	return cmd
}

// check finds the mistakes that need not wait for the document, and completes the search.
func (o *tableOptions) check(expression []string) error {
	switch {
	case (len(expression) > 0) == (o.search.Text != ""):
		return usagef("table needs either a QUERY or --text WORDS")
	case len(expression) > 0 && (o.search.MatchCase || o.search.IgnoreAccents || o.search.Regexp):
		return usagef("--match-case, --ignore-accents and --regexp go with --text")
	case !slices.Contains([]table.Form{table.CSV, table.TSV, table.NDJSON}, table.Form(o.form)):
		return usagef("--as takes csv, tsv or ndjson, not %q", o.form)
	case len(expression) > 0:
		o.search = query.Spec{Text: expression[0], Expression: true}
	}
	_, err := compileAhead(o.search)
	return err
}

func (a *app) table(d *document, o tableOptions, out *output) error {
	pass, err := a.newPasses(d)
	if err != nil {
		return err
	}
	defer pass.close()
	rows := nodeset.Spec{Kind: nodeset.Hits, Query: &o.search}
	b := specBuilder{options: o, spec: table.Spec{Rows: rows, Where: o.where, Each: o.each}}
	b.infer = func() (table.Survey, error) { return pass.survey(rows) }

	// A fault in an expression should not wait for the pass that finds the columns.
	if _, err := table.Open(d.Document, b.spec); err != nil {
		return b.blame(err)
	}
	if err := b.build(); errors.Is(err, errNoRows) {
		a.diagnose(d.name, note, "the query finds no rows")
		return out.writeText(func(io.Writer) error { return nil })
	} else if err != nil {
		return err
	}
	if _, err := table.Open(d.Document, b.spec); err != nil {
		return b.blame(err)
	}
	if o.countBy == "" {
		return out.writeText(func(w io.Writer) error { return pass.export(w, b.spec, table.Form(o.form)) })
	}
	if len(b.spec.Sort) > 0 {
		return usagef("--count-by puts the commonest value first, and does not go with --sort")
	}
	b.spec.Columns = []table.Column{b.counted}
	return out.writeText(func(w io.Writer) error { return pass.count(w, b.spec, table.Form(o.form)) })
}

// A specBuilder turns flags into a table. It infers columns only if it must.
type specBuilder struct {
	options tableOptions
	infer   func() (table.Survey, error)
	survey  *table.Survey

	spec    table.Spec
	counted table.Column
}

var errNoRows = errors.New("there are no rows from which to infer columns")

func (b *specBuilder) build() (err error) {
	o := b.options
	for _, flag := range o.columns {
		name, expr, ok := table.CutName(flag)
		column := table.Column{Name: name, Expr: expr}
		if !ok {
			if column, err = b.column("--column", name); err != nil {
				return err
			}
		}
		b.spec.Columns = append(b.spec.Columns, column)
	}
	for _, f := range filterFlags {
		for _, flag := range *o.filters[f.test] {
			if err := b.addFilter(f.test, flag); err != nil {
				return err
			}
		}
	}
	for _, flag := range o.sort {
		name, descending := strings.CutPrefix(flag, "-")
		if !descending {
			name = strings.TrimPrefix(name, "+")
		}
		column, err := b.column("--sort", name)
		if err != nil {
			return err
		}
		b.spec.Sort = append(b.spec.Sort, table.SortKey{Expr: column.Expr, Descending: descending})
	}
	switch {
	case o.countBy != "":
		b.counted, err = b.column("--count-by", o.countBy)
		b.spec.Columns = append(b.spec.Columns, b.counted)
	case len(o.columns) == 0:
		if b.spec.Columns, err = b.inferred(); err == nil && b.survey.Truncated {
			return fmt.Errorf("the rows have too many different paths, or too deep, for a table of at most %s columns; "+
				"take smaller nodes as rows, or choose columns with --column", number(table.MaxColumns))
		}
	}
	return err
}

func (b *specBuilder) addFilter(test table.Test, flag string) error {
	f, name := table.Filter{Test: test}, flag
	if test != table.Empty && test != table.Filled {
		var value string
		var ok bool
		if name, value, ok = table.CutName(flag); !ok {
			return usagef("--%s %q has no = after the name of a column", test, flag)
		}
		if f.Values = []string{value}; test == table.Range {
			if f.Min, f.Max, ok = strings.Cut(value, ".."); !ok {
				return usagef("--range %q needs two dots, as in %s=1..9", flag, name)
			}
			f.Min, f.MinOpen = strings.CutSuffix(f.Min, "<")
			f.Max, f.MaxOpen = strings.CutPrefix(f.Max, "<")
		}
	}
	column, err := b.column("--"+string(test), name)
	f.Expr = column.Expr
	i := slices.IndexFunc(b.spec.Filters, func(other table.Filter) bool { return other.Test == table.Equals && other.Expr == f.Expr })
	if test == table.Equals && i >= 0 {
		b.spec.Filters[i].Values = append(b.spec.Filters[i].Values, f.Values...)
	} else {
		b.spec.Filters = append(b.spec.Filters, f)
	}
	return err
}

// column returns the column that a flag names: one of those given so far, or else an inferred one.
func (b *specBuilder) column(flag, name string) (table.Column, error) {
	if column, ok := table.Lookup(b.spec.Columns, name); ok {
		return column, nil
	}
	inferred, err := b.inferred()
	if column, ok := table.Lookup(inferred, name); ok || err != nil {
		return column, err
	}
	return table.Column{}, usagef("%s: there is no column %q; %s", flag, name, suggestColumns(slices.Concat(b.spec.Columns, inferred), name))
}

func (b *specBuilder) inferred() (columns []table.Column, err error) {
	if b.survey == nil {
		survey, err := b.infer()
		if err != nil {
			return nil, err
		}
		b.survey = &survey
	}
	if b.survey.Rows == 0 {
		return nil, errNoRows
	}
	for _, found := range b.survey.Columns {
		columns = append(columns, found.Column)
	}
	return columns, nil
}

// suggestColumns lists the names that are like a wrong one or, if none is, the first.
func suggestColumns(columns []table.Column, wrong string) string {
	const maxListed = 12
	var all, alike []string
	for _, c := range columns {
		quoted := fmt.Sprintf("%q", format.Excerpt(c.Name))
		if slices.Contains(all, quoted) {
			continue
		}
		if all = append(all, quoted); strings.Contains(strings.ToLower(c.Name), strings.ToLower(wrong)) {
			alike = append(alike, quoted)
		}
	}
	list := func(names []string) string {
		if len(names) > maxListed {
			names = append(names[:maxListed], "...")
		}
		return strings.Join(names, ", ")
	}
	if len(alike) > 0 {
		return "did you mean " + list(alike) + "?"
	}
	return "the columns are " + list(all)
}

// blame names the flag that a fault in the spec comes from.
func (b *specBuilder) blame(err error) error {
	p, ok := errors.AsType[*table.Problem](err)
	if !ok {
		return err
	}
	flag := "--" + string(p.Part)
	switch p.Part {
	case table.InRows:
		return usageError{p}
	case table.InColumn:
		flag += " " + cmp.Or(b.spec.Columns[p.Index].Name, `""`)
	case table.InFilter:
		f := b.spec.Filters[p.Index]
		flag = "--" + string(f.Test) + " on " + f.Expr
	default:
	}
	return usagef("%s: %w", flag, p)
}
