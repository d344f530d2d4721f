//go:build js && wasm

package bridge

import (
	"errors"
	"fmt"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
)

// An Error is a fault at some place in a text that the page sent.
type Error struct {
	Message      string
	Line, Column int // from 1, or 0 if it does not apply
}

func (e *Error) Error() string { return e.Message }

// A failure is an error as the page sees it: see web/engine/errors.js.
type failure struct {
	Message   string `json:"message"`
	Retryable bool   `json:"retryable,omitempty"`
	Code      string `json:"code,omitempty"`
	Line      int    `json:"line,omitempty"`
	Column    int    `json:"column,omitempty"`
}

func (f *failure) Error() string { return f.Message }

func describe(err error) *failure {
	// A failed read goes back as it came. Which part of the blob was wanted does not help the user.
	if failed, ok := errors.AsType[*failure](err); ok {
		return failed
	}
	if errors.Is(err, format.ErrChanged) {
		return &failure{Message: "The file has changed since it was opened. Open it again."}
	}
	f := &failure{Message: err.Error()}
	if placed, ok := errors.AsType[*Error](err); ok {
		f.Line, f.Column = placed.Line, placed.Column
	}
	if placed, ok := errors.AsType[*format.QueryError](err); ok {
		f.Message, f.Column = placed.Message, placed.Column
	}
	if errors.Is(err, blob.ErrChecksum) || errors.Is(err, blob.ErrTruncated) || errors.Is(err, blob.ErrCorrupt) {
		f.Code = "damaged"
	}
	return f
}

// guard returns f's error, or what f panics with.
func guard(f func() error) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case *tree.Fault:
			err = cause
		default:
			err = fmt.Errorf("internal error: %v", cause)
		}
	}()
	return f()
}
