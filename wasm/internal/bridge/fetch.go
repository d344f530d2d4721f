//go:build js && wasm

package bridge

import (
	"slices"
	"syscall/js"
)

// localFile is a file that the worker holds: see web/workers/local.js.
type localFile struct {
	isText bool // and not the blob, or the index of that text
}

// maxRead bounds the buffer that the worker keeps. A skeleton may be many times as large.
const maxRead = 4 << 20

func (f localFile) ReadAt(p []byte, offset int64) (n int, err error) {
	if !disk.take(f.isText) {
		return 0, errNotYet
	}
	for part := range slices.Chunk(p, maxRead) {
		read, err := copyReply(part, host.Call("readLocal", f.isText, offset+int64(n), len(part)))
		if n += read; err != nil {
			return n, err
		}
	}
	return n, nil
}

// copyReply finishes a ReadAt, given what readLocal returned.
func copyReply(p []byte, reply js.Value) (int, error) {
	if reply.Get("then").Truthy() {
		reply = await(reply)
	}
	if err := replyError(reply); err != nil {
		return 0, err
	}
	n := js.CopyBytesToGo(p, reply.Get("bytes"))
	if !reply.Get("lent").Truthy() {
		host.Call("release", reply.Get("bytes"))
	}
	return n, endError(n, p)
}

// fetchRemote asks the page for all of spans at once.
func fetchRemote(spans []span) ([][]byte, error) {
	ranges := make([]any, len(spans))
	for i, s := range spans {
		ranges[i] = []any{s.offset, s.length}
	}
	reply := await(host.Call("readRemote", ranges))
	if err := replyError(reply); err != nil {
		return nil, err
	}
	parts := make([][]byte, len(spans))
	for i := range parts {
		array := reply.Get("parts").Index(i)
		parts[i] = make([]byte, array.Length())
		js.CopyBytesToGo(parts[i], array)
		host.Call("release", array)
	}
	return parts, nil
}

func replyError(reply js.Value) error {
	fields := reply.Get("error")
	if fields.IsUndefined() {
		return nil
	}
	f := &failure{Message: fields.Get("message").String(), Retryable: fields.Get("retryable").Truthy()}
	if code := fields.Get("code"); code.Truthy() {
		f.Code = code.String()
	}
	return f
}
