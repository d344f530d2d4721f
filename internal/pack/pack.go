// Package pack writes blobs for Copse's own commands: with the input read on a
// goroutine of its own, and with a way to cancel.
package pack

import (
	"context"
	"io"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
)

// batchesAhead is how far the reader may run ahead of the writer.
const batchesAhead = 4

// Write is [blob.Write] as a pipeline: one goroutine reads src, the caller's
// builds the tree, and a pool compresses values.
//
// If ctx is cancelled, Write returns its cause at once, even while src is
// waiting for input. So after an error src may still be in use; after success it
// is not.
func Write(ctx context.Context, dst io.WriterAt, src event.Reader, o blob.Options) (int64, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	p := &pipe{ctx: ctx, src: src, full: make(chan result, batchesAhead), empty: make(chan event.Batch, batchesAhead)}
	for range batchesAhead {
		p.empty <- event.Batch{}
	}
	go p.fill()
	return blob.Write(dst, p, o)
}

// A pipe is an event.Reader of batches that another goroutine has read. They go
// round between the two, and are never copied.
type pipe struct {
	ctx   context.Context
	src   event.Reader
	full  chan result
	empty chan event.Batch
}

type result struct {
	batch event.Batch
	err   error
}

func (p *pipe) fill() {
	for {
		select {
		case batch := <-p.empty:
			err := p.src.Next(&batch)
			p.full <- result{batch, err} // there is room for every batch
			if err != nil {
				return
			}
		case <-p.ctx.Done():
			return
		}
	}
}

func (p *pipe) Next(b *event.Batch) error {
	if p.ctx.Err() != nil {
		return context.Cause(p.ctx)
	}
	select {
	case r := <-p.full:
		p.empty <- *b
		*b = r.batch
		return r.err
	case <-p.ctx.Done():
		return context.Cause(p.ctx)
	}
}

// Report is called only after Next has returned io.EOF, when fill is done with src.
func (p *pipe) Report() event.Report { return p.src.Report() }
