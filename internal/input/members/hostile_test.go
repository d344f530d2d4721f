package members_test

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/copse/copse/internal/input"
	"github.com/copse/copse/internal/input/members"
)

// zipOf makes a zip of names and contents by turns.
func zipOf(t testing.TB, files ...string) []byte {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for file := range slices.Chunk(files, 2) {
		w, err := archive.Create(file[0])
		if err == nil {
			_, err = io.WriteString(w, file[1])
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

// tarOf does the same for a tar.
func tarOf(t testing.TB, files ...string) []byte {
	var out bytes.Buffer
	archive := tar.NewWriter(&out)
	for file := range slices.Chunk(files, 2) {
		err := archive.WriteHeader(&tar.Header{Name: file[0], Size: int64(len(file[1])), Format: tar.FormatGNU})
		if err == nil {
			_, err = io.WriteString(archive, file[1])
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func TestANameIsOnlyText(t *testing.T) {
	data := tarOf(t, "../../up.xml", "<a/>", "/etc//./abs.xml", "<a/>", "\xff\x1b.xml", "<a/>", ".", "<a/>")
	check(t, "tar", ofArchive(t, bytes.NewReader(data)),
		listing{"../../up.xml": "xml <a/>", "etc/abs.xml": "xml <a/>", "\uFFFD\x1b.xml": "xml <a/>", "(no name)": "xml <a/>"})
}

func TestTheFilesOfAZipsFolderComeTogether(t *testing.T) {
	data := zipOf(t, "z/y/1", "", "b", "", `z\2`, "", "a/3", "", "z/y/4", "", "b", "")
	_, many, err := members.Open(bytes.NewReader(data), input.Options{All: true})
	if err != nil {
		t.Fatal(err)
	}
	if _, order := collect(t, many); strings.Join(order, " ") != "z/y/1 z/y/4 z/2 b a/3 b" {
		t.Errorf("the order is %q", order)
	}
}

func TestArchivesNestOnlySoDeep(t *testing.T) {
	data := []byte("<a/>")
	for range 5 {
		data = zipOf(t, "z", string(data), "b", "<b/>")
	}
	check(t, "five zips", ofArchive(t, bytes.NewReader(data)),
		listing{"z/z/z/z": "!inside 4 others, which is the limit", "z/z/z/b": "xml <b/>", "z/z/b": "xml <b/>", "z/b": "xml <b/>", "b": "xml <b/>"})
}

func TestAnArchiveThatExpandsWithoutEndMeetsALimit(t *testing.T) {
	if runtime.GOOS == "js" {
		t.Skip("the native run has covered it, ten times as fast")
	}
	gzipped := func(data []byte) []byte {
		var packed bytes.Buffer
		w := gzip.NewWriter(&packed)
		if _, err := w.Write(data); errors.Join(err, w.Close()) != nil {
			t.Fatal(err)
		}
		return packed.Bytes()
	}
	data := gzipped([]byte("<a>" + strings.Repeat(" ", 1<<20)))
	for range 3 { // 50 × 50 × 50 MB
		var files []string
		for i := range 50 {
			files = append(files, fmt.Sprint(i), string(data))
		}
		data = gzipped(tarOf(t, files...))
	}
	_, many, err := members.Open(bytes.NewReader(data), input.Options{})
	var last error
	count := 0
	for ; err == nil; count++ {
		m, end := many.Next()
		if err = end; m.Source != nil {
			_, last = io.Copy(io.Discard, m.Source)
		} else if err == nil {
			last = m.Err
		}
	}
	if !errors.Is(err, io.EOF) || count < 1000 || count > 1200 || !strings.Contains(fmt.Sprint(last), "10,000 times its size, which is the limit") {
		t.Errorf("%d bytes end after %d members with %v and %v", len(data), count, last, err)
	}
}

func TestAFailureOfTheArchivesOwnReaderEndsAll(t *testing.T) {
	data, failure := tarOf(t, "a.xml", "<a/>", "b.xml", "<b/>"), errors.New("the disk is gone")
	_, many, err := members.Open(io.MultiReader(bytes.NewReader(data[:1024]), iotest.ErrReader(failure)), input.Options{})
	for err == nil {
		_, err = many.Next()
	}
	if !errors.Is(err, failure) {
		t.Error(err)
	}
}

func FuzzArchives(f *testing.F) {
	inner := zipOf(f, "a/b.xml", "<a/>", "c.json", "[1]")
	f.Add(inner)
	f.Add(tarOf(f, "z.zip", string(inner), "d.xml", "<d/>"))
	f.Fuzz(func(t *testing.T, data []byte) {
		for name := range ofArchive(t, bytes.NewReader(data)) {
			if name != strings.ToValidUTF8(name, "") || strings.Contains("/"+name+"/", "/./") || strings.Contains(name, "//") {
				t.Errorf("a member is named %q", name)
			}
		}
	})
}
