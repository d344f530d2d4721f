package members

import (
	"errors"
	"io"
	"io/fs"

	"github.com/copse/copse/internal/input"
	"github.com/copse/copse/internal/input/container"
	"github.com/copse/copse/internal/input/decoded"
)

// A File is one that is in no archive.
type File struct {
	Name string // with "/" after each folder
	Size int64
	Err  error // why it cannot be opened, if that is known
	Open func() (Content, error)
}

// A Content is an open [File]. Its Seek may fail, as that of a pipe does.
type Content interface {
	io.ReadSeekCloser
	io.ReaderAt
}

// OfFiles returns files as members. Unless progress is nil, it is told how many of
// their bytes have been read, perhaps on another goroutine.
func OfFiles(files []File, o input.Options, progress func(done, total int64)) decoded.Members {
	list := &fileList{files: files, progress: progress}
	for _, f := range files {
		list.total += f.Size
	}
	w := newWalker(o)
	w.files = list.next
	return w
}

// A fileList opens its files in turn.
type fileList struct {
	files       []File
	open        Content
	done, total int64
	progress    func(done, total int64)
}

func (l *fileList) next() (container.Entry, error) {
	if l.open != nil {
		_ = l.open.Close() // it was only read
		l.open = nil
	}
	if len(l.files) == 0 {
		return container.Entry{}, io.EOF
	}
	f, start := l.files[0], l.done
	l.files, l.done = l.files[1:], start+f.Size
	e := container.Entry{Member: container.Member{Name: f.Name, Size: f.Size}, Err: f.Err}
	if e.Err == nil {
		content, err := f.Open()
		if e.Err = withoutPath(err); err == nil {
			l.open, e.Content = content, &openFile{Content: content, list: l, start: start, size: f.Size}
		}
	}
	return e, nil
}

// An openFile reports its progress.
type openFile struct {
	Content
	list              *fileList
	start, size, read int64
}

func (f *openFile) Size() int64 { return f.size }

func (f *openFile) Read(p []byte) (int, error) { return f.report(f.Content.Read(p)) }

func (f *openFile) ReadAt(p []byte, offset int64) (int, error) {
	return f.report(f.Content.ReadAt(p, offset))
}

func (f *openFile) report(n int, err error) (int, error) {
	if f.read += int64(n); n > 0 && f.list.progress != nil {
		f.list.progress(f.start+min(f.read, f.size), f.list.total)
	}
	return n, withoutPath(err)
}

// withoutPath leaves a file's path out of its error, since a blob keeps that and may be passed on.
func withoutPath(err error) error {
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		return failed.Err
	}
	return err
}
