package main

import (
	"github.com/spf13/cobra"

	"github.com/copse/copse/core/export"
)

func (a *app) dumpCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "dump FILE",
		Short: "Print a line for each node",
		Long: `Dump prints a document's nodes in preorder, one a line: the depth, a tab, the
label and, if the node has a value, a tab and that as a JSON string.`,
		Example: `  copse dump catalog.xml | head
  copse dump catalog.xml | cut -f 2 | sort | uniq -c`,
		Args: arguments(1, "FILE"),
		RunE: func(_ *cobra.Command, args []string) error {
			return a.withDocument(args[0], func(d *document) error { return export.Dump(a.stdout, d.Blob()) })
		},
	}
}
