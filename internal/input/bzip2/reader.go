// Package bzip2 reads a series of bzip2 streams, and decodes their blocks on many
// cores. A block depends on nothing before it, and can be found by its magic number.
//
// The standard library's reader cannot be given a block alone, and takes twice as long.
package bzip2

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"math/bits"
	"runtime"
	"slices"
	"sync"
)

var (
	errTrailing = errors.New("other data follows its end")
	errMagic    = errors.New("bad magic value")
	errBlock    = errors.New("a block is malformed")
	errChecksum = errors.New("checksum mismatch")
)

// A Pool has a [Decoder] do each job.
type Pool interface {
	// Start begins a job, and returns a function that waits for the result. That is
	// not used once the next such function is called.
	Start(job []byte) (wait func() ([]byte, error))

	// Depth returns how many jobs may be started before the first is waited for.
	Depth() int
}

// goroutines is the pool in which each job has one. It ends with its job, so a
// reader needs no closing.
type goroutines struct{}

var decoders = sync.Pool{New: func() any { return new(Decoder) }}

func (goroutines) Depth() int { return 2 * min(runtime.GOMAXPROCS(0), 8) }

func (goroutines) Start(job []byte) func() ([]byte, error) {
	result := make(chan []byte, 1)
	go func() {
		d := decoders.Get().(*Decoder)
		defer decoders.Put(d)
		result <- d.Decode(nil, job)
	}()
	return func() ([]byte, error) { return <-result, nil }
}

type reader struct {
	splitter splitter
	pool     Pool
	ahead    []job
	running  int // of those

	block    expander // the one being read
	checksum uint32   // of the stream's blocks so far
	between  bool     // streams
	err      error    // that follows the block
}

// A job is a section, and if that is a block, its decoding.
type job struct {
	section
	wait func() ([]byte, error)
}

// NewReader returns a reader of the streams in r, which may have zeros between and
// after them. A nil pool means goroutines. Only the caller's own goroutine reads r.
func NewReader(r *bufio.Reader, pool Pool) (io.Reader, error) {
	if pool == nil {
		pool = goroutines{}
	}
	_, err := r.Discard(len("BZh9"))
	return &reader{splitter: splitter{src: r}, pool: pool}, err
}

func (z *reader) Read(p []byte) (n int, err error) {
	for n == 0 && err == nil && len(p) > 0 {
		if n, err = z.block.Read(p); errors.Is(err, io.EOF) {
			if err = z.err; err == nil {
				z.err = z.advance()
			}
		}
	}
	return n, err
}

// advance passes to the next section. An error comes after what there is of it.
func (z *reader) advance() error {
	j, ok := z.take()
	switch {
	case !ok && (z.between || !errors.Is(z.splitter.err, io.EOF)):
		return z.splitter.err
	case !ok:
		return io.ErrUnexpectedEOF
	case j.magic == blockMagic && !z.between:
		return z.beginBlock(j)
	case j.magic == endMagic && !z.between:
		return z.endStream(j.section)
	case j.magic == noMagic && z.between:
		return z.pad(j.data)
	case z.between:
		return errTrailing
	}
	return errMagic
}

// take returns the next job, and keeps the pool busy with those after it.
func (z *reader) take() (j job, ok bool) {
	for z.running < z.pool.Depth() && len(z.ahead) < 2*z.pool.Depth() { // a stream may have only one block
		s, ok := z.splitter.next()
		if !ok {
			break
		}
		j := job{section: s}
		if s.magic == blockMagic {
			j.wait = z.pool.Start(s.asJob())
			z.running++
		}
		z.ahead = append(z.ahead, j)
	}
	if len(z.ahead) == 0 {
		return j, false
	}
	if j = z.ahead[0]; j.wait != nil {
		z.running--
	}
	z.ahead = slices.Delete(z.ahead, 0, 1)
	return j, true
}

func (z *reader) beginBlock(j job) error {
	result, err := j.wait()
	if err != nil {
		return err
	}
	runs, size := parseResult(result)
	if size > j.size() && !j.last {
		// Once in some 20 TB, a block's own bits look like a magic number.
		next, _ := z.take()
		j.section = j.join(next.section)
		runs, size = parseResult(new(Decoder).Decode(nil, j.asJob()))
	}
	switch {
	case size > j.size() && j.last:
		return io.ErrUnexpectedEOF
	case size > j.size() || size == 0:
		return errBlock
	}
	z.block = expander{runs: runs, want: j.checksum()}
	z.checksum = bits.RotateLeft32(z.checksum, 1) ^ j.checksum()
	if size < j.size() && (!j.last || j.size()-size >= magicBits) {
		return errMagic
	}
	return nil
}

func (z *reader) endStream(s section) error {
	switch {
	case s.size() < headerBits:
		return io.ErrUnexpectedEOF
	case s.checksum() != z.checksum:
		return errChecksum
	}
	z.checksum = 0
	return z.pad(s.data[(s.from+headerBits+7)/8:])
}

// pad passes what follows a stream: zeros, and then perhaps the start of another.
func (z *reader) pad(data []byte) error {
	data = bytes.TrimLeft(data, "\x00")
	if z.between = len(data) == 0; !z.between && (len(data) != len("BZh9") || !bytes.HasPrefix(data, []byte("BZh"))) {
		return errTrailing
	}
	return nil
}
