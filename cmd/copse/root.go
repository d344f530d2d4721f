package main

import (
	"errors"
	"io/fs"
	"os"
	"strings"

	"github.com/spf13/cobra"
)

func (a *app) rootCommand() *cobra.Command {
	options := serveOptions{browse: true}
	var licenses bool
	root := &cobra.Command{
		Use:   "copse FILE...",
		Short: "Open XML and JSON of any size in a browser tab",
		Long: `Copse opens XML and JSON of any size in a browser tab.

Given only files, it packs them, serves them from this computer and opens the
browser. A FILE is XML or JSON, plain or compressed (gzip, bzip2, xz, zstd, zip),
or a blob made by 'copse pack'. A folder, tar or 7z is one tree of all the files
in it. The FILE - is standard input.`,
		Example: `  copse catalog.xml
  copse pack dump.xml.gz -o dump.copse
  copse find dump.copse '//book/title'`,
		Version:                    version(),
		Args:                       filesOrMistypedCommand,
		SuggestionsMinimumDistance: 2,
		SilenceErrors:              true,
		SilenceUsage:               true,
		PersistentPreRun:           func(*cobra.Command, []string) { a.started = true },
		RunE: func(cmd *cobra.Command, files []string) error {
			if licenses {
				return printLicenses(a.stdout)
			}
			if len(files) == 0 {
				cmd.SetOut(a.stderr)
				_ = cmd.Help()
				a.say("")
				return usagef("name a FILE or a command")
			}
			options.anyPort = !cmd.Flags().Changed("addr")
			return a.serve(files, options)
		},
	}
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	root.SetVersionTemplate("copse {{.Version}}\n")
	root.PersistentFlags().StringVar(&a.member, "member", "", "the `NAME` of the file to read in a zip (default: its largest XML file, or else JSON)")
	root.PersistentFlags().BoolVar(&a.all, "all", false, "read all the files in a zip, as one tree")
	root.PersistentFlags().Var(&a.from, "from", "read FILE as `FORMAT`, xml or json, whatever it looks like")
	root.PersistentFlags().Var(&a.encoding, "encoding", "decode FILE from the encoding `NAME`, such as windows-1251, whatever it declares")
	root.Flags().BoolVar(&licenses, "licenses", false, "print the licences of the software that copse includes")
	options.addFlags(root)
	root.AddCommand(
		a.serveCommand(), a.packCommand(), a.unpackCommand(), a.dumpCommand(),
		a.statsCommand(), a.findCommand(), a.tableCommand(), a.checkCommand(), a.siteCommand(),
	)
	addBuiltInCommands(root)
	return root
}

// addBuiltInCommands adds cobra's own, which on their own would answer a wrong call with help and success.
func addBuiltInCommands(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, cmd := range root.Commands() {
		switch cmd.Name() {
		case "help":
			cmd.Args = func(_ *cobra.Command, args []string) error {
				if _, unknown, _ := root.Find(args); len(unknown) > 0 {
					return usagef("there is no command %q", unknown[0])
				}
				return nil
			}
		case "completion":
			cmd.RunE = func(*cobra.Command, []string) error {
				return usagef("completion needs a shell: bash, fish, powershell or zsh")
			}
		}
	}
}

// filesOrMistypedCommand takes a bare word that names no file for a command.
func filesOrMistypedCommand(cmd *cobra.Command, args []string) error {
	if len(args) == 0 || args[0] == stdio || strings.ContainsAny(args[0], `./\`) {
		return nil
	}
	if _, err := os.Stat(args[0]); !errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if near := cmd.SuggestionsFor(args[0]); len(near) > 0 {
		return usagef("%q is neither a command nor a file; did you mean %q?", args[0], near[0])
	}
	return usagef("%q is neither a command nor a file", args[0])
}

// arguments checks that a command has those that it needs, and no more than most in all.
func arguments(most int, needed ...string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < len(needed):
			return usagef("%s needs a %s", cmd.Name(), needed[len(args)])
		case len(args) > most:
			return usagef("%s does not expect %q", cmd.Name(), args[most])
		}
		return nil
	}
}
