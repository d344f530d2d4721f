// Package oracle finds the programs that tests compare Copse with.
package oracle

import (
	"cmp"
	"os"
	"os/exec"
	"runtime"
	"testing"
)

// Require fails the test if a program is missing, since a run that skipped its
// oracles would pass and prove little. In WebAssembly, which can start no
// program, it skips the test: the native run has covered it.
func Require(t testing.TB, program string) {
	t.Helper()
	if runtime.GOOS == "js" {
		t.Skipf("%s cannot be run from WebAssembly", program)
	}
	if _, err := exec.LookPath(program); err != nil {
		t.Fatalf("this test compares with %s, which is not installed", program)
	}
}

// Saxon returns the jar of Saxon-HE, which java can run. It fails or skips as [Require] does.
func Saxon(t testing.TB) string {
	t.Helper()
	Require(t, "java")
	jar := cmp.Or(os.Getenv("SAXON"), "/usr/share/java/Saxon-HE.jar")
	if _, err := os.Stat(jar); err != nil {
		t.Fatalf("this test compares with Saxon-HE, whose jar SAXON may name: %v", err)
	}
	return jar
}
