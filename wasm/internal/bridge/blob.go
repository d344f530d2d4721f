//go:build js && wasm

package bridge

import (
	"io"
	"syscall/js"
)

// A Blob is a JavaScript Blob among a call's parameters. Its bytes stay with the
// browser, which may keep them on the disk, until they are read through [Call.Open].
type Blob struct {
	Index int   `json:"index"` // among the call's
	Size  int64 `json:"size"`
}

// Open returns the bytes of one of the call's blobs.
func (c *Call) Open(b Blob) *io.SectionReader {
	return io.NewSectionReader(blobReader{c.reply, b.Index}, 0, b.Size)
}

type blobReader struct {
	reply js.Value
	index int
}

func (b blobReader) ReadAt(p []byte, offset int64) (int, error) {
	return copyReply(p, b.reply.Call("readBlob", b.index, offset, len(p)))
}
