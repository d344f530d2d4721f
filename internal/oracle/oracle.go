// Package oracle finds the programs that tests compare Copse with.
package oracle

import (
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
