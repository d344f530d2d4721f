package lzma

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"

	"github.com/copse/copse/internal/oracle"
)

// sample returns text with noise, runs, and matches of every length and distance.
func sample(seed uint64, size int) []byte {
	random := rand.New(rand.NewPCG(seed, 1))
	var text []byte
	for len(text) < size {
		switch kind := random.IntN(5000); {
		case kind == 0:
			for range size / 3 { // enough for a chunk that is not compressed
				text = append(text, byte(random.Uint32()))
			}
		case kind < 2000 || len(text) == 0:
			text = fmt.Appendf(text, "<a n='%d'>", random.IntN(1000))
		default:
			distance := 1 + random.IntN(min(len(text), 1<<random.IntN(21)))
			for range random.IntN(1 << random.IntN(10)) {
				text = append(text, text[len(text)-distance])
			}
		}
	}
	return text[:size]
}

func compressed(t *testing.T, text []byte, flags string) []byte {
	t.Helper()
	oracle.Require(t, "xz")
	cmd := exec.Command("xz", strings.Fields(flags)...)
	cmd.Stdin = bytes.NewReader(text)
	file, err := cmd.Output()
	if err != nil {
		t.Fatal(flags, err)
	}
	return file
}

// read returns the text of a file of either kind, and what follows its stream.
func read(file []byte) (text, rest []byte, err error) {
	src := bufio.NewReader(bytes.NewReader(file))
	var r io.Reader
	if bytes.HasPrefix(file, []byte("\xFD")) {
		r, err = NewXZReader(src)
	} else {
		r, err = NewReader(src)
	}
	if err == nil {
		text, err = io.ReadAll(r)
	}
	rest, _ = io.ReadAll(src)
	return text, rest, err
}

func TestWhatTheProgramWritesIsReadAndNothingAfterIt(t *testing.T) {
	for i, flags := range []string{
		"-0", "-6", "--check=none -1", "--check=crc32 --block-size=70000 -1", "--check=sha256 -T2 --block-size=300000 -1",
		"--lzma2=dict=4k,lc=0,lp=4,pb=4", "--lzma2=dict=96k,lc=4,pb=0",
		"--format=lzma -1", "--format=lzma --lzma1=dict=4k,lc=1,lp=2,pb=3",
	} {
		for _, size := range []int{0, 1, 5000, 400_000} {
			text := sample(uint64(i), size)
			got, rest, err := read(append(compressed(t, text, flags), "rest"...))
			if err != nil || !bytes.Equal(got, text) || string(rest) != "rest" {
				t.Errorf("%s: read %d bytes of %d, and left %d: %v", flags, len(got), size, len(rest), err)
			}
		}
	}
}

func TestAStreamOfKnownSizeNeedsNoMark(t *testing.T) {
	for _, mark := range []bool{false, true} {
		for size := 1; size < 200_000; size = 3*size + 1 {
			var file bytes.Buffer
			text := sample(1, size)
			w, err := lzma.WriterConfig{DictCap: 1 << 16, Size: int64(size), EOSMarker: mark}.NewWriter(&file)
			if err == nil {
				_, err = w.Write(text)
			}
			if err := errors.Join(err, w.Close()); err != nil {
				t.Fatal(err)
			}
			if got, rest, err := read(append(file.Bytes(), "rest"...)); err != nil || !bytes.Equal(got, text) || string(rest) != "rest" {
				t.Errorf("mark %v: read %d bytes of %d, and left %d: %v", mark, len(got), size, len(rest), err)
			}
		}
	}
}

func TestACutGivesOnlyTrueTextAndDamageIsNoticed(t *testing.T) {
	text := sample(1, 3000)
	for _, flags := range []string{"-0 --block-size=2000", "-0 --format=lzma"} {
		file, most := compressed(t, text, flags), 0
		for i := 1; i < len(file); i++ {
			got, _, err := read(file[:i])
			if !errors.Is(err, io.ErrUnexpectedEOF) || !bytes.HasPrefix(text, got) || len(got) < most {
				t.Fatalf("%s cut at %d: read %d bytes: %v", flags, i, len(got), err)
			}
			most = len(got)
			if got, _, err = read(slices.Concat(file[:i], []byte{file[i] ^ 4}, file[i+1:])); err == nil && !bytes.Equal(got, text) {
				t.Errorf("%s changed at %d is read in silence", flags, i)
			}
		}
		if most != len(text) {
			t.Errorf("%s without its last byte gives %d bytes", flags, most)
		}
	}
}

func FuzzWhatIsReadIsWhatALibraryReads(f *testing.F) {
	file, err := os.ReadFile("../testdata/menu.xml.lzma")
	if err != nil {
		f.Fatal(err)
	}
	f.Add(file)
	var out bytes.Buffer
	if w, err := (xz.WriterConfig{DictCap: 1 << 12, NoCheckSum: true}).NewWriter(&out); err == nil {
		_, _ = w.Write(sample(1, 9000))
		_ = w.Close()
	}
	f.Add(out.Bytes())
	f.Fuzz(func(t *testing.T, file []byte) {
		got, _, err := read(file)
		if err != nil || file[0] != 0xFD {
			return
		}
		if r, err := xz.NewReader(bytes.NewReader(file)); err == nil {
			if want, err := io.ReadAll(r); err == nil && !bytes.HasPrefix(want, got) {
				t.Errorf("read %q, want %q", got, want)
			}
		}
	})
}
