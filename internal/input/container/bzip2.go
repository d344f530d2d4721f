package container

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"encoding/binary"
	"errors"
	"io"
	"math/bits"
	"runtime"
	"slices"
)

const (
	// A block is 900 kB unless it has long runs, and then up to 46 MB. What it has
	// beyond this is not decoded ahead.
	maxDecodedAhead = 2 << 20

	maxBzip2Decoders = 8
)

// A bzip2Reader decodes the blocks of a series of streams on all cores. They depend
// on nothing before them, so each is given to the library as a stream of its own.
// Its goroutines end by themselves, and only the caller's reads the file.
type bzip2Reader struct {
	splitter *bzip2Splitter
	ahead    []*bzip2Job
	block    io.Reader // the rest of the one being read
	checksum uint32    // of the stream's blocks so far
	between  bool      // streams
}

// A bzip2Job is a section, and if that is a block, its decoding.
type bzip2Job struct {
	section
	done    chan struct{}
	decoded io.Reader
	failed  bool
}

func newBzip2Reader(r *bufio.Reader) (io.Reader, error) {
	_, err := r.Discard(len("BZh9"))
	return &bzip2Reader{splitter: &bzip2Splitter{src: r}, block: new(bytes.Reader)}, err
}

func (z *bzip2Reader) Read(p []byte) (n int, err error) {
	for n == 0 && err == nil && len(p) > 0 {
		if n, err = z.block.Read(p); errors.Is(err, io.EOF) {
			err = z.advance()
		}
	}
	return n, err
}

// advance passes to the next section.
func (z *bzip2Reader) advance() error {
	job := z.take()
	switch {
	case job == nil && z.between:
		return z.splitter.err
	case job == nil:
		return unexpected(z.splitter.err)
	case job.magic == blockMagic && !z.between:
		z.beginBlock(job)
		return nil
	case job.magic == endMagic && !z.between:
		return z.endStream(job.section)
	case job.magic == noMagic && z.between:
		return z.pad(job.data)
	case z.between:
		return errTrailingData
	}
	return bzip2.StructuralError("bad magic value")
}

// take returns the next job, or nil at the end, and keeps the cores busy with those after it.
func (z *bzip2Reader) take() *bzip2Job {
	decoders := min(runtime.GOMAXPROCS(0), maxBzip2Decoders)
	for len(z.ahead) < 2*decoders-1 { // where each stream has one block, only every other section is one
		s, ok := z.splitter.next()
		if !ok {
			break
		}
		job := &bzip2Job{section: s, done: make(chan struct{})}
		if z.ahead = append(z.ahead, job); s.magic == blockMagic {
			go job.decode()
		}
	}
	if len(z.ahead) == 0 {
		return nil
	}
	job := z.ahead[0]
	z.ahead = slices.Delete(z.ahead, 0, 1)
	return job
}

func (j *bzip2Job) decode() {
	defer close(j.done)
	z := bzip2.NewReader(bytes.NewReader(j.asStream()))
	rest := readerFunc(func(p []byte) (int, error) {
		n, err := z.Read(p)
		if errors.Is(err, io.ErrUnexpectedEOF) && !j.last {
			err = bzip2.StructuralError("a block has no end")
		}
		return n, err
	})
	start := bytes.NewBuffer(make([]byte, 0, maxDecodedAhead/2))
	if _, err := io.CopyN(start, rest, maxDecodedAhead); err != nil {
		j.failed, rest = !errors.Is(err, io.EOF), func([]byte) (int, error) { return 0, err }
	}
	j.decoded = io.MultiReader(start, rest)
}

func (z *bzip2Reader) beginBlock(job *bzip2Job) {
	<-job.done
	z.block, z.checksum = job.decoded, bits.RotateLeft32(z.checksum, 1)^job.checksum()
	if !job.failed {
		return
	}
	// Once in some 20 TB, a block's own bits look like a magic number.
	if next := z.take(); next != nil {
		joined := &bzip2Job{section: job.join(next.section), done: make(chan struct{})}
		if joined.decode(); !joined.failed {
			z.block = joined.decoded
		}
	}
}

func (z *bzip2Reader) endStream(s section) error {
	switch {
	case s.size() < headerBits:
		return io.ErrUnexpectedEOF
	case s.checksum() != z.checksum:
		return bzip2.StructuralError("file checksum mismatch")
	}
	z.checksum = 0
	return z.pad(s.data[(s.from+headerBits+7)/8:])
}

// pad passes what follows a stream: zeros, and then perhaps the start of another.
func (z *bzip2Reader) pad(data []byte) error {
	data = bytes.TrimLeft(data, "\x00")
	if z.between = len(data) == 0; !z.between && (len(data) != len("BZh9") || !has(data, 0, "BZh")) {
		return errTrailingData
	}
	return nil
}

// asStream returns a stream whose one block is s.
func (s section) asStream() []byte {
	stream := append(make([]byte, 0, len(s.data)+16), "BZh9"...)
	stream = appendBits(stream, s.data, s.from, s.size())
	if s.last { // it is cut off, and any bits put after it would be taken for its own
		return stream[:len("BZh9")+s.size()/8]
	}

	// A stream's checksum is then that of the block. The end goes on in the block's last byte.
	var end [12]byte
	binary.BigEndian.PutUint64(end[:], endMagic<<8)
	binary.BigEndian.PutUint32(end[7:], s.checksum())
	if used := s.size() % 8; used > 0 {
		end[0], stream = stream[len(stream)-1]>>(8-used), stream[:len(stream)-1]
	}
	return appendBits(stream, end[:], 8-s.size()%8, s.size()%8+headerBits)
}
