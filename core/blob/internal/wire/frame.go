package wire

import (
	"bytes"
	"slices"

	"github.com/klauspost/compress/zstd"
)

// A frame is its plain size, its compressed size, and one zstd frame. A
// compressed size of 0 says that the plain bytes follow instead.

const (
	// A frame larger than anyRatio may claim only maxRatio times its compressed
	// size, so that a small forged file cannot ask for a huge allocation.
	anyRatio = 4 << 20
	maxRatio = 100

	minCompressed = 64      // zstd's own header leaves nothing to gain below this
	minPart       = 4 << 10 // a smaller part seldom repays the size of its codes
	window        = 2 << 20 // the largest block

	// Slack is the room past its end that lets a frame be decoded in whole words.
	Slack = 16
)

func plausible(plain, compressed int) bool {
	return plain <= anyRatio || plain/maxRatio <= compressed
}

// A Compressor writes frames. Its output depends only on its arguments. The
// zero value is ready to use.
type Compressor struct {
	Off bool // all frames hold their plain bytes

	encoders [zstd.SpeedBestCompression + 1]*zstd.Encoder
	scratch  bytes.Buffer
}

// An Effort trades time for size.
type Effort = zstd.EncoderLevel

// The efforts.
const (
	Fast = zstd.SpeedFastest
	Good = zstd.SpeedDefault
	Best = zstd.SpeedBestCompression
)

// Append appends to dst the frame that holds plain. The breaks are ascending
// offsets in it at which the kind of its contents may change.
func (c *Compressor) Append(dst, plain []byte, effort Effort, breaks ...int) []byte {
	if len(plain) >= minCompressed && !c.Off {
		data := c.compress(plain, effort, breaks)
		if n := len(data); n < len(plain) && plausible(len(plain), n) {
			return append(AppendInt(AppendInt(dst, len(plain)), n), data...)
		}
	}
	return AppendPlain(dst, plain)
}

// compress begins a zstd block at a break, which gives what follows entropy
// codes of its own. Matches still reach back across it.
func (c *Compressor) compress(plain []byte, effort Effort, breaks []int) []byte {
	e, from := c.encoder(effort), 0
	c.scratch.Reset()
	e.ResetContentSize(&c.scratch, int64(len(plain)))
	for _, to := range breaks { // Writing to a Buffer cannot fail.
		if to-from >= minPart && len(plain)-to >= minPart {
			_, _ = e.Write(plain[from:to])
			_, from = e.Flush(), to
		}
	}
	_, _ = e.Write(plain[from:])
	_ = e.Close()
	return c.scratch.Bytes()
}

// AppendPlain appends to dst a frame that holds plain uncompressed.
func AppendPlain(dst, plain []byte) []byte {
	return append(append(AppendInt(dst, len(plain)), 0), plain...)
}

func (c *Compressor) encoder(effort Effort) *zstd.Encoder {
	if c.encoders[effort] == nil {
		e, err := zstd.NewWriter(nil,
			zstd.WithEncoderLevel(effort),
			zstd.WithEncoderConcurrency(1),
			zstd.WithWindowSize(window),
			zstd.WithEncoderCRC(false), // the blob has checksums of its own
			zstd.WithAllLitEntropyCompression(true))
		if err != nil {
			panic(err) // the options are constants
		}
		c.encoders[effort] = e
	}
	return c.encoders[effort]
}

// A Decompressor reads frames. The zero value is ready to use.
type Decompressor struct {
	decoder *zstd.Decoder
}

// Append reads from r a frame of at most limit plain bytes, and appends those
// to dst. If the frame is bad, r fails.
func (d *Decompressor) Append(dst []byte, r *Reader, limit int) []byte {
	size := r.Int(limit)
	compressed := r.Bytes(r.Int(size))
	if len(compressed) == 0 {
		return append(dst, r.Bytes(size)...)
	}
	if !plausible(size, len(compressed)) {
		r.Fail()
		return dst
	}
	n := len(dst)
	dst = slices.Grow(dst, size+Slack)
	plain, err := d.zstd().DecodeAll(compressed, dst[n:n:n+size+Slack])
	if err != nil || len(plain) != size {
		r.Fail()
		return dst
	}
	return append(dst, plain...) // copies nothing if the decoder worked in place
}

func (d *Decompressor) zstd() *zstd.Decoder {
	if d.decoder == nil {
		decoder, err := zstd.NewReader(nil,
			zstd.WithDecoderConcurrency(1),
			zstd.WithDecodeAllCapLimit(true))
		if err != nil {
			panic(err) // the options are constants
		}
		d.decoder = decoder
	}
	return d.decoder
}
