//go:build js && wasm

// Unpacker is the page's engine for what is not plain UTF-8: it takes files out of their
// compression, archives and encodings, and relays their text to the packer. It is
// fetched only for a file that needs it.
//
// One worker calls unpack or unpackFiles. For bzip2 it has helpers, which call work
// to decode a block. web/pack/worker/unpacker.js is the other side.
package main

import (
	"io"
	"syscall/js"

	"github.com/copse/copse/internal/input"
	"github.com/copse/copse/internal/input/bzip2"
	"github.com/copse/copse/internal/input/members"
	"github.com/copse/copse/internal/input/relay"
	"github.com/copse/copse/wasm/internal/host"
)

func main() {
	decoder := new(bzip2.Decoder)
	js.Global().Set("copseEngine", map[string]any{
		"unpack":      host.Task(unpack),
		"unpackFiles": host.Task(unpackFiles),
		"work":        host.Worker(func(dst, job []byte) ([]byte, error) { return decoder.Decode(dst, job), nil }),
	})
	select {}
}

// unpack relays what is in one file. It returns the name of the member that it took,
// if it took one from a zip.
func unpack(h *host.Host) (member string, err error) {
	o := input.Options{Encoding: h.Get("encoding").String(), All: h.Get("all").Bool()}
	c := o.Container()
	c.Bzip2 = h
	c.Choose = func(documents []input.Member, files int) (string, error) { return choose(h, documents, files) }
	src := h.Input()
	if file := h.Get("file"); !file.IsUndefined() {
		src = new(window).onto(file)
	}
	one, many, err := members.Unwrap(src, o, c)
	if err != nil {
		return "", err
	} else if many != nil {
		return "", relay.WriteMany(io.NewOffsetWriter(h, 0), many)
	}
	text, err := input.Decode(one, "", o)
	if err != nil {
		return "", o.Explain(err)
	}
	return one.Member.Name, relay.WriteOne(io.NewOffsetWriter(h, 0), text)
}

func choose(h *host.Host, documents []input.Member, files int) (string, error) {
	list := make([]any, len(documents))
	for i, m := range documents {
		list[i] = map[string]any{"name": m.Name, "size": m.Size}
	}
	name, err := h.Wait("choose", list, files)
	if err != nil {
		return "", err
	}
	return name.String(), nil
}

// unpackFiles relays what is in the files of a folder.
func unpackFiles(h *host.Host) (member string, err error) {
	list, w := h.Get("files"), new(window)
	files := make([]members.File, list.Length())
	for i := range files {
		f := list.Index(i)
		files[i] = members.File{
			Name: f.Get("name").String(),
			Size: int64(f.Get("size").Float()),
			Open: func() (members.Content, error) { return w.open(f) },
		}
	}
	o := input.Options{Encoding: h.Get("encoding").String()}
	return "", relay.WriteMany(io.NewOffsetWriter(h, 0), members.OfFiles(files, o, nil))
}
