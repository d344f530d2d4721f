package main

import (
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/copse/copse"
	"github.com/copse/copse/internal/site"
	"github.com/copse/copse/internal/webfiles"
)

func (a *app) siteCommand() *cobra.Command {
	var pageDir string
	cmd := &cobra.Command{
		Use:   "site DIR [FILE...]",
		Short: "Write the page and some documents as a static site",
		Long: `Site writes the page into DIR, and each FILE as a blob at DIR/files/NAME.copse.
The start screen lists them. Copy DIR to any static web host, under any path.
Run it again to update the site: it replaces only files that it wrote.`,
		Example: `  copse site public catalog.xml dump.copse`,
		Args:    arguments(math.MaxInt, "DIR"),
		RunE: func(_ *cobra.Command, args []string) error {
			return a.writeSite(args[0], args[1:], pageDir)
		},
	}
	addPageFlag(cmd, &pageDir)
	return cmd
}

func addPageFlag(cmd *cobra.Command, dir *string) {
	cmd.Flags().StringVar(dir, "page", "", "take the page from `DIR`, for working on it")
	_ = cmd.MarkFlagDirname("page")
}

func (a *app) writeSite(dir string, files []string, pageDir string) error {
	if info, err := os.Stat(dir); dir == stdio || err == nil && !info.IsDir() {
		return usagef("%s is not a folder; name the folder first, and then the files", dir)
	}
	var update *site.Update
	err := a.withSite(files, pageDir, func(s *site.Site) (err error) {
		update, err = s.Prepare(dir)
		return err
	})
	if err != nil {
		return err
	}
	// A FILE may be a blob of this very site, and Windows replaces no file that is open. By now all are closed.
	if err := update.Commit(); err != nil {
		return err
	}
	if a.interactive {
		a.say("Wrote the site to %s.", dir)
	}
	return nil
}

// withSite puts the page and the files together for the length of a call to use.
func (a *app) withSite(files []string, pageDir string, use func(*site.Site) error) error {
	if i := slices.Index(files, stdio); i >= 0 && slices.Contains(files[i+1:], stdio) {
		return usagef("standard input can be read only once")
	}
	var documents []site.Document
	for _, file := range files {
		d, err := a.openDocument([]string{file}, a.loadBlob)
		if err != nil {
			return err
		}
		defer d.close()
		name := unusedName(stem(file), documents)
		if name != stem(file) {
			a.diagnose(file, note, fmt.Sprintf("another file is called %s, so this one is %s", stem(file), name))
		}
		documents = append(documents, site.Document{Name: name, ID: d.ID(), Nodes: d.Tree().Len(), Size: d.Size(), Blob: d.bytes})
	}
	page, err := a.openPage(pageDir)
	if err != nil {
		return err
	}
	return use(site.New(page, documents))
}

// unusedName ignores case, as some file systems do.
func unusedName(stem string, documents []site.Document) string {
	name := stem
	taken := func(d site.Document) bool { return strings.EqualFold(d.Name, name) }
	for n := 2; slices.ContainsFunc(documents, taken); n++ {
		name = fmt.Sprintf("%s-%d", stem, n)
	}
	return name
}

func (a *app) openPage(dir string) (fs.FS, error) {
	if dir == "" {
		return webfiles.Open(copse.Page, copse.Source, func(cache string) {
			a.say("Building the page's engines and samples into %s.\nThis happens once for each version of copse, and may take a minute.", cache)
		})
	}
	if _, err := os.Stat(filepath.Join(dir, "index.html")); err != nil {
		return nil, fmt.Errorf("--page %s holds no page: %w", dir, err)
	}
	return os.DirFS(dir), nil
}
