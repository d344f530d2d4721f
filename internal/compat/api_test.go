package compat

import (
	"bytes"
	"encoding/json"
	"flag"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/exp/apidiff"
)

const modulePath = "github.com/copse/copse"

var recordTo = flag.String("record", "", "record today's API in this new `file`")

func TestTheAPIOfEveryReleaseIsKept(t *testing.T) {
	today, compiled := compileModule(t)
	if *recordTo != "" {
		saveRecord(t, *recordTo, today, compiled)
	}
	files, _ := filepath.Glob("testdata/*.txtar")
	if len(files) == 0 {
		t.Fatal("no release is recorded")
	}
	for _, file := range files {
		record, err := os.ReadFile(file)
		must(t, err)
		release, err := readRecord(record, compiled)
		must(t, err)
		for _, change := range apidiff.ModuleChanges(release, today).Changes {
			if !change.Compatible {
				t.Errorf("since %s: %s", file, change.Message)
			}
		}
	}
}

// saveRecord never replaces a file, since a record that follows the code promises nothing.
func saveRecord(t *testing.T, file string, api *apidiff.Module, compiled types.Importer) {
	record := writeRecord(api)
	recorded, err := readRecord(record, compiled)
	must(t, err)
	if lost := apidiff.ModuleChanges(recorded, api); len(lost.Changes) > 0 {
		t.Fatalf("writeRecord cannot express this API yet:\n%s", lost)
	}
	f, err := os.OpenFile(file, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	must(t, err)
	_, err = f.Write(record)
	must(t, err)
	must(t, f.Close())
}

// compileModule returns the packages that other modules can import, and an
// importer for those and for the standard library.
func compileModule(t *testing.T) (*apidiff.Module, types.Importer) {
	var public []string
	for _, p := range goList(t, modulePath+"/...") {
		if p.Name == "main" || len(p.GoFiles) == 0 || strings.Contains(p.ImportPath+"/", "/internal/") {
			continue
		}
		public = append(public, p.ImportPath)
		_, err := os.ReadDir(p.Dir) // tells `go test` to drop its cached result when the package changes
		must(t, err)
	}
	exportData := map[string]string{}
	for _, p := range goList(t, append([]string{"-export", "-deps"}, public...)...) {
		exportData[p.ImportPath] = p.Export
	}
	compiled := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(exportData[path])
	})
	module := &apidiff.Module{Path: modulePath}
	for _, path := range public {
		p, err := compiled.Import(path)
		must(t, err)
		module.Packages = append(module.Packages, p)
	}
	return module, compiled
}

type listedPackage struct {
	Name, ImportPath, Dir, Export string
	GoFiles                       []string // none if the package has only tests
}

func goList(t *testing.T, args ...string) []listedPackage {
	cmd := exec.CommandContext(t.Context(), "go", append([]string{"list", "-json=Name,ImportPath,Dir,Export,GoFiles"}, args...)...)
	cmd.Stderr = t.Output()
	out, err := cmd.Output()
	must(t, err)
	var packages []listedPackage
	for decoder := json.NewDecoder(bytes.NewReader(out)); decoder.More(); {
		var p listedPackage
		must(t, decoder.Decode(&p))
		packages = append(packages, p)
	}
	return packages
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
