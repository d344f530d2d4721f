package dictionary

import (
	"encoding/binary"

	"github.com/copse/copse/core/bitvec"
	"github.com/copse/copse/core/cluster"
	"github.com/copse/copse/core/event"
)

// Limits size the parts of a dictionary, and bound a Writer's memory.
type Limits struct {
	PageBytes    int // a page ends once its codes take this much
	VolumeTokens int // a volume ends once it has this many tokens
	VolumeEdges  int // or its model this many choices, as with a huge alphabet
	KnownTokens  int // the most tokens kept to recognise shapes that come again
}

// DefaultLimits keep a Writer under about 20 MB.
var DefaultLimits = Limits{PageBytes: 16 << 10, VolumeTokens: 1 << 20, VolumeEdges: 32 << 10, KnownTokens: 1 << 20}

// A Writer numbers shapes, and writes out each new one.
type Writer struct {
	m         int
	limits    Limits
	writePage func([]byte) error
	err       error

	shapes  int
	labels  int
	known   known
	trainer *trainer
	ends    []int // where each shape of this volume ends in the trainer's trail

	pageShapes, pageBytes, volumeShapes, modelBytes []int
	models                                          []byte
}

// NewWriter returns a Writer of clusters cut with parameter m. It hands each
// page to writePage, which may keep it.
func NewWriter(m int, limits Limits, writePage func([]byte) error) *Writer {
	return &Writer{
		m: m, limits: limits, writePage: writePage,
		known: known{byHash: map[uint64]int{}}, trainer: newTrainer(m),
	}
}

// Add returns the number of c's shape.
func (w *Writer) Add(c *cluster.Cluster) int {
	hash := hashTokens(c.Tokens)
	if shape, ok := w.known.find(hash, c.Tokens); ok {
		return shape
	}
	if len(w.known.tokens)+len(c.Tokens) > w.limits.KnownTokens {
		w.known.thin()
	}
	w.known.tokens = reserve(w.known.tokens, len(c.Tokens), w.limits.KnownTokens)
	w.known.add(knownShape{hash: hash, shape: w.shapes}, c.Tokens)

	var parent event.Label
	if len(c.Path) > 0 {
		parent = c.Path[len(c.Path)-1]
	}
	w.trainer.trail = reserve(w.trainer.trail, len(c.Tokens)+2, w.limits.VolumeTokens+4*w.m+2)
	w.trainer.add(cluster.NewToken(cluster.Inner, parent), c.Tokens, c.Size < w.m)
	w.ends = append(w.ends, len(w.trainer.trail))
	if len(w.trainer.trail) >= w.limits.VolumeTokens || len(w.trainer.steps) >= w.limits.VolumeEdges {
		w.endVolume()
	}
	w.shapes++
	return w.shapes - 1
}

// reserve makes room for n more in a slice that may grow to about limit. It
// grows in far fewer steps than append, whose discarded copies add up to four
// times the final size, and WebAssembly never gives memory back.
func reserve[T any](s []T, n, limit int) []T {
	if len(s)+n <= cap(s) {
		return s
	}
	for limit/8 >= len(s)+n {
		limit /= 8
	}
	return append(make([]T, 0, max(limit, len(s)+n)), s...)
}

// Err returns the first error of writePage.
func (w *Writer) Err() error { return w.err }

// Finish writes the last pages and returns the directory.
func (w *Writer) Finish() (Directory, error) {
	if len(w.ends) > 0 {
		w.endVolume()
	}
	return Directory{
		Labels:       w.labels,
		PageShapes:   bitvec.NewSums(w.pageShapes),
		PageBytes:    bitvec.NewSums(w.pageBytes),
		VolumeShapes: bitvec.NewSums(w.volumeShapes),
		ModelBytes:   bitvec.NewSums(w.modelBytes),
		Models:       w.models,
	}, w.err
}

func (w *Writer) endVolume() {
	model, labels := w.trainer.finish()
	w.labels = max(w.labels, labels)
	w.models = append(w.models, model...)
	w.modelBytes = append(w.modelBytes, len(model))
	w.volumeShapes = append(w.volumeShapes, len(w.ends))

	var codes []byte
	var lengths []int
	start := 0
	for i, end := range w.ends {
		before := len(codes)
		codes = w.trainer.encode(codes, w.trainer.trail[start:end])
		lengths, start = append(lengths, len(codes)-before), end
		if len(codes) >= w.limits.PageBytes || i == len(w.ends)-1 {
			w.endPage(codes, lengths)
			codes, lengths = codes[:0], lengths[:0]
		}
	}
	w.ends = w.ends[:0]
	w.trainer.reset()
}

// endPage writes a page: the length of its codes, the codes, and their lengths as Sums.
func (w *Writer) endPage(codes []byte, lengths []int) {
	if w.err != nil {
		return
	}
	sums := bitvec.NewSums(lengths)
	page := append(binary.AppendUvarint(nil, uint64(len(codes))), codes...)
	if page, w.err = sums.AppendBinary(page); w.err == nil {
		w.pageShapes, w.pageBytes = append(w.pageShapes, len(lengths)), append(w.pageBytes, len(page))
		w.err = w.writePage(page)
	}
}
