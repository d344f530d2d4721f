package decoded

// A Member is one file of a folder or an archive.
type Member struct {
	// Name is valid UTF-8, with "/" after each folder and no part that is empty or ".".
	// Only a file that the user named by an absolute path begins with "/".
	// It is only text, and no path to write to: it may hold "..", or repeat another.
	Name string

	// Size is in bytes, as the folder or the archive lists it.
	Size int64

	// Text is valid until the next member is asked for, and need not be read to its end.
	Text

	// Err says why there is no text. For a file that is merely no document, such as
	// an image, it wraps a [*filetype.RefusalError].
	Err error
}

// Members is a sequence of files. It needs no closing.
type Members interface {
	// Next returns the next member, or [io.EOF]. A fault of one member is that
	// member's Err, so any other error is the end of them all.
	Next() (Member, error)
}
