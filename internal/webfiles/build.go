package webfiles

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"strings"

	"github.com/copse/copse/internal/reloop"
	"github.com/copse/copse/internal/sample"
	"github.com/copse/copse/internal/scratch"
)

const loader = "wasm_exec.js"

// build unpacks the parts of the module beside dir, builds it, and renames its web/ to dir.
// So dir is never seen half made.
func build(dir string, parts ...fs.FS) error {
	if _, err := exec.LookPath("go"); err != nil {
		return errors.New("the go command is not on PATH; put it there, or use a binary from `make build`, which needs no Go")
	}
	if err := os.MkdirAll(filepath.Dir(dir), 0o777); err != nil {
		return err
	}
	module, err := scratch.Dir(filepath.Dir(dir))
	if err != nil {
		return err
	}
	defer scratch.Remove(module)

	for _, files := range parts {
		if err := os.CopyFS(module, files); err != nil {
			return err
		}
	}
	if err := buildIn(module); err != nil {
		return err
	}
	if !isBuilt(dir) {
		_ = os.RemoveAll(dir) // what a cleaner of caches has left; Rename reports a failure
	}
	return os.Rename(filepath.Join(module, "web"), dir)
}

// buildIn does what tools/build-wasm.sh and tools/samples do, with no need of a shell.
func buildIn(module string) error {
	wasm := filepath.Join(module, "web", "wasm")
	// A clone may have held the engines of an older version when it was embedded.
	if err := os.RemoveAll(wasm); err != nil {
		return err
	}
	programs, err := fs.Glob(os.DirFS(module), "wasm/*/main.go")
	if err != nil {
		return err
	}
	for _, program := range programs {
		name := path.Base(path.Dir(program))
		out := filepath.Join(wasm, name+".wasm")
		if _, err := runGo(module, "build", "-trimpath", "-buildvcs=false", "-ldflags=-w", "-o", out, "./wasm/"+name); err != nil {
			return err
		}
		if err := reloop.File(out, false); err != nil {
			return err
		}
	}
	goroot, err := runGo(module, "env", "GOROOT")
	if err != nil {
		return err
	}
	script, err := os.ReadFile(filepath.Join(goroot, "lib", "wasm", loader))
	if err != nil {
		return err
	}
	if err := os.WriteFile(filepath.Join(wasm, loader), script, 0o666); err != nil {
		return err
	}
	return sample.Write(filepath.Join(module, "web", "samples", "go-syntax.copse"), goroot)
}

func runGo(module string, args ...string) (string, error) {
	var stderr bytes.Buffer
	cmd := exec.Command("go", args...)
	cmd.Dir, cmd.Stderr = module, &stderr
	cmd.Env = append(cmd.Environ(), "GOOS=js", "GOARCH=wasm", "GOWORK=off", "GOFLAGS=-mod=readonly")
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w\n%s", args[0], err, bytes.TrimSpace(stderr.Bytes()))
	}
	return strings.TrimSpace(string(out)), nil
}
