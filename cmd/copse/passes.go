package main

import (
	"io"
	"os"
	"runtime"
	"sync/atomic"

	"github.com/copse/copse/internal/extsort"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/nodeset"
	"github.com/copse/copse/internal/scratch"
	"github.com/copse/copse/internal/view/table"
)

// passes runs the parts of a table's passes on several cores, and keeps what
// they write in temporary files.
type passes struct {
	app   *app
	docs  []format.Document // one for each part
	files []*os.File
}

const (
	maxParts     = 4       // each holds a budget of rows
	nodesPerPart = 100_000 // with fewer, a part costs more to start than it saves
	partCache    = 4 << 20 // bytes of values, and as many of clusters: a pass comes back only to the last few
)

func (a *app) newPasses(d *document) (*passes, error) {
	p := &passes{app: a, docs: []format.Document{d.Document}}
	for len(p.docs) < min(runtime.GOMAXPROCS(0), maxParts, d.Tree().Len()/nodesPerPart) {
		doc, err := d.reopen()
		if err != nil {
			return nil, err
		}
		p.docs = append(p.docs, doc)
	}
	for _, doc := range p.docs {
		doc.SetCacheSize(partCache)
		doc.Tree().SetCacheSize(partCache)
	}
	return p, nil
}

func (p *passes) close() {
	for _, f := range p.files {
		scratch.Remove(f.Name())
	}
}

// run does work for all parts at once. It returns at the first error without
// waiting for the others, since the program is then about to end.
func (p *passes) run(bar *progress, work func(format.Document, table.Part) error) error {
	defer bar.end()
	const whole = 1000
	var sum atomic.Int64
	errs := make(chan error, len(p.docs))
	for i, doc := range p.docs {
		var last int64
		part := table.Part{Index: i, Of: len(p.docs), Progress: func(done, total int64) {
			now := whole * done / total
			_ = bar.set(sum.Add(now-last), whole*int64(len(p.docs)))
			last = now
		}}
		go func() { errs <- work(doc, part) }()
	}
	for range p.docs {
		if err := <-errs; err != nil {
			return err
		}
	}
	return nil
}

func (p *passes) survey(rows nodeset.Spec) (table.Survey, error) {
	parts := make([]table.Census, len(p.docs))
	err := p.run(p.app.progress("Finding columns"), func(doc format.Document, part table.Part) (err error) {
		parts[part.Index], err = table.TakeCensus(doc, rows, part)
		return err
	})
	if err != nil {
		return table.Survey{}, err
	}
	return table.Infer(p.docs[0], parts...), nil
}

// newFiles returns some temporary files.
func (p *passes) newFiles(n int) ([]*os.File, error) {
	for range n {
		f, err := scratch.File()
		if err != nil {
			return nil, err
		}
		p.files = append(p.files, f)
	}
	return p.files[len(p.files)-n:], nil
}

// A step is one part's share of a pass over a table.
type step func(t *table.Table, w io.Writer, part table.Part) (table.Output, error)

// spill has each part write to a file, and returns those and the runs in them.
func (p *passes) spill(bar *progress, spec table.Spec, write step) (files []*os.File, runs extsort.Runs, err error) {
	if files, err = p.newFiles(len(p.docs)); err != nil {
		return nil, nil, err
	}
	outputs := make([]table.Output, len(files))
	err = p.run(bar, func(doc format.Document, part table.Part) error {
		t, err := table.Open(doc, spec)
		if err == nil {
			outputs[part.Index], err = write(t, files[part.Index], part)
		}
		return err
	})
	if err != nil {
		return nil, nil, err
	}
	for i, f := range files {
		runs.Add(f, outputs[i].Runs)
	}
	return files, runs, nil
}

func (p *passes) export(w io.Writer, spec table.Spec, form table.Form) error {
	bar, sorted := p.app.progress("Reading rows"), len(spec.Sort) > 0
	files, runs, err := p.spill(bar, spec, func(t *table.Table, file io.Writer, part table.Part) (table.Output, error) {
		if part.Index == 0 && !sorted { // the first rows need wait for nothing
			file = besideBar(w, bar)
		}
		return t.Export(file, form, part)
	})
	if err != nil {
		return err
	}
	if sorted {
		return p.join(w, runs)
	}
	for _, f := range files[1:] {
		if _, err := f.Seek(0, io.SeekStart); err != nil {
			return err
		}
		if _, err := io.Copy(w, f); err != nil {
			return err
		}
	}
	return nil
}

func (p *passes) count(w io.Writer, spec table.Spec, form table.Form) error {
	_, counts, err := p.spill(p.app.progress("Counting"), spec, (*table.Table).Count)
	if err != nil {
		return err
	}
	files, err := p.newFiles(1)
	if err != nil {
		return err
	}
	bar := p.app.progress("Ranking")
	output, err := table.Rank(files[0], counts, spec.Columns[0].Name, form, table.Part{Progress: bar.show})
	if bar.end(); err != nil {
		return err
	}
	var ranked extsort.Runs
	ranked.Add(files[0], output.Runs)
	return p.join(w, ranked)
}

func (p *passes) join(w io.Writer, runs extsort.Runs) error {
	bar := p.app.progress("Writing")
	defer bar.end()
	return table.Join(besideBar(w, bar), runs, bar.show)
}

// besideBar returns a writer that takes a bar away before it writes to anything
// but a file. Even through a pipe, the rows may reach the bar's terminal.
func besideBar(w io.Writer, bar *progress) io.Writer {
	if f, ok := w.(*os.File); ok {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			return w
		}
	}
	return barEnder{w, bar}
}

type barEnder struct {
	io.Writer
	bar *progress
}

func (b barEnder) Write(p []byte) (int, error) {
	b.bar.end()
	return b.Writer.Write(p)
}
