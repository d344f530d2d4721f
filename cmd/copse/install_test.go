//go:build linux && !prebuilt

package main

import (
	"os/exec"
	"strings"
	"testing"
)

// The test binary is built as by a plain `go install`, and runs outside the checkout.
// Only on Linux can it be given a cache folder of its own and keep Go's.
func TestAPlainInstallBuildsItsEnginesOnce(t *testing.T) {
	if testing.Short() {
		t.Skip("builds the engines")
	}
	f := newFolder(t)
	goCache, err := exec.Command("go", "env", "GOCACHE").Output()
	f.must(err)
	site := func(status int, env ...string) string {
		cmd := f.command("site", "out")
		cmd.Env = append(cmd.Env, "XDG_CACHE_HOME="+f.path("cache"), "GOCACHE="+strings.TrimSpace(string(goCache)))
		cmd.Env = append(cmd.Env, env...)
		return f.finish(cmd, status).stderr
	}

	f.contains("without Go", site(1, "PATH="), "the go command is not on PATH")
	f.contains("the first run", site(0), "Building the page's engines", f.path("cache"))
	f.equal("the second run, without Go", site(0, "PATH="), "")

	for _, engine := range []string{"viewer", "finder", "packer", "lesson"} {
		f.equal(engine, f.read("out/wasm/" + engine + ".wasm")[:4], "\x00asm")
	}
	f.contains("the loader", f.read("out/wasm/wasm_exec.js"), "globalThis.Go")
	f.equal("the sample", f.output("find", "out/samples/go-syntax.copse", "count(//Ident) > 100000"), "true\n")
}
