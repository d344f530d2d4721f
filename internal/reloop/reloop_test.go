package reloop

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/copse/copse/internal/oracle"
)

// The oracle is the same program, run as Go compiles it for this machine.
func TestRandomProgramsDoAsTheyDoNatively(t *testing.T) {
	oracle.Require(t, "node")
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "main.go"), randomProgram(rand.New(rand.NewPCG(1, 2))), 0o666); err != nil {
		t.Fatal(err)
	}
	run := func(env []string, args ...string) string {
		t.Helper()
		cmd := exec.Command(args[0], args[1:]...)
		cmd.Dir, cmd.Env = dir, append(cmd.Environ(), env...)
		out, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("%v: %v\n%s", args, err, out)
		}
		return strings.TrimSpace(string(out))
	}
	want := run(nil, "go", "run", "main.go")
	run([]string{"GOOS=js", "GOARCH=wasm"}, "go", "build", "-o", "main.wasm", "main.go")
	name := filepath.Join(dir, "main.wasm")
	before := readFile(t, name)
	if err := File(name, false); err != nil {
		t.Fatal(err)
	}
	after := readFile(t, name)

	got := run(nil, "node", filepath.Join(run(nil, "go", "env", "GOROOT"), "lib", "wasm", "wasm_exec_node.js"), name)
	if got != want || strings.Count(want, "\n") != functions-1 {
		t.Errorf("rewritten:\n%s\nnative:\n%s", got, want)
	}
	// Should a new Go lay functions out otherwise, all would still work, but slowly.
	if had, kept := countSwitched(before), countSwitched(after); had < functions || kept == 0 || kept > functions/5 {
		t.Errorf("of %d functions that jumped through a switch, %d still do: want only the few with a goto into a loop", had, kept)
	}
	if called := run(nil, "node", "-e", callListed, name); called != "unchanged" {
		t.Errorf("calling the functions that are listed to compile ahead: %s", called)
	}
	if again, err := Module(after, false); err != nil || !bytes.Equal(again, after) {
		t.Errorf("a second rewriting changed the module, or failed: %v", err)
	}
}

// callListed checks that a call to compile a function does nothing else.
const callListed = `
const module = new WebAssembly.Module(require('fs').readFileSync(process.argv[1]));
const { table, mem, getsp } = new WebAssembly.Instance(module, { gojs: new Proxy({}, { get: () => () => { throw 'a call out'; } }) }).exports;
const [list, before] = [new Uint32Array(WebAssembly.Module.customSections(module, 'compile ahead')[0]), Buffer.from(mem.buffer.slice())];
const returned = list.length > 100 && list.every((place) => table.get(place)(-1) === 0);
console.log(returned && getsp() === 0 && before.equals(Buffer.from(mem.buffer)) ? 'unchanged' : list.length + ' listed');
`

func TestWhatIsNoWholeModuleIsRefused(t *testing.T) {
	for name, module := range map[string]string{
		"no header":        "<html>",
		"a short section":  header + "\x01\x05ab",
		"a missing body":   header + "\x0a\x01\x01",
		"an endless count": header + "\x0a\x05\xff\xff\xff\xff\x0f",
	} {
		if _, err := Module([]byte(module), false); !errors.Is(err, errMalformed) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func readFile(t *testing.T, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// countSwitched counts the functions that begin as Go begins them.
func countSwitched(module []byte) int {
	start := []byte{opGlobalGet, globalSP, opLocalSet, localSP}
	loop := []byte{opLoop, noResult, opBlock, noResult}
	return bytes.Count(module, append(start, loop...)) + bytes.Count(module, append(append(start, opBlock, noResult), loop...))
}

const functions = 150

// runtimeSupport has what makes a goroutine leave a function and resume in it: blocking,
// a stack that grows, the collector, and recovery from each kind of panic.
const runtimeSupport = `package main

import "runtime"

var (
	sum, fuel  uint32
	ping, pong = make(chan uint32), make(chan uint32)
	null       *uint32
	kept       [][]uint32
)

func mix(x uint32) uint32 { sum = (sum^x)*16777619 + 1; return sum >> 8 }

func block(x uint32) uint32 { ping <- x; return <-pong }

func grow(n uint32) uint32 {
	var pad [64]uint32
	if pad[n%64] = n; n == 0 {
		return 0
	}
	return grow(n-1) + pad[n%32]
}

func upTo(n uint32) func(func(uint32) bool) {
	return func(yield func(uint32) bool) {
		for i := uint32(0); i < n && yield(block(i)); i++ {
		}
	}
}

func main() {
	go func() {
		for x := range ping {
			pong <- x + 1
		}
	}()
	for i, f := range all {
		done := make(chan uint32)
		go func() { // It has a small stack.
			defer close(done)
			for seed := range uint32(8) {
				fuel = 200
				mix(f(seed))
			}
		}()
		if <-done; i%50 == 0 {
			runtime.GC()
		}
		println(i, sum)
	}
}
`

func randomProgram(r *rand.Rand) []byte {
	g := &generator{Rand: r}
	g.WriteString(runtimeSupport + "var all = []func(uint32) uint32{\n")
	for i := range functions {
		g.printf("func(a uint32) (b uint32) {\ndefer func() { if recover() != nil { b += block(a) } }()")
		if i%10 == 0 { // two ways into one loop
			g.printf("if a%%2 == 0 { goto second }\nfirst: b += block(a)\nsecond: if a += 3; a < 20 { goto first }")
		}
		g.statements(0, nil)
		g.printf("return a + b\n},")
	}
	g.printf("}")
	return g.Bytes()
}

type generator struct {
	*rand.Rand
	bytes.Buffer
	labels int
}

func (g *generator) printf(format string, args ...any) { fmt.Fprintf(g, format+"\n", args...) }

func (g *generator) condition() string {
	return fmt.Sprintf("mix(a+b)%%%d == 0 %s a%%3 != 1", 2+g.IntN(4), []string{"&&", "|| b%5 == 0 &&"}[g.IntN(2)])
}

var simpleStatements = []string{
	"a = a*31 + b", "b ^= mix(a)", "a += mix(b)", "b += block(a)", "a += grow(b % 40)", "runtime.Gosched()",
	"kept = append(kept[:len(kept)%7], make([]uint32, a%9))", "defer mix(a)",
	"if mix(a)%29 == 0 { panic(a) }", "if mix(b)%31 == 0 { a += *null }", "if mix(a)%9 == 0 { b += []uint32{1, 2, 3}[a%4] }",
}

// statements writes a few, inside the loops with the given labels.
func (g *generator) statements(depth int, loops []int) {
	for range 1 + g.IntN(3) {
		switch kind := g.IntN(10); {
		case depth == 4 || kind < 3:
			g.printf("%s", simpleStatements[g.IntN(len(simpleStatements))])
		case kind < 5 && len(loops) > 0:
			g.printf("if %s { %s l%d }", g.condition(), []string{"break", "continue"}[g.IntN(2)], loops[g.IntN(len(loops))])
		case kind < 7:
			g.printf("switch {")
			for range 1 + g.IntN(3) {
				g.printf("case %s:", g.condition())
				g.statements(depth+1, loops)
			}
			g.printf("}")
		default:
			g.labels++
			clause := []string{"range a % 5", "fuel > 0", "i := b % 4; i > 0; i--", "range upTo(3)"}[g.IntN(4)]
			g.printf("l%d: for %s {\nif fuel == 0 { break l%[1]d }\nfuel--", g.labels, clause)
			g.statements(depth+1, append(loops, g.labels))
			g.printf("}")
		}
	}
}
