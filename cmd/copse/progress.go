package main

import (
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
)

// progressDelay keeps quick work from flashing a bar. Tests change it.
var progressDelay = 250 * time.Millisecond

// A progress is a bar on the terminal, if there is one. It is safe for concurrent use.
type progress struct {
	label   string
	inBytes bool
	from    time.Time

	mu     sync.Mutex
	hidden bool
	bar    *progressbar.ProgressBar
}

// progress returns a bar whose label is our own text: it reaches the terminal as it is.
func (c *console) progress(label string) *progress {
	return &progress{label: label, from: time.Now().Add(progressDelay), hidden: !c.interactive}
}

// set shows how much is done. A total of 0 is unknown. It never fails, but has
// the form of the callbacks that can cancel.
func (p *progress) set(done, total int64) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.hidden || time.Now().Before(p.from) {
		return nil
	}
	if p.bar == nil {
		p.bar = p.newBar(total)
	}
	if total > 0 {
		done = min(done, total-1) // a full bar would take itself away
	}
	_ = p.bar.Set64(done)
	return nil
}

// show is set for the callbacks that cannot cancel.
func (p *progress) show(done, total int64) { _ = p.set(done, total) }

func (p *progress) newBar(total int64) *progressbar.ProgressBar {
	options := []progressbar.Option{
		progressbar.OptionSetWriter(os.Stderr),
		progressbar.OptionSetDescription(p.label),
		progressbar.OptionSetWidth(20),
		progressbar.OptionThrottle(100 * time.Millisecond),
		progressbar.OptionSetSpinnerChangeInterval(0),
		progressbar.OptionShowTotalBytes(total > 0),
	}
	if p.inBytes {
		options = append(options, progressbar.OptionShowBytes(true), progressbar.OptionShowCount())
	}
	if total == 0 {
		total = -1
	}
	return progressbar.NewOptions64(total, options...)
}

// end takes the bar away for good.
func (p *progress) end() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.bar != nil && !p.hidden {
		_ = p.bar.Clear()
	}
	p.hidden = true
}
