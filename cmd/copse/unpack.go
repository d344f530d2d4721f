package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/query"
)

func (a *app) unpackCommand() *cobra.Command {
	var (
		to, target string
		indent     bool
	)
	cmd := &cobra.Command{
		Use:   "unpack FILE",
		Short: "Write a document, or a part of it, as XML or JSON",
		Long: `Unpack writes a document as UTF-8 XML. If the original was well-formed, the two
have the same canonical form. If it was not, this is the repaired document, and a
warning names any fault that is left in it.`,
		Example: `  copse unpack catalog.copse -o catalog.xml
  copse unpack catalog.copse --node '/catalog/book[2]'`,
		Args: arguments(1, "FILE"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if !cmd.Flags().Changed("node") {
				target = "0"
			}
			return a.unpack(args[0], to, target, indent)
		},
	}
	cmd.Flags().StringVarP(&to, "output", "o", stdio, "write to `OUT`; - is standard output")
	cmd.Flags().StringVar(&target, "node", "", "write only the subtree of the first match of `XPATH`, or of the node of this number")
	cmd.Flags().BoolVar(&indent, "indent", false, "indent, except in mixed content and under xml:space=\"preserve\"")
	return cmd
}

func (a *app) unpack(file, to, target string, indent bool) error {
	// A node's number is an XPath too. A mistake in either should not wait for the packing.
	if _, err := compileAhead(query.Spec{Text: target, Expression: true}); err != nil {
		return err
	}
	out, err := openOutput(to, file)
	if err != nil {
		return err
	}
	return a.withDocument(file, func(d *document) error {
		nodes, err := query.ResolveSome(context.Background(), d.Document, target, 2)
		if err != nil {
			return err
		}
		var caveats caveats
		o := format.WriteOptions{Indent: indent, Warn: caveats.add}
		if err := out.writeText(func(w io.Writer) error { return d.Format.Write(w, d.Document, nodes[0], o) }); err != nil {
			return err
		}
		if (len(caveats) > 0 || len(nodes) > 1) && out.stream != nil && isTerminal(out.stream) {
			a.endLine() // the text need not end with a newline
		}
		for _, caveat := range caveats {
			a.diagnose(d.name, warning, caveat)
		}
		if len(nodes) > 1 {
			a.diagnose(d.name, note, "more nodes match, and this is only the first; find --subtrees writes them all")
		}
		return nil
	})
}
