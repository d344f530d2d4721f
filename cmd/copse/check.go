package main

import (
	"fmt"

	"github.com/spf13/cobra"
)

func (a *app) checkCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "check FILE",
		Short: "Verify every byte of a blob",
		Long: `Check verifies every byte of a blob, and names the part if one is damaged. It
also lists the warnings that the blob keeps about its XML. Given XML, it packs
that and checks the result.`,
		Example: `  copse check catalog.copse`,
		Args:    arguments(1, "FILE"),
		RunE:    func(_ *cobra.Command, args []string) error { return a.withBlob(args[0], a.check) },
	}
}

func (a *app) check(d *document) error {
	bar := a.progress("Checking")
	err := d.Check(bar.set)
	bar.end()
	if err != nil {
		return err
	}
	if d.bytes.Size() > d.Size() {
		return fmt.Errorf("the blob ends after %s bytes, but the file has %s", number(d.Size()), number(d.bytes.Size()))
	}
	if d.isBlob { // otherwise packing has just listed them
		a.warn(d.inputFile, d.Report())
	}
	_, err = fmt.Fprintf(a.stdout, "%s: ok, %s nodes in %s\n", d.name, number(d.Tree().Len()), size(d.Size()))
	return err
}
