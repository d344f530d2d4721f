package blob

import (
	"io"
	"testing"
)

// A liar gives a single byte from any offset, and never more.
type liar struct{}

func (liar) ReadAt(p []byte, _ int64) (int, error) {
	if len(p) == 1 {
		return 1, nil
	}
	return 0, io.EOF
}

func TestALastByteDoesNotVouchForAHugeSize(t *testing.T) {
	f := file{r: liar{}}
	if err := f.fill(0, 1<<50); err != nil || len(f.window) > 0 || cap(f.window) > probedSize {
		t.Errorf("it read %d bytes into %d, with the error %v", len(f.window), cap(f.window), err)
	}
}
