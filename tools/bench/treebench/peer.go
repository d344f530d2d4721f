package main

import (
	"context"
	_ "embed"
	"encoding/binary"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/copse/copse/core/tree"
)

//go:embed peer/sdsl.cpp
var peerSource string

// runPeer returns sdsl-lite's timings for a tree and queries, by name, and its size under "bits".
func (b *bench) runPeer(t *tree.Tree, queries []query) (map[string]timing, error) {
	dir, err := os.MkdirTemp("", "treebench")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	program, input := filepath.Join(dir, "peer"), filepath.Join(dir, "input")

	compile := exec.CommandContext(context.Background(), "g++", "-O3", "-DNDEBUG", "-march=native", "-xc++", "-", "-o", program, "-lsdsl")
	compile.Stdin = strings.NewReader(peerSource)
	if out, err := compile.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("compiling the peer, which needs g++ and libsdsl-dev: %w\n%s", err, out)
	}
	if err := os.WriteFile(input, peerInput(t, queries), 0o600); err != nil {
		return nil, err
	}

	times, timings := map[string][]float64{}, map[string]timing{}
	for range b.runs {
		out, err := exec.CommandContext(context.Background(), program, input).Output()
		if err != nil {
			return nil, err
		}
		for line := range strings.Lines(string(out)) {
			var name string
			var run timing
			if _, err := fmt.Sscan(line, &name, &run.ns, &run.checksum); err != nil {
				return nil, err
			}
			times[name] = append(times[name], run.ns)
			timings[name] = timing{median(times[name]), run.checksum}
		}
	}
	return timings, nil
}

func peerInput(t *tree.Tree, queries []query) (data []byte) {
	put := func(x int) { data = binary.NativeEndian.AppendUint32(data, uint32(x)) }
	put(t.Len())
	put(len(queries))
	for run := range t.Runs(0, t.Len()) {
		for i := range run.Len() {
			put(run.Depth(i))
			put(int(run.Label(i)))
		}
	}
	for _, q := range queries {
		put(q.preorder)
	}
	return data
}
