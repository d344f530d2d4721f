// Licenses writes web/licenses.txt: the notices of all that is linked into the
// command or an engine. Run it after adding a dependency:
//
//	go generate ./tools/licenses
package main

//go:generate go run . ../../web/licenses.txt

import (
	"bytes"
	_ "embed"
	"encoding/json"
	"fmt"
	"log"
	"maps"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const modulePath = "github.com/copse/copse"

// Some distributions leave this file out of GOROOT.
//
//go:embed go-license.txt
var goLicense string

// programs lists all that is shipped. Each system may link other modules.
var programs = []struct{ goos, goarch, pattern string }{
	{"linux", "amd64", "/cmd/..."},
	{"darwin", "arm64", "/cmd/..."},
	{"windows", "amd64", "/cmd/..."},
	{"js", "wasm", "/wasm/..."},
}

var noticeName = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice)([-_][a-z0-9.-]+)?(\.txt|\.md)?$`)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: licenses OUT")
	}
	text, err := generate()
	if err != nil {
		log.Fatal(err)
	}
	if err := os.WriteFile(os.Args[1], []byte(text), 0o666); err != nil {
		log.Fatal(err)
	}
}

func generate() (string, error) {
	found := notices{}
	for _, program := range programs {
		packages, err := linked(program.goos, program.goarch, modulePath+program.pattern)
		if err != nil {
			return "", err
		}
		for _, p := range packages {
			if err := found.addPackage(p); err != nil {
				return "", err
			}
		}
	}
	var b strings.Builder
	b.WriteString("Copse includes the following software, under these terms.\n")
	section := func(title, text string) {
		rule := strings.Repeat("=", 80)
		fmt.Fprintf(&b, "\n%s\n%s\n%s\n\n%s\n", rule, title, rule, strings.Trim(text, "\n"))
	}
	section("Go: its runtime and standard library, wasm_exec.js, and the sample of its source", goLicense)
	for _, name := range slices.Sorted(maps.Keys(found)) {
		section(name, found[name])
	}
	return b.String(), nil
}

type linkedPackage struct {
	ImportPath, Dir string
	Module          *struct{ Path string } // nil in the standard library
}

// linked returns the packages of other modules that the programs matching pattern import.
func linked(goos, goarch, pattern string) ([]linkedPackage, error) {
	cmd := exec.Command("go", "list", "-deps", "-json=ImportPath,Dir,Module", pattern)
	cmd.Env, cmd.Stderr = append(cmd.Environ(), "GOOS="+goos, "GOARCH="+goarch), os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("go list: %w", err)
	}
	var packages []linkedPackage
	for decoder := json.NewDecoder(bytes.NewReader(out)); decoder.More(); {
		var p linkedPackage
		if err := decoder.Decode(&p); err != nil {
			return nil, err
		}
		if p.Module != nil && p.Module.Path != modulePath {
			packages = append(packages, p)
		}
	}
	return packages, nil
}

// notices holds the text of each file, by its import path and name.
type notices map[string]string

// addPackage adds the notices in every folder from the package's up to its
// module's, since a module may hold borrowed code under terms of its own.
func (n notices) addPackage(p linkedPackage) error {
	covered := false
	for importPath, dir := p.ImportPath, p.Dir; len(importPath) >= len(p.Module.Path); importPath, dir = path.Dir(importPath), filepath.Dir(dir) {
		entries, err := os.ReadDir(dir)
		if err != nil {
			return err
		}
		for _, entry := range entries {
			if entry.IsDir() || !noticeName.MatchString(entry.Name()) || path.Ext(entry.Name()) == ".go" {
				continue
			}
			text, err := os.ReadFile(filepath.Join(dir, entry.Name()))
			if err != nil {
				return err
			}
			n[importPath+" ("+entry.Name()+")"], covered = strings.ReplaceAll(string(text), "\r\n", "\n"), true
		}
	}
	if !covered {
		return fmt.Errorf("%s has no licence file, so it cannot be shipped", p.ImportPath)
	}
	return nil
}
