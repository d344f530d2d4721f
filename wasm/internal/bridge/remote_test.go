//go:build js && wasm

package bridge

import (
	"errors"
	"io"
	"slices"
	"testing"
)

// A line is a remote file of 256 bytes in which each byte is its own offset plus one.
type line struct {
	remote
	trips []int // the number of spans in each fetch
	down  error
}

func newLine() *line {
	l := new(line)
	l.fetch = func(spans []span) ([][]byte, error) {
		l.trips = append(l.trips, len(spans))
		if l.down != nil {
			return nil, l.down
		}
		parts := make([][]byte, len(spans))
		for i, s := range spans {
			for at := s.offset; at < min(s.offset+int64(s.length), 256); at++ {
				parts[i] = append(parts[i], byte(at+1))
			}
		}
		return parts, nil
	}
	return l
}

// follow makes reads that each depend on the one before, and returns start+steps.
func (l *line) follow(start, steps int) (int, error) {
	at := []byte{byte(start)}
	for range steps {
		if _, err := l.ReadAt(at, int64(at[0])); err != nil {
			return 0, err
		}
	}
	return int(at[0]), nil
}

func justWait(wait func()) { wait() }

func TestIndependentReadsShareRoundTrips(t *testing.T) {
	l := newLine()
	steps := []int{2, 0, 3, 1}
	ends, runs := make([]int, 4), make([]int, 4)
	err := l.each(4, func(i int) (err error) {
		runs[i]++
		ends[i], err = l.follow(10*i, steps[i])
		return err
	}, justWait)

	if want := []int{2, 10, 23, 31}; err != nil || !slices.Equal(ends, want) {
		t.Errorf("ends = %v, %v; want %v", ends, err, want)
	}
	if want := []int{3, 2, 1}; !slices.Equal(l.trips, want) {
		t.Errorf("spans in each trip = %v, want %v", l.trips, want)
	}
	if want := []int{3, 1, 4, 2}; !slices.Equal(runs, want) {
		t.Errorf("runs of each item = %v, want %v", runs, want)
	}
}

func TestLongChainIsNotRepeatedForEveryRead(t *testing.T) {
	l := newLine()
	var end, runs int
	err := l.each(1, func(int) (err error) {
		runs++
		end, err = l.follow(0, 200)
		return err
	}, justWait)
	if err != nil || end != 200 || runs != maxRounds+1 || len(l.trips) != 200 {
		t.Errorf("reached %d in %d runs and %d trips, with error %v", end, runs, len(l.trips), err)
	}
}

func TestItemThatHidesAMissStillRunsAgain(t *testing.T) {
	l := newLine()
	var end int
	err := l.each(1, func(int) error {
		end, _ = l.follow(7, 1)
		return nil
	}, justWait)
	if err != nil || end != 8 {
		t.Errorf("reached %d with error %v, want 8", end, err)
	}
}

func TestReadsOfOthersDuringAFetchDoNotMiss(t *testing.T) {
	l := newLine()
	item := func(int) error {
		_, err := l.follow(0, 1)
		return err
	}
	err := l.each(1, item, func(wait func()) {
		if end, err := l.follow(50, 2); err != nil || end != 52 {
			t.Errorf("another call reached %d with error %v, want 52", end, err)
		}
		wait()
	})
	if err != nil {
		t.Error(err)
	}
}

func TestFailedFetchEndsTheGatheringAndNoLaterOne(t *testing.T) {
	l := newLine()
	item := func(i int) error {
		_, err := l.follow(i, 1)
		return err
	}
	l.down = errors.New("no route")
	if err := l.each(3, item, justWait); !errors.Is(err, l.down) {
		t.Errorf("error = %v, want %v", err, l.down)
	}
	l.down = nil
	if err := l.each(3, item, justWait); err != nil {
		t.Errorf("after recovery: %v", err)
	}
}

func TestReadPastTheEndIsShort(t *testing.T) {
	if n, err := newLine().ReadAt(make([]byte, 10), 250); n != 6 || !errors.Is(err, io.EOF) {
		t.Errorf("ReadAt = %d, %v; want 6, EOF", n, err)
	}
}
