package xpath

import (
	"fmt"
	"strings"
	"testing"

	"github.com/copse/copse/core/query/internal/syntax"
	"github.com/copse/copse/internal/pack/packtest"
)

func TestAJoinLargerThanItsMemoryFindsEveryPartner(t *testing.T) {
	defer func(size int) { batchBytes = size }(batchBytes)
	batchBytes = 7 * entryBytes

	var rows strings.Builder
	for i := range 60 {
		fmt.Fprintf(&rows, "<a>%d</a><b>%d</b>", 2*i, 3*i)
	}
	env := Env{Doc: packtest.Open(t, "<r>"+rows.String()+"</r>"), Poll: func(int) error { return nil }}
	for expr, want := range map[string]int{"//a[. = //b]": 20, "//b[../a = .]": 20, "//a[. = ../b]": 20} {
		x, fault := syntax.Parse(expr)
		if fault != nil {
			t.Fatal(fault.Message)
		}
		if got, err := env.Count(x); got != want || err != nil {
			t.Errorf("%s has %d nodes, %v, want the %d multiples of 6", expr, got, err, want)
		}
	}
}
