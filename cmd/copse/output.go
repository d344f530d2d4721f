package main

import (
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/copse/copse/internal/scratch"
)

// An output is an OUT: a file, which is replaced whole or not at all, or a
// stream such as standard output, a pipe or a device.
type output struct {
	name   string
	stream *os.File // nil for a file
}

// openOutput refuses an OUT that is the input under any name.
func openOutput(name, input string) (*output, error) {
	info, err := stat(name, os.Stdout)
	if err != nil {
		return &output{name: name}, nil //nolint:nilerr // it is new, or creating it will give the reason why not
	}
	if source, err := stat(input, os.Stdin); err == nil && info.Mode().IsRegular() && os.SameFile(info, source) {
		return nil, usagef("the output would overwrite the input, %s; name another with -o", input)
	}
	switch stdout, _ := os.Stdout.Stat(); {
	case name == stdio, os.SameFile(info, stdout): // /dev/stdout may be a file that the shell opened for appending
		return &output{name, os.Stdout}, nil
	case info.IsDir():
		return nil, fmt.Errorf("%s is a folder; -o takes the name of a file", name)
	case info.Mode().IsRegular():
		return &output{name: name}, nil
	}
	stream, err := os.OpenFile(name, os.O_WRONLY, 0)
	return &output{name, stream}, err
}

func stat(name string, standard *os.File) (fs.FileInfo, error) {
	if name == stdio {
		return standard.Stat()
	}
	return os.Stat(name)
}

// writeText gives write the output, in order.
func (o *output) writeText(write func(io.Writer) error) error {
	if o.stream != nil {
		return write(printable(o.stream))
	}
	return scratch.Replace(o.name, func(f *os.File) error { return write(f) })
}

// writeAtRandom gives write a file, which for a stream is a temporary one.
func (o *output) writeAtRandom(write func(*os.File) error) error {
	if o.stream == nil {
		return scratch.Replace(o.name, write)
	}
	f, err := scratch.File()
	if err != nil {
		return err
	}
	defer scratch.Remove(f.Name())
	if err := write(f); err != nil {
		return err
	}
	if _, err := f.Seek(0, io.SeekStart); err != nil {
		return err
	}
	_, err = io.Copy(o.stream, f)
	return err
}
