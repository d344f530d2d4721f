package inplace

// A Pool has workers do jobs.
type Pool interface {
	// Start begins a job, and returns a function that waits for what [Worker.Do]
	// gives. The spare pieces are no longer in use.
	Start(job Job, spare []Piece) (wait func() ([]Piece, error))

	// Depth returns how many jobs may be started before the first is waited for.
	Depth() int
}

// A localPool runs jobs on goroutines. It holds the workers that are idle.
type localPool chan *Worker

// maxWorkers bounds memory. One goroutine builds the tree, and cannot keep more busy.
const maxWorkers = 8

// NewPool returns a pool of up to so many goroutines. It needs no closing.
func NewPool(t Text, workers int) Pool {
	p := make(localPool, min(workers, maxWorkers))
	for range cap(p) {
		p <- NewWorker(t)
	}
	return p
}

func (p localPool) Depth() int { return cap(p) + 2 }

func (p localPool) Start(job Job, spare []Piece) func() ([]Piece, error) {
	done := make(chan []Piece, 1)
	go func() {
		w := <-p
		done <- w.Do(job, spare)
		p <- w
	}()
	return func() ([]Piece, error) { return <-done, nil }
}
