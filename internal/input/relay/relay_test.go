package relay_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/input"
	"github.com/copse/copse/internal/input/decoded"
	"github.com/copse/copse/internal/input/members"
	"github.com/copse/copse/internal/input/relay"
)

type content struct{ *strings.Reader }

func (content) Close() error { return nil }

// everyKind returns members that end in every way.
func everyKind() decoded.Members {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte("[1, 2]")) // a Buffer takes all
	_ = w.Close()
	files := []members.File{{Name: "gone", Err: errors.New("no such file")}}
	for i, text := range []string{
		"<a/>", "\x89PNG", packed.String()[:packed.Len()-1], "\xff\xfe[\x00]\x00",
		"<?xml version='1.0' encoding='latin1'?><a>" + strings.Repeat("x", 70_000) + "\x93</a>", "<last/>",
	} {
		open := func() (members.Content, error) { return content{strings.NewReader(text)}, nil }
		files = append(files, members.File{Name: fmt.Sprint("é/", i), Size: int64(len(text)), Open: open})
	}
	return members.OfFiles(files, input.Options{}, nil)
}

// describe returns all that can be learned of each member, reading no more than so many bytes of it.
func describe(many decoded.Members, most int64) (all []string, err error) {
	for {
		m, err := many.Next()
		if err != nil {
			return all, err
		}
		line := fmt.Sprintln(m.Name, m.Size)
		if m.Err == nil {
			var text []byte
			text, m.Err = io.ReadAll(io.LimitReader(m.Source, most))
			if line += m.Format.Name() + string(text); int64(len(text)) < most {
				warning, _ := m.Warning()
				line += m.Source.TranscodedFrom() + warning.Message
			}
		}
		_, refused := errors.AsType[*input.RefusalError](m.Err)
		_, damaged := errors.AsType[*format.DamageError](m.Err)
		all = append(all, line+fmt.Sprintln(m.Err, refused, damaged))
	}
}

func relayed(t *testing.T) []byte {
	var stream bytes.Buffer
	if err := relay.WriteMany(&stream, everyKind()); err != nil {
		t.Fatal(err)
	}
	return stream.Bytes()
}

func TestMembersComeThroughAsTheyAreWhetherReadOrPassedOver(t *testing.T) {
	for _, most := range []int64{2, 1 << 20} {
		_, many, _ := relay.Read(iotest.HalfReader(bytes.NewReader(relayed(t))))
		got, err := describe(many, most)
		if want, _ := describe(everyKind(), most); !errors.Is(err, io.EOF) || !slices.Equal(got, want) {
			t.Errorf("got %.200q and %v\nwant %.200q", got, err, want)
		}
	}
}

func TestAStreamThatBreaksOffFailsUnlessItIsAPreview(t *testing.T) {
	stream := relayed(t)
	for size := 5; size < len(stream); size += 1 + size/300*999 {
		for end, wantEOF := range map[error]bool{format.ErrTruncated: true, io.EOF: false} {
			_, many, _ := relay.Read(io.MultiReader(bytes.NewReader(stream[:size]), iotest.ErrReader(end)))
			if _, err := describe(many, 1<<20); errors.Is(err, io.EOF) != wantEOF {
				t.Fatalf("%v after %d bytes gives %v", end, size, err)
			}
		}
	}
}
