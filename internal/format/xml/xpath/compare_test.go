package xpath_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml/xpath"
	"github.com/copse/copse/internal/pack/packtest"
)

func TestAJoinLargerThanItsMemoryFindsEveryPartner(t *testing.T) {
	xpath.LimitJoins(t, 7)

	var rows strings.Builder
	for i := range 60 {
		fmt.Fprintf(&rows, "<a>%d</a><b>%d</b>", 2*i, 3*i)
	}
	env := format.Env{Doc: packtest.Open(t, "<r>"+rows.String()+"</r>"), Poll: func(int) error { return nil }}
	for expr, want := range map[string]int{"//a[. = //b]": 20, "//b[../a = .]": 20, "//a[. = ../b]": 20} {
		x, err := xpath.Compile(expr)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := x.Count(env); got != want || err != nil {
			t.Errorf("%s has %d nodes, %v, want the %d multiples of 6", expr, got, err, want)
		}
	}
}
