package blob

import (
	"runtime"

	"github.com/copse/copse/core/blob/internal/block"
)

// A Pool gets value blocks compressed while a blob is being written. Most
// programs need none of their own: it is for those, such as one in a browser,
// whose parallel workers are not goroutines.
type Pool interface {
	// Start has an [Encoder] begin on job, and returns a function that waits
	// for the result. The job is not changed until that function has returned,
	// and the result is not used once the next such function is called.
	Start(job []byte) (wait func() ([]byte, error))

	// Depth returns how many jobs may be started before the first is waited for.
	Depth() int
}

// An Encoder does the jobs of a [Pool], one at a time. A result depends only on
// its job, so any Encoder of the same build can take any job. The zero value is
// ready to use.
type Encoder struct {
	encoder block.Encoder
}

// Encode appends the result of job to dst.
func (e *Encoder) Encode(dst, job []byte) ([]byte, error) { return e.encoder.Encode(dst, job) }

// A localPool runs jobs on goroutines.
type localPool struct {
	idle chan *Encoder

	// The last result is in use until the next is waited for. Its storage is then spare.
	last  []byte
	spare [][]byte
}

// maxWorkers bounds memory. One goroutine makes the jobs, and cannot keep more busy.
const maxWorkers = 8

func newLocalPool() *localPool {
	p := &localPool{idle: make(chan *Encoder, min(runtime.GOMAXPROCS(0), maxWorkers))}
	for range cap(p.idle) {
		p.idle <- new(Encoder)
	}
	return p
}

func (p *localPool) Depth() int { return 2*cap(p.idle) + 2 }

func (p *localPool) Start(job []byte) func() ([]byte, error) {
	var stored []byte
	if n := len(p.spare) - 1; n >= 0 {
		stored, p.spare = p.spare[n], p.spare[:n]
	}
	done := make(chan error, 1)
	go func() {
		e := <-p.idle
		var err error
		stored, err = e.Encode(stored[:0], job)
		p.idle <- e
		done <- err
	}()
	return func() ([]byte, error) {
		err := <-done
		p.spare, p.last = append(p.spare, p.last), stored
		return stored, err
	}
}
