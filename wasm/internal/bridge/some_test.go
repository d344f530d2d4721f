//go:build js && wasm

package bridge

import (
	"slices"
	"testing"
)

func TestARationAllowsOneReadOfABlobOrNoReadAtAll(t *testing.T) {
	isText := []bool{true, false, true, false}
	for given, want := range map[ration][]bool{
		{}:              {true, true, true, true},
		{limited: true}: {true, true, true, false},
		{closed: true}:  {false, false, false, false},
	} {
		var r ration
		var got []bool
		refused, _ := r.try(given, func() error {
			for _, text := range isText {
				got = append(got, r.take(text))
			}
			return nil
		})
		if !slices.Equal(got, want) || refused != slices.Contains(want, false) || !r.take(false) {
			t.Errorf("%+v allowed %v, and refused is %t", given, got, refused)
		}
	}
}
