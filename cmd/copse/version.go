package main

import (
	"cmp"
	"io"
	"runtime/debug"

	"github.com/copse/copse"
)

// commit is set by the Makefile, since the go command records none in a git
// worktree, or where GOFLAGS forbids it.
var commit string

func version() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		info = &debug.BuildInfo{}
	}
	return describeBuild(info, commit)
}

// describeBuild gives the module's version and, for a build in a clone, its
// commit. Elsewhere the version is a tag, or ends with the start of the commit.
func describeBuild(info *debug.BuildInfo, commit string) string {
	settings := map[string]string{}
	for _, s := range info.Settings {
		settings[s.Key] = s.Value
	}
	recorded := settings["vcs.revision"]
	if settings["vcs.modified"] == "true" {
		recorded += "-dirty"
	}
	text := cmp.Or(info.Main.Version, "(devel)")
	if commit = cmp.Or(recorded, commit); commit != "" {
		text += ", commit " + commit
	}
	return text
}

// printLicenses prints the notices that the page links to. They cover the command too.
func printLicenses(w io.Writer) error {
	text, err := copse.Page.ReadFile("web/licenses.txt")
	if err == nil {
		_, err = w.Write(text)
	}
	return err
}
