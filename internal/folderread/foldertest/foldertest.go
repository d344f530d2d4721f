// Package foldertest makes folders for tests.
package foldertest

import (
	"bytes"
	"strings"
	"testing"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/folderread"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/formats"
	"github.com/copse/copse/internal/input"
	"github.com/copse/copse/internal/input/decoded"
	"github.com/copse/copse/internal/input/members"
	"github.com/copse/copse/internal/pack"
)

// A File is a name and its bytes.
type File struct{ Name, Text string }

// Files pairs off names and texts.
func Files(namesAndTexts ...string) (files []File) {
	for i := 0; i < len(namesAndTexts); i += 2 {
		files = append(files, File{namesAndTexts[i], namesAndTexts[i+1]})
	}
	return files
}

type content struct{ *strings.Reader }

func (content) Close() error { return nil }

// Members returns some files as a folder gives them, in the same order.
func Members(files []File) decoded.Members {
	var list []members.File
	for _, f := range files {
		open := func() (members.Content, error) { return content{strings.NewReader(f.Text)}, nil }
		list = append(list, members.File{Name: f.Name, Size: int64(len(f.Text)), Open: open})
	}
	return members.OfFiles(list, input.Options{}, nil)
}

// Document returns the document of some files. Its clusters are small.
func Document(t testing.TB, files []File) format.Document {
	t.Helper()
	return Open(t, Pack(t, folderread.New(Members(files), decoded.Options{})))
}

// Pack returns the blob of a folder's events.
func Pack(t testing.TB, events event.Reader) []byte {
	t.Helper()
	var file pack.Memory
	if _, err := blob.Write(&file, events, blob.Options{Format: format.FolderFormat, M: 4}); err != nil {
		t.Fatalf("packing a folder: %v", err)
	}
	return file.Bytes()
}

// Open opens a blob, and checks it.
func Open(t testing.TB, data []byte) format.Document {
	t.Helper()
	b, err := blob.Open(bytes.NewReader(data))
	if err == nil {
		err = b.Check(nil)
	}
	if err != nil {
		t.Fatalf("opening a folder: %v", err)
	}
	doc, err := formats.Of(b)
	if err != nil {
		t.Fatal(err)
	}
	return doc
}
