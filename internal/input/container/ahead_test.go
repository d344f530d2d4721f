package container

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"testing"
	"testing/iotest"
)

func TestReadingAheadGivesAllTheBytesAndThenTheError(t *testing.T) {
	data := make([]byte, 3*aheadSize)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data) // it cannot fail
	for _, size := range []int{0, 1, aheadSize, 3*aheadSize - 1} {
		src := io.MultiReader(iotest.HalfReader(bytes.NewReader(data[:size])), iotest.ErrReader(io.ErrUnexpectedEOF))
		if got, err := io.ReadAll(readAhead(src)); !errors.Is(err, io.ErrUnexpectedEOF) || !bytes.Equal(got, data[:size]) {
			t.Errorf("read %d bytes of %d, and then %v", len(got), size, err)
		}
	}
}
