// Package relay carries decoded text over a stream of bytes, from one program to
// another of the same build. In the page, one engine takes files out of their
// archives and encodings, and another makes the tree.
//
// The stream is a series of frames: a kind, a size in four bytes, and that many bytes.
// It is one of
//
//	one  TEXT
//	many (member TEXT | member end)... last
//
// where TEXT is a begin frame, any data and state frames, and an end frame.
package relay

import (
	"encoding/binary"
	"errors"
	"io"
	"strconv"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/input/filetype"
)

// The kinds of frame, and their fields. A data frame has only its bytes.
const (
	oneFrame = iota
	manyFrame
	memberFrame // a name and a size
	beginFrame  // the name of a format
	stateFrame  // a state
	dataFrame
	endFrame // an error
	lastFrame

	headerSize = 5
)

// A state is what a source says of itself: the encoding that it is transcoded from,
// and the cause and remedy of a conflict.
type state [3]string

func appendFields(dst []byte, fields ...string) []byte {
	for _, field := range fields {
		dst = append(binary.AppendUvarint(dst, uint64(len(field))), field...)
	}
	return dst
}

// parseFields returns a frame's fields, with "" for those that it lacks.
func parseFields(p []byte) (fields [4]string) {
	for i := 0; len(p) > 0; i++ {
		size, n := binary.Uvarint(p)
		fields[i], p = string(p[n:][:size]), p[n+int(size):]
	}
	return fields
}

// errorFields keeps of an error what a reader can tell it by.
func errorFields(err error) []string {
	if damage, ok := errors.AsType[*format.DamageError](err); ok && errors.Unwrap(err) == nil {
		return []string{"damage", damage.Err.Error(), damage.Layer, strconv.FormatBool(damage.Cut)}
	}
	if refusal, ok := errors.AsType[*filetype.RefusalError](err); ok {
		return []string{"refusal", err.Error(), refusal.What}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return []string{"other", err.Error()}
}

func parseError(fields [4]string) error {
	switch fields[0] {
	case "damage":
		return &format.DamageError{Err: errors.New(fields[1]), Layer: fields[2], Cut: fields[3] == "true"}
	case "refusal":
		return &refusalError{fields[1], filetype.Refuse(fields[2])}
	case "other":
		return errors.New(fields[1])
	}
	return io.EOF
}

// A refusalError is a refusal, with the words that were put round it.
type refusalError struct {
	message string
	refusal error
}

func (e *refusalError) Error() string { return e.message }
func (e *refusalError) Unwrap() error { return e.refusal }
