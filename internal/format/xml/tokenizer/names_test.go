package tokenizer

import (
	"bytes"
	"testing"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/format"
)

func TestTheNameAfterTheLastAllowedIsRefused(t *testing.T) {
	for doc, refused := range map[string]bool{"<a/>": false, "<a b=''/>": true} {
		r := New(utf8Source{bytes.NewReader([]byte(doc))}, format.ReadOptions{})
		r.labels = maxNames - 2 // as if all but #document and one more had been met
		if err := r.Next(new(event.Batch)); (err != nil) != refused {
			t.Errorf("%s: got %v", doc, err)
		}
	}
}
