package blob

import (
	"errors"
	"fmt"
)

// What can be wrong with a blob. Test for these with [errors.Is].
var (
	ErrNotBlob   = errors.New("not a .copse file")
	ErrVersion   = errors.New("made by a newer version of Copse")
	ErrTruncated = errors.New("the file is cut short")
	ErrChecksum  = errors.New("damaged: wrong checksum")
	ErrCorrupt   = errors.New("malformed") // the checksum is right, and the contents are not
)

// An Error says which part of a blob could not be read, and why.
type Error struct {
	Part   string // such as "header", "names" or "value block 12"
	Offset int64  // where the part begins
	Err    error  // wraps one of this package's errors, or that of the io.ReaderAt
}

func (e *Error) Error() string { return fmt.Sprintf("%s at byte %d: %v", e.Part, e.Offset, e.Err) }

func (e *Error) Unwrap() error { return e.Err }

func corrupt(reason any) error { return fmt.Errorf("%w: %v", ErrCorrupt, reason) }
