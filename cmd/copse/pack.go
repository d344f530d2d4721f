package main

import (
	"cmp"
	"context"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/folderread"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/pack"
)

type packOptions struct {
	blob.Options
	strict bool
}

var codings = map[string]tree.Coding{"plain": tree.Plain, "context": tree.Context}

func (a *app) packCommand() *cobra.Command {
	var (
		o           packOptions
		out, coding string
	)
	cmd := &cobra.Command{
		Use:   "pack FILE",
		Short: "Pack a document into a blob",
		Long: `Pack writes a document as a blob: a small file that opens at once, from a disk
or from any web host. A FILE that is a blob is packed again, with these options.`,
		Example: `  copse pack catalog.xml                  # writes catalog.copse
  copse pack --best dump.xml.gz -o site/dump.copse
  curl -s https://example.org/feed.xml | copse pack - -o feed.copse`,
		Args: arguments(1, "FILE"),
		RunE: func(_ *cobra.Command, args []string) error {
			var known bool
			if o.Coding, known = codings[coding]; !known {
				return usagef("--coding is plain or context, not %q", coding)
			}
			if err := checkTreeFlags(o.M, o.K); err != nil {
				return err
			}
			if out == "" {
				out = blobBeside(args[0])
			}
			return a.pack(args[0], out, o)
		},
	}
	flags := cmd.Flags()
	flags.StringVarP(&out, "output", "o", "", "write to `OUT`, or with - to standard output (default: NAME.copse beside FILE)")
	flags.IntVar(&o.M, "m", tree.DefaultM, "the cluster size `N`: larger is smaller, and slower to navigate")
	flags.IntVar(&o.K, "k", tree.DefaultK, "the context coding looks at `N` ancestors' labels")
	flags.StringVar(&coding, "coding", "plain", "how clusters are named: `plain|context`")
	flags.BoolVar(&o.Best, "best", false, "compress values harder, and several times more slowly")
	flags.BoolVar(&o.strict, "strict", false, "stop at the first breach of XML 1.0 well-formedness")
	_ = cmd.RegisterFlagCompletionFunc("coding", cobra.FixedCompletions([]string{"plain", "context"}, cobra.ShellCompDirectiveNoFileComp))
	return cmd
}

func checkTreeFlags(m, k int) error {
	if m < 1 || m > tree.MaxM {
		return usagef("--m is from 1 to %d, not %d", tree.MaxM, m)
	}
	if k < 0 || k > tree.MaxK {
		return usagef("--k is from 0 to %d, not %d", tree.MaxK, k)
	}
	return nil
}

func blobBeside(file string) string {
	if file == stdio {
		return stdio
	}
	return filepath.Join(file, "..", stem(file)+".copse")
}

func (a *app) pack(file, to string, o packOptions) error {
	out, err := openOutput(to, file)
	if err != nil {
		return err
	}
	if out.stream != nil && isTerminal(out.stream) {
		return usagef("a blob is not text, and is not written to a terminal; name a file with -o")
	}
	in, err := a.openInput(file)
	if err != nil {
		return err
	}
	defer in.close()

	write := a.packText
	if in.isBlob {
		write = a.repack
	}
	var written int64
	err = out.writeAtRandom(func(f *os.File) (err error) {
		written, err = write(f, in, o)
		return err
	})
	if err == nil && a.interactive && out.stream == nil {
		a.say("Wrote %s, %s.", to, size(written))
	}
	return in.blame(err)
}

func (a *app) repack(dst io.WriterAt, in *inputFile, o packOptions) (int64, error) {
	bar := a.progress("Packing")
	bar.inBytes = true
	defer bar.end()

	doc, err := openBlob(in.meteredAtRandom(bar))
	if err != nil {
		return 0, err
	}
	for _, w := range doc.Report().Warnings {
		if o.strict && w.Kind != folderread.OtherFile {
			message := "in " + cmp.Or(w.File, "the XML") + " that this blob was packed from: " + w.Message
			return 0, &format.SyntaxError{Line: w.Line, Column: w.Column, Message: message}
		}
	}
	o.Format = doc.Format()
	return pack.Write(context.Background(), dst, doc.Events(), o.Options)
}
