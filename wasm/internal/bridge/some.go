//go:build js && wasm

package bridge

import "time"

const (
	// maxHold is about how long Some keeps another call waiting.
	maxHold = 2 * time.Millisecond

	// maxSome is how long it goes on reading, so that the page has something to show meanwhile.
	maxSome = 40 * time.Millisecond
)

// Some is [Call.Each] for work that other calls should not wait for. It does
// as many of the items as it has time for, and at least one.
func (c *Call) Some(n int, f func(i int) error) error {
	if network != nil {
		var spent time.Duration
		return c.Each(n, func(i int) (err error) {
			if start := time.Now(); spent <= maxHold {
				if err = f(i); err == nil { // A miss costs nothing, so that all are fetched together.
					spent += time.Since(start)
				}
			}
			return err
		})
	}
	start := time.Now()
	held := start
	for i, tries := 0, 0; i < n; {
		late := i > 0 && time.Since(start) > maxSome // What is at hand can still be had for next to nothing.
		refused, err := disk.try(ration{limited: tries < maxRounds, closed: late}, func() error { return guard(func() error { return f(i) }) })
		switch tries++; {
		case refused && late:
			return nil
		case refused:
		case err != nil || time.Since(start) > 2*maxSome:
			return err
		default:
			i, tries = i+1, 0
		}
		if i < n && time.Since(held) > maxHold {
			yield(func() { await(host.Call("pause")) })
			held = time.Now()
		}
	}
	return nil
}

// A ration limits the reads of a local blob. One value may need several, and each holds the
// worker for milliseconds. What was read is cached, so an item that is refused gets further next time.
type ration struct {
	limited bool // to one read of the blob. A file that is read in place keeps nothing of an unfinished item.
	closed  bool // to all reads

	spent, refused bool
}

var disk ration

// try runs f under the given ration, and reports whether f wanted more.
func (r *ration) try(given ration, f func() error) (refused bool, err error) {
	*r = given
	err = f()
	refused, *r = r.refused, ration{}
	return refused, err
}

// take reports whether a read may go ahead.
func (r *ration) take(isText bool) bool {
	if r.closed || r.limited && r.spent && !isText {
		r.refused = true
		return false
	}
	r.spent = r.spent || !isText
	return true
}
