package export_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/copse/copse/internal/pack/packtest"
)

func TestDumpHasALineForEachNode(t *testing.T) {
	doc := packtest.Open(t, "<a k=''>\n <b>\"\\/&#9;&#10;&#13;\b\f\x1b\x7f\u2028é&lt;</b><?p?></a>")
	want := "0\t#document\n1\ta\n2\t@k\t\"\"\n2\tb\n" +
		"3\t#text\t" + `"\"\\/\t\n\r\b\f\u001b` + "\x7f\u2028é<\"\n" +
		"2\t?p\t\"\"\n"
	if got := dumpOf(t, doc); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestALongValueIsOneJSONString(t *testing.T) {
	want := strings.Repeat("\"€\n", 200_000)
	line, ok := strings.CutPrefix(dumpOf(t, packtest.Open(t, "<a>"+want+"</a>")), "0\t#document\n1\ta\n2\t#text\t")
	var got string
	if err := json.Unmarshal([]byte(line), &got); !ok || err != nil || got != want {
		t.Errorf("the value does not come back: %v", err)
	}
}
