// Package inplacetest checks a format's [format.Resumer] against its stream.
package inplacetest

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"reflect"
	"testing"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/inplace"
	"github.com/copse/copse/internal/pack"
)

// Agree fails the test unless text, read in stretches of each size, gives what its
// stream does: the same blob or error, and through an index the same document.
// Without sizes it tries some that suit a short text. It reports whether the
// text could be read in stretches at all.
func Agree(t testing.TB, f format.Format, text []byte, sizes ...int64) (resumable bool) {
	t.Helper()
	if sizes == nil {
		sizes = []int64{1, 2, 3, 7, 19, 64, 1000}
	}
	options := blob.Options{Format: f.Name()}
	var want pack.Memory
	_, wantErr := blob.WriteWith(&want, f.NewReader(source{bytes.NewReader(text)}, format.ReadOptions{}), options, Encoder)
	for i, size := range sizes {
		in := inplace.Text{File: bytes.NewReader(text), Size: int64(len(text)), Format: f, StretchSize: size}
		var got, index pack.Memory
		_, err := blob.WriteWith(&got, inplace.NewReader(in, inplace.NewPool(in, 1+i%3)), options, Encoder)
		if errors.Is(err, format.ErrNotResumable) {
			return false
		}
		if fmt.Sprint(err) != fmt.Sprint(wantErr) || err == nil && !bytes.Equal(got.Bytes(), want.Bytes()) {
			t.Fatalf("in stretches of %d, %.300q gives another blob, or the error %v for %v", size, text, err, wantErr)
		}
		if err != nil {
			continue
		}
		if _, err = inplace.NewReader(in, distantPool{inplace.NewWorker(in)}).WriteIndex(&index, options); err == nil {
			err = compare(&index, in, &want)
		}
		if err != nil {
			t.Fatalf("in stretches of %d, the index of %.300q: %v", size, text, err)
		}
	}
	return true
}

type source struct{ io.Reader }

func (source) TranscodedFrom() string { return "" }

// Encoder is shared, since making one costs more than all else that a short text needs.
var Encoder blob.Pool = new(serialPool)

type serialPool struct{ blob.Encoder }

func (*serialPool) Depth() int { return 1 }

func (p *serialPool) Start(job []byte) func() ([]byte, error) {
	return func() ([]byte, error) { return p.Encode(nil, job) }
}

// A distantPool sends everything as bytes, as the page does.
type distantPool struct{ worker *inplace.Worker }

func (distantPool) Depth() int { return 2 }

func (p distantPool) Start(job inplace.Job, spare []inplace.Piece) func() ([]inplace.Piece, error) {
	answer, err := p.worker.Answer(nil, job.Append(nil))
	return func() ([]inplace.Piece, error) {
		if err != nil {
			return nil, err
		}
		return inplace.ParsePieces(answer, spare)
	}
}

// compare reads the indexed document in each way that there is.
func compare(index io.ReaderAt, in inplace.Text, packed *pack.Memory) error {
	got, err := inplace.Open(index, in.File, in.Size)
	if err != nil {
		return err
	}
	want, err := blob.Open(packed)
	if err != nil {
		return err
	}
	var repacked pack.Memory
	if _, err := blob.WriteWith(&repacked, got.Events(), blob.Options{}, Encoder); err != nil {
		return err
	}
	if !bytes.Equal(repacked.Bytes(), packed.Bytes()) {
		return errors.New("its events give another blob")
	}
	if err := compareLines(got, format.Document{Document: want, Format: in.Format}); err != nil {
		return err
	}
	if err := checkSieving(got); err != nil {
		return err
	}
	a, err := values(got.Blob())
	if err != nil {
		return err
	}
	if b, err := values(want); err != nil || !reflect.DeepEqual(a, b) {
		return errors.Join(errors.New("its values differ"), err)
	}
	return nil
}

// values returns some values as read from the last to the first, and then those
// with an "a" as a search finds them.
func values(doc *blob.Document) (all []string, err error) {
	nodes := doc.Tree().Len()
	for node := nodes - 1; node >= 0; node -= 1 + nodes/100 {
		value, err := doc.ReadValue(nil, node, 0, -1)
		if err != nil {
			return nil, err
		}
		all = append(all, string(value))
	}
	find := func(_ int, text []byte) (offsets []int, _ error) {
		for i, c := range text {
			if c == 'a' {
				offsets = append(offsets, i)
			}
		}
		return offsets, nil
	}
	last := -1
	err = doc.FindValues(0, nodes, find, func(item *blob.Item) error {
		if item.Node != last && bytes.IndexByte(item.Text, 'a') >= 0 {
			all, last = append(all, fmt.Sprint(item.Node, item.Label, item.Depth)), item.Node
		}
		return nil
	})
	return all, err
}
