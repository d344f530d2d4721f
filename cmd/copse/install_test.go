//go:build !prebuilt

package main

import (
	"os/exec"
	"strings"
	"testing"
)

// The test binary is built as by a plain `go install`, and runs outside the checkout.
func TestAPlainInstallBuildsItsEnginesOnce(t *testing.T) {
	if testing.Short() {
		t.Skip("builds the engines")
	}
	f := newFolder(t)
	goEnv, err := exec.Command("go", "env", "GOCACHE", "GOMODCACHE").Output()
	f.must(err)
	caches := strings.Split(string(goEnv), "\n")
	site := func(status int, env ...string) string {
		cmd := f.command("site", "out")
		cmd.Env = append(cmd.Env, "HOME="+f.path("home"), "XDG_CACHE_HOME=", "GOCACHE="+caches[0], "GOMODCACHE="+caches[1])
		cmd.Env = append(cmd.Env, env...)
		return f.finish(cmd, status).stderr
	}

	f.contains("without Go", site(1, "PATH="), "the go command is not on PATH")
	f.contains("the first run", site(0), "Building the page's engines", f.path("home"))
	f.equal("the second run, without Go", site(0, "PATH="), "")

	for _, engine := range []string{"viewer", "packer", "lesson"} {
		f.equal(engine, f.read("out/wasm/" + engine + ".wasm")[:4], "\x00asm")
	}
	f.contains("the loader", f.read("out/wasm/wasm_exec.js"), "globalThis.Go")
	f.equal("the sample", f.output("find", "out/samples/go-syntax.copse", "count(//Ident) > 100000"), "true\n")
}
