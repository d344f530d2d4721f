//go:build js && wasm

package bridge

import (
	"encoding/json"
	"syscall/js"
	"time"

	"github.com/copse/copse/internal/format"
)

const (
	progressInterval = 200 * time.Millisecond // each report repaints the page, on a core that the work could use
	writeBatch       = 256 << 10              // bytes
)

// A Call is one request from the page. It is valid until its handler returns.
type Call struct {
	Doc format.Document // zero if the worker has no document

	reply    js.Value
	reported time.Time
	unsent   []byte
}

// Progress tells the page how far the call has come. Reports that follow one
// another too closely to be seen are dropped, except the last.
func (c *Call) Progress(done, total int64) {
	now := time.Now()
	if now.Sub(c.reported) < progressInterval && done != total {
		return
	}
	c.reported = now
	c.flush()
	c.reply.Call("progress", done, total)
}

// Emit sends v to the page's onEmit, as one message. It waits if the page has
// fallen behind.
func (c *Call) Emit(v any) error {
	encoded, err := json.Marshal(v)
	if err != nil {
		return err
	}
	c.flush()
	c.output("emit", string(encoded))
	return nil
}

// Write sends p to the page's onWrite, and waits if the page has fallen behind.
// Small writes are held until there is a batch of them or the call reports
// progress. No write is split, so a record that is written whole arrives whole.
func (c *Call) Write(p []byte) (int, error) {
	c.unsent = append(c.unsent, p...)
	if len(c.unsent) >= writeBatch {
		c.flush()
	}
	return len(p), nil
}

func (c *Call) flush() {
	if len(c.unsent) == 0 {
		return
	}
	array := js.Global().Get("Uint8Array").New(len(c.unsent))
	js.CopyBytesToJS(array, c.unsent)
	c.unsent = c.unsent[:0]
	c.output("write", array)
}

func (c *Call) output(method string, data any) {
	if backlog := c.reply.Call(method, data); backlog.Truthy() {
		await(backlog)
	}
}

// Gather runs f so that its scattered reads of a remote blob share round trips.
//
// While f runs, a read of bytes that are not at hand fails at once. When f
// returns, all such bytes are fetched in parallel and f runs again. Gather
// returns the error of the first run that missed nothing. So f must be
// repeatable, and gains most if it goes on to other work after an error.
// Other calls may run between two runs of f. On a local blob, f runs once.
func (c *Call) Gather(f func() error) error {
	return c.Each(1, func(int) error { return f() })
}

// Each is Gather for n independent items. It repeats only the items that
// missed, and stops at the first that fails for any other reason.
func (c *Call) Each(n int, f func(i int) error) error {
	item := func(i int) error { return guard(func() error { return f(i) }) }
	if network == nil {
		return inOrder(n, item)
	}
	return network.each(n, item, yield)
}

// yield lets other calls run for as long as wait does.
func yield(wait func()) {
	<-turn
	defer func() { turn <- struct{}{} }()
	wait()
}

// Gathered is [Call.Gather] for a function that has a result.
func Gathered[T any](c *Call, f func() (T, error)) (result T, err error) {
	err = c.Gather(func() (err error) {
		result, err = f()
		return err
	})
	return result, err
}

// Collect is [Call.Each] for items that have results.
func Collect[T any](c *Call, n int, item func(i int) (T, error)) ([]T, error) {
	items := make([]T, max(n, 0))
	return items, c.Each(len(items), func(i int) (err error) {
		items[i], err = item(i)
		return err
	})
}
