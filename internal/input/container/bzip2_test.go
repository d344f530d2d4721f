package container

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"io"
	"os"
	"slices"
	"testing"
)

// fixture returns a file, and what the standard library reads from it.
func fixture(t *testing.T, name string) (file, text []byte) {
	t.Helper()
	file, err := os.ReadFile("testdata/" + name)
	if err == nil {
		text, err = io.ReadAll(bzip2.NewReader(bytes.NewReader(file)))
	}
	if err != nil {
		t.Fatal(err)
	}
	return file, text
}

func readBzip2(file []byte) ([]byte, error) {
	r, err := newBzip2Reader(bufio.NewReader(bytes.NewReader(file)))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(r)
}

// blocks.bz2 has five blocks, one of which is too long to be decoded ahead. In the
// other two files, the map of the bytes that a block uses spells a magic number.
func TestBzip2StreamsAreReadInOrderWhateverLiesBetween(t *testing.T) {
	var file, want []byte
	for _, part := range []struct {
		name  string
		zeros int
	}{{"blocks.bz2", 0}, {"false-block.bz2", 1}, {"false-end.bz2", maxSection - 12}, {"blocks.bz2", maxSection + 100}} {
		stream, text := fixture(t, part.name)
		file, want = slices.Concat(file, stream, make([]byte, part.zeros)), append(want, text...)
	}
	if got, err := readBzip2(file); err != nil || !bytes.Equal(got, want) {
		t.Errorf("read %d bytes of %d: %v", len(got), len(want), err)
	}
}

func TestCutOffBzip2GivesItsWholeBlocks(t *testing.T) {
	file, _ := fixture(t, "blocks.bz2")
	for size := len(file) - 1; size > 10; size -= 1 + (len(file)-size)/2 {
		want, _ := io.ReadAll(bzip2.NewReader(bytes.NewReader(file[:size])))
		if got, err := readBzip2(file[:size]); !errors.Is(err, io.ErrUnexpectedEOF) || !bytes.Equal(got, want) {
			t.Errorf("cut at %d: read %d bytes of %d: %v", size, len(got), len(want), err)
		}
	}
}

func TestNoDamageToBzip2GoesUnnoticed(t *testing.T) {
	file, text := fixture(t, "blocks.bz2")
	for back := 2; back < len(file)-4; back += 1 + back/2 {
		damaged := slices.Clone(file)
		damaged[len(file)-back] ^= 0x10
		if got, err := readBzip2(damaged); err == nil && !bytes.Equal(got, text) {
			t.Errorf("a change %d bytes from the end gave other text and no error", back)
		}
	}
	file[len(file)-2] ^= 1
	if _, err := readBzip2(file); err == nil {
		t.Error("the stream's checksum was not checked")
	}
}
