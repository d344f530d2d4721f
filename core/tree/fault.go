package tree

import "errors"

// ErrCorrupt reports a skeleton or page that no Builder wrote.
var ErrCorrupt = errors.New("the tree's structure is malformed")

// A Fault is the panic of an operation on a tree from Load that could not read
// a page, or that met parts which contradict each other.
type Fault struct { //nolint:errname // it is raised, like a page fault, rather than returned
	Err error // from the function that reads pages, or ErrCorrupt
}

// Error returns the message of the cause.
func (f *Fault) Error() string { return f.Err.Error() }

// Unwrap returns the cause.
func (f *Fault) Unwrap() error { return f.Err }

// Recover stops a panicking *Fault and stores it in *err. It must be deferred.
// Other panics go on.
func Recover(err *error) {
	switch r := recover().(type) {
	case nil:
	case *Fault:
		*err = r
	default:
		panic(r)
	}
}

// require stands wherever a number from one part of the tree indexes another.
// Load checks each part alone; to check them against each other it would have
// to read the whole dictionary.
func require(consistent bool) {
	if !consistent {
		panic(errCorruptFault)
	}
}

var errCorruptFault = &Fault{ErrCorrupt}
