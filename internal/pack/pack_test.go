package pack_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/internal/input"
	"github.com/copse/copse/internal/pack"
	"github.com/copse/copse/internal/pack/packtest"
)

// unclosed is many batches long, and gets a warning at its very end.
var unclosed = "<a>" + strings.Repeat("\n <b k='v'>some text</b>", 50_000)

func write(ctx context.Context, t *testing.T, r io.Reader) ([]byte, error) {
	src, err := input.Open(r, input.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var file pack.Memory
	_, err = pack.Write(ctx, &file, src, blob.Options{})
	return file.Bytes(), err
}

func TestThePipelineWritesWhatBlobWrites(t *testing.T) {
	got, err := write(t.Context(), t, strings.NewReader(unclosed))
	if err != nil || !bytes.Equal(got, packtest.Bytes(t, unclosed, blob.Options{})) {
		t.Errorf("the bytes differ (error: %v)", err)
	}
}

func TestAnErrorInTheInputIsReturned(t *testing.T) {
	want := errors.New("bad sector")
	if _, err := write(t.Context(), t, io.MultiReader(strings.NewReader(unclosed), iotest.ErrReader(want))); !errors.Is(err, want) {
		t.Error(err)
	}
}

// A stall is input that calls a function and then hangs until it is released.
type stall struct {
	reached  func()
	released <-chan struct{}
}

func (s stall) Read([]byte) (int, error) {
	s.reached()
	<-s.released
	return 0, io.EOF
}

func TestCancelEndsAWaitForInput(t *testing.T) {
	want := errors.New("interrupted")
	ctx, cancel := context.WithCancelCause(t.Context())
	input := io.MultiReader(strings.NewReader(unclosed), stall{func() { cancel(want) }, t.Context().Done()})
	if file, err := write(ctx, t, input); !errors.Is(err, want) || blob.Is(file) {
		t.Errorf("error %v, and Is = %v", err, blob.Is(file))
	}
}
