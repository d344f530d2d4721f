package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/copse/copse/core/export"
)

func (a *app) unpackCommand() *cobra.Command {
	var to string
	cmd := &cobra.Command{
		Use:   "unpack FILE",
		Short: "Write a document, or a part of it, as XML",
		Long: `Unpack writes a document as UTF-8 XML. If the original was well-formed, the two
have the same canonical form. If it was not, this is the repaired document.`,
		Example: `  copse unpack catalog.copse -o catalog.xml
`,
		Args: arguments(1, "FILE"),
		RunE: func(_ *cobra.Command, args []string) error {
			return a.unpack(args[0], to)
		},
	}
	cmd.Flags().StringVarP(&to, "output", "o", stdio, "write to `OUT`; - is standard output")
	return cmd
}

func (a *app) unpack(file, to string) error {
	out, err := openOutput(to, file)
	if err != nil {
		return err
	}
	return a.withDocument(file, func(d *document) error {
		return out.writeText(func(w io.Writer) error { return export.XML(w, d.Document, 0) })
	})
}
