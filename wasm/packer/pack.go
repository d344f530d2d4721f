//go:build js && wasm

package main

import (
	"bytes"
	"errors"
	"io"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/folderread"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/formats"
	"github.com/copse/copse/internal/input/decoded"
	"github.com/copse/copse/internal/input/relay"
	"github.com/copse/copse/internal/pack"
	"github.com/copse/copse/wasm/internal/host"
)

const previewSize = 1 << 20

// An opener returns the events in an input, and the name of their format.
type opener func(io.Reader) (event.Reader, string, error)

// packAll gives the host a preview and then the blob.
func packAll(h *host.Host) (any, error) {
	open := openPlain
	if h.Get("relayed").Bool() {
		open = openRelayed
	}
	input := h.Input()
	start, err := io.ReadAll(io.LimitReader(input, previewSize+1))
	if err != nil {
		return nil, err
	}
	if len(start) > previewSize {
		preview(h, bytes.NewReader(start), open)
	}
	return nil, write(h, h, io.MultiReader(bytes.NewReader(start), input), open)
}

// preview gives the host a blob of the start of an input. Whatever is wrong with that,
// reading the whole will tell.
func preview(h *host.Host, input io.Reader, open opener) {
	var start pack.Memory
	if write(h, &start, io.MultiReader(io.LimitReader(input, previewSize), truncation{}), open) == nil {
		h.Call("preview", h.Lend(start.Bytes()))
	}
}

type truncation struct{}

func (truncation) Read([]byte) (int, error) { return 0, format.ErrTruncated }

func write(pool blob.Pool, dst io.WriterAt, input io.Reader, open opener) error {
	events, name, err := open(input)
	if err == nil {
		_, err = blob.WriteWith(dst, events, blob.Options{K: tree.DefaultK, Format: name}, pool)
	}
	return err
}

// openPlain opens a file that [isPlain].
func openPlain(input io.Reader) (event.Reader, string, error) {
	text, ok := new(decoded.Peeker).Peek(input, formats.All)
	if !ok {
		return nil, "", errors.New("the file has changed while it was read")
	}
	return decoded.NewReader(text, decoded.Options{}), text.Format.Name(), nil
}

// openRelayed opens what the unpacker writes.
func openRelayed(input io.Reader) (event.Reader, string, error) {
	one, many, err := relay.Read(input)
	switch {
	case err != nil:
		return nil, "", err
	case many != nil:
		r := folderread.New(many, decoded.Options{})
		return r, r.Format(), nil
	}
	return decoded.NewReader(one, decoded.Options{}), one.Format.Name(), nil
}
