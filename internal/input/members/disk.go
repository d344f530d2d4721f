package members

// A small file costs more in calls to the system than in bytes, so those calls are few and are made on all cores.

import (
	"bytes"
	"io/fs"
	"os"
	"runtime"
	"slices"
	"sync"
	"syscall"
)

const (
	smallFile = 32 << 10
	runFiles  = 64 // which one goroutine reads
	runsAhead = 8
)

// A diskFile is a listed file, and where it lies. Its path is empty if it cannot be opened.
type diskFile struct {
	File
	path  string
	small bool // it is a regular file, and worth reading ahead
}

// A disk opens listed files. They cost least in their order.
type disk struct {
	files []*diskFile
	first int               // the run that was last wanted
	runs  []func() [][]byte // from that one on; each waits for its files' contents
}

// filesOn gives listed files their sizes, and a way to open them.
func filesOn(listed []*diskFile) []File {
	var group sync.WaitGroup
	for part := range slices.Chunk(listed, len(listed)/runtime.GOMAXPROCS(0)+1) {
		group.Go(func() {
			for _, f := range part {
				f.measure()
			}
		})
	}
	group.Wait()
	d, files := &disk{files: listed}, make([]File, len(listed))
	for i := range listed {
		files[i] = listed[i].File
		files[i].Open = func() (Content, error) { return d.open(i) }
	}
	return files
}

func (f *diskFile) measure() {
	if f.Err != nil {
		return
	}
	var info fs.FileInfo
	if info, f.Err = os.Stat(f.path); f.Err == nil {
		f.Size, f.small = info.Size(), info.Mode().IsRegular() && info.Size() <= smallFile
	}
	f.Err = withoutPath(f.Err)
}

func (d *disk) open(i int) (Content, error) {
	run := i / runFiles
	if run < d.first {
		d.runs = nil
	}
	d.first, d.runs = run, d.runs[min(max(run-d.first, 0), len(d.runs)):]
	for next := (run + len(d.runs)) * runFiles; len(d.runs) < runsAhead && next < len(d.files); next += runFiles {
		files := d.files[next:min(next+runFiles, len(d.files))]
		contents := sync.OnceValue(func() [][]byte { return readSmall(files) })
		go contents()
		d.runs = append(d.runs, contents)
	}
	if content := d.runs[0]()[i%runFiles]; content != nil {
		return inMemory{bytes.NewReader(content)}, nil
	}
	return os.Open(d.files[i].path)
}

type inMemory struct{ *bytes.Reader }

func (inMemory) Close() error { return nil }

// readSmall returns the contents of the small files. Any that fails, or is not of
// its listed size, has none, and is left to be read in the usual way.
func readSmall(files []*diskFile) [][]byte {
	size := int64(1)
	for _, f := range files {
		if f.small {
			size += f.Size
		}
	}
	contents, room := make([][]byte, len(files)), make([]byte, size)
	for i, f := range files {
		if f.small && readOnce(f.path, room[:f.Size+1]) == f.Size {
			contents[i], room = room[:f.Size], room[f.Size:]
		}
	}
	return contents
}

// readOnce returns how many bytes one read of a file gives, or -1. It takes three
// calls to the system, where package os takes nine.
func readOnce(path string, p []byte) int64 {
	fd, err := syscall.Open(path, syscall.O_RDONLY|syscall.O_CLOEXEC, 0)
	if err != nil {
		return -1
	}
	defer syscall.Close(fd)
	n, err := syscall.Read(fd, p)
	if err != nil {
		return -1
	}
	return int64(n)
}
