//go:build js && wasm

package main

import (
	"errors"
	"io"
	"syscall/js"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/formats"
	"github.com/copse/copse/internal/inplace"
	"github.com/copse/copse/internal/input/decoded"
	"github.com/copse/copse/internal/pack"
	"github.com/copse/copse/wasm/internal/host"
)

const (
	// worthPreviewing is the size of file whose index takes about a second. A smaller
	// one would be in before its preview could be read, and be the later for it.
	worthPreviewing = 128 << 20

	progressStep = 4 << 20
)

func plainText(h *host.Host) (inplace.Text, bool) {
	return decoded.Table(formats.All).InPlace(host.File(h.Get("text")))
}

// isPlain reports whether the host's file needs no unpacker. It looks only at its start.
func isPlain(h *host.Host) (bool, error) {
	_, ok := plainText(h)
	return ok, nil
}

// index gives the host the index of its file, or reports that it must be packed instead.
func index(h *host.Host) (indexed bool, err error) {
	text, ok := plainText(h)
	if !ok {
		return false, nil
	}
	options := blob.Options{K: tree.DefaultK, Format: text.Format.Name()}
	if text.Size >= worthPreviewing {
		var start pack.Memory
		if _, err := inplace.NewReader(text, nil).WritePreview(&start, options, previewSize); err == nil {
			h.Call("preview", h.Lend(start.Bytes()))
		}
	}
	var pool inplace.Pool
	if depth := h.Get("guessDepth").Int(); depth > 0 {
		pool = &guessers{host: h, text: text, depth: depth}
	}
	r := inplace.NewReader(text, pool)
	r.Progress = reporter(h, text.Size)
	out := &gatherer{dst: h}
	switch _, err = r.WriteIndex(out, options); {
	case errors.Is(err, format.ErrNotResumable):
		return false, nil
	case err != nil:
		return false, err
	}
	return true, out.flush()
}

// reporter returns a function that tells the host how far a file has been read, though not at each stretch.
func reporter(h *host.Host, size int64) func(done int64) {
	var due int64
	return func(done int64) {
		if done >= due {
			due = done + progressStep
			h.Call("progress", done, size)
		}
	}
}

// A gatherer joins the writes that follow one another. An index is written a few bytes at a time.
type gatherer struct {
	dst    io.WriterAt
	offset int64
	held   []byte
}

const gatherSize = 512 << 10

func (g *gatherer) WriteAt(p []byte, offset int64) (int, error) {
	if offset != g.offset+int64(len(g.held)) || len(g.held)+len(p) > gatherSize {
		if err := g.flush(); err != nil {
			return 0, err
		}
		g.offset = offset
	}
	if len(p) > gatherSize {
		return g.dst.WriteAt(p, offset)
	}
	g.held = append(g.held, p...)
	return len(p), nil
}

func (g *gatherer) flush() (err error) {
	if len(g.held) > 0 {
		_, err = g.dst.WriteAt(g.held, g.offset)
	}
	g.held = g.held[:0]
	return err
}

// repack gives the host the blob of a file that has an index. It goes by the
// index, so that the blob is of the very version that is on show.
func repack(h *host.Host) (any, error) {
	file := host.File(h.Get("text"))
	passed := reportingReader{file, reporter(h, file.Size())}
	doc, err := inplace.Open(host.File(h.Get("index")), passed, file.Size())
	if err != nil {
		return nil, err
	}
	_, err = blob.WriteWith(h, doc.Events(), blob.Options{K: tree.DefaultK}, h)
	return nil, err
}

type reportingReader struct {
	io.ReaderAt
	report func(offset int64)
}

func (r reportingReader) ReadAt(p []byte, offset int64) (int, error) {
	r.report(offset)
	return r.ReaderAt.ReadAt(p, offset)
}

// guessers are the host's helpers, as an [inplace.Pool].
type guessers struct {
	host  *host.Host
	text  inplace.Text
	depth int
	buf   []byte
}

func (g *guessers) Depth() int { return g.depth }

func (g *guessers) Start(job inplace.Job, spare []inplace.Piece) func() ([]inplace.Piece, error) {
	g.buf = job.Append(g.buf[:0])
	offset, length := job.Extent(g.text)
	promise := g.host.Call("guess", host.Copy(g.buf), offset, length)
	return func() (_ []inplace.Piece, err error) {
		if g.buf, err = g.host.Receive(g.buf, promise); err != nil {
			return nil, err
		}
		return inplace.ParsePieces(g.buf, spare)
	}
}

// A guesser is a helper's end of that pool. It serves one file in its life.
type guesser struct {
	worker      *inplace.Worker
	file        struct{ io.ReaderAt } // each job's own, which has its bytes at hand
	job, answer []byte
}

// guess does the host's job, and asks it for room for the answer.
func (g *guesser) guess(h *host.Host) (answer js.Value, err error) {
	if g.worker == nil {
		text, ok := plainText(h)
		if !ok {
			return answer, format.ErrChanged
		}
		text.File = &g.file
		g.worker = inplace.NewWorker(text)
	}
	g.file.ReaderAt = host.File(h.Get("text"))
	g.job = host.Bytes(g.job, h.Get("job"))
	if g.answer, err = g.worker.Answer(g.answer[:0], g.job); err != nil {
		return answer, err
	}
	answer = h.Call("room", len(g.answer))
	js.CopyBytesToJS(answer, g.answer)
	return answer, nil
}
