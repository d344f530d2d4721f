//go:build js && wasm

package main

import (
	"bytes"
	"io"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/input"
	"github.com/copse/copse/internal/pack"
)

const previewSize = 1 << 20

// packAll gives the host a preview and then the blob. It returns the name of
// the member that it took, if the input is a zip.
func packAll(h *host) (member string, err error) {
	first, again := inputs(h)
	reading := input.Options{Limit: previewSize, Encoding: h.Get("encoding").String()}
	src, err := input.Open(first(), reading)
	if err != nil {
		return "", err
	}
	if len(src.Members()) > 1 {
		if reading.Member, err = choose(h, src.Members()); err != nil {
			return "", err
		}
		if src, err = input.Open(first(), reading); err != nil {
			return "", err
		}
	}
	member = src.Member().Name
	options := blob.Options{K: tree.DefaultK, Format: src.Format()}

	var preview pack.Memory
	if _, err := blob.WriteWith(&preview, src, options, h); err != nil {
		return "", err
	}
	if !src.Truncated() {
		_, err := h.WriteAt(preview.Bytes(), 0)
		return member, err
	}
	h.Call("preview", h.lend(preview.Bytes()))

	reading.Limit, reading.Member = 0, member
	if src, err = input.Open(again(), reading); err != nil {
		return "", err
	}
	_, err = blob.WriteWith(h, src, options, h)
	return member, err
}

// inputs returns two ways to read the host's input from its start: one that can
// be used often but not far, and one to use last.
func inputs(h *host) (first, last func() io.Reader) {
	if size := h.Get("archiveSize").Int(); size > 0 {
		a := &archive{host: h}
		open := func() io.Reader { return io.NewSectionReader(a, 0, int64(size)) }
		return open, open
	}
	s, seen := &stream{host: h}, new(bytes.Buffer)
	first = func() io.Reader { return io.MultiReader(bytes.NewReader(seen.Bytes()), io.TeeReader(s, seen)) }
	last = func() io.Reader { return io.MultiReader(seen, s) }
	return first, last
}

func choose(h *host, members []input.Member) (string, error) {
	list := make([]any, len(members))
	for i, m := range members {
		list[i] = map[string]any{"name": m.Name, "size": m.Size}
	}
	name, err := h.wait("choose", list)
	if err != nil {
		return "", err
	}
	return name.String(), nil
}
