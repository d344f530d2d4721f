package members

import (
	"fmt"
	"io"
	"math"
	"sync/atomic"

	"github.com/copse/copse/internal/input/container"
)

// All that comes out of a file, at every layer together, may be allowance plus
// maxExpansion times its size. Deflate cannot expand by more than 1,032, nor xz by
// much more than 7,000.
const (
	allowance    = 1 << 30
	maxExpansion = 10_000

	entryCost = 1 << 10 // so that empty files are not free
)

var errExpansion = fmt.Errorf("the file expands to more than %d GB plus 10,000 times its size, which is the limit", allowance>>30)

// A budget stops a file that expands without end, as a zip of zips of zips can. It is
// shared with the goroutine that decompresses ahead.
type budget struct{ spent atomic.Int64 }

func (b *budget) spend(n int64) error {
	if b.spent.Add(n) > allowance {
		return errExpansion
	}
	return nil
}

// lift ends the limit.
func (b *budget) lift() { b.spent.Store(math.MinInt64 / 2) }

// earning returns the outermost file. Its size counts at once if it is known, and
// otherwise as it is read.
func (b *budget) earning(r io.Reader) io.Reader {
	if file := container.Sized(r); file != nil {
		b.spent.Add(-maxExpansion * file.Size())
		return r
	}
	return &meter{r, b, -maxExpansion}
}

// spending returns r, whose bytes have come out of the file.
func (b *budget) spending(r io.Reader) io.Reader { return &meter{r, b, 1} }

type meter struct {
	src    io.Reader
	budget *budget
	price  int64 // of a byte
}

func (m *meter) Read(p []byte) (int, error) {
	n, err := m.src.Read(p)
	if over := m.budget.spend(m.price * int64(n)); over != nil {
		return n, over
	}
	return n, err
}
