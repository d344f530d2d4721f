package bzip2

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"testing"

	"github.com/copse/copse/internal/oracle"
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
	r, err := NewReader(bufio.NewReader(bytes.NewReader(file)), nil)
	if err != nil {
		return nil, err
	}
	return io.ReadAll(r)
}

// blocks.bz2 has five blocks, one of which has long runs. In the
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

func TestWhatTheProgramWritesIsRead(t *testing.T) {
	oracle.Require(t, "bzip2")
	random := rand.New(rand.NewPCG(1, 2))
	texts := [][]byte{{}, {0}, []byte("aaaa"), bytes.Repeat([]byte("abc"), 100_000), make([]byte, 259)}
	for _, size := range []int{10, 1000, 70_000, 250_000, 1_000_000} {
		for _, skew := range []float64{0.3, 3, 300} { // long codes come of rare bytes
			var text []byte
			for len(text) < size {
				text = append(text, bytes.Repeat([]byte{byte(random.ExpFloat64() * skew)}, 1+random.IntN(300)*(random.IntN(200)/199))...)
			}
			texts = append(texts, text)
		}
	}
	for i, text := range texts {
		cmd := exec.Command("bzip2", []string{"-1", "-9"}[i%2])
		cmd.Stdin = bytes.NewReader(text)
		file, err := cmd.Output()
		if err != nil {
			t.Fatal(err)
		}
		if got, err := readBzip2(file); err != nil || !bytes.Equal(got, text) {
			t.Errorf("text %d: read %d bytes of %d: %v", i, len(got), len(text), err)
		}
	}
}

func FuzzWhatIsReadIsWhatTheStandardLibraryReads(f *testing.F) {
	for _, name := range []string{"testdata/false-block.bz2", "../testdata/menu.xml.bz2"} {
		file, err := os.ReadFile(name)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(file)
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		got, err := readBzip2(file)
		if want, theirs := io.ReadAll(bzip2.NewReader(bytes.NewReader(file))); err == nil && theirs == nil && !bytes.Equal(got, want) {
			t.Errorf("read %q, want %q", got, want)
		}
	})
}
