package main

import (
	"io"
	"os"
	"strings"
	"syscall"
	"testing"
)

func TestPackWritesBesideItsInput(t *testing.T) {
	f := newFolder(t)
	f.write("dir/a.xml.gz", f.gzipped(catalog))
	f.equal("stdout", f.output("pack", "dir/a.xml.gz"), "")
	f.equal("the blob", f.output("dump", "dir/a.copse"), catalogDump)
}

func TestNeverOverwritesItsInput(t *testing.T) {
	f := newFolder(t)
	f.output("pack", "catalog.xml")
	blob := f.read("catalog.copse")
	f.must(os.Symlink("catalog.xml", f.path("soft")))
	f.must(os.Link(f.path("catalog.xml"), f.path("hard")))
	for _, call := range []string{
		"pack catalog.xml -o ./catalog.xml",
		"pack catalog.xml -o soft",
		"pack soft -o hard",
		"pack - -o catalog.xml <catalog.xml",
		"pack catalog.copse",
		"unpack catalog.copse -o catalog.copse",
		"unpack catalog.xml >>catalog.xml",
	} {
		f.contains(call, f.finish(f.under(`"$@" `+call, f.command()), 2).stderr, "would overwrite the input")
	}
	f.equal("the XML", f.read("catalog.xml"), catalog)
	f.equal("the blob", f.read("catalog.copse"), blob)
}

// A limit on the size of files fails a write midway, as a full disk does, and needs no privileges.
func TestAFullDiskLeavesTheOldOutputAndNothingElse(t *testing.T) {
	f := newFolder(t)
	f.write("rows.xml", rows())
	f.output("pack", "rows.xml")
	f.write("out", "old")
	for _, call := range []string{"pack rows.xml", "pack rows.copse", "unpack rows.copse"} {
		r := f.finish(f.under(`ulimit -f 64; "$@" -o out`, f.command(strings.Fields(call)...)), 1)
		f.equal(call, r.stderr, "copse: error: write out: file too large\n")
		f.equal(call, f.read("out"), "old")
		f.equal(call, f.list(), "catalog.xml out rows.copse rows.xml")
	}
}

func TestAnInterruptLeavesTheOldOutputAndNothingElse(t *testing.T) {
	f := newFolder(t)
	f.write("out", "old")
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		cmd := f.command("pack", "-", "-o", "out")
		stdin, err := cmd.StdinPipe()
		f.must(err)
		f.must(cmd.Start())
		// This is more than a pipe holds, so when it has gone pack is at work, and waits for the rest.
		_, err = io.WriteString(stdin, rows())
		f.must(err)
		f.contains("while packing", f.list(), ".copse-")

		f.must(cmd.Process.Signal(signal))
		if err := cmd.Wait(); err == nil {
			t.Errorf("%v: pack claimed success", signal)
		}
		f.equal("the output", f.read("out"), "old")
		f.equal("files", f.list(), "catalog.xml out")
	}
}

func TestWritesThroughAPipeInsteadOfReplacingIt(t *testing.T) {
	f := newFolder(t)
	script := `mkfifo pipe; "$@" -o pipe & cat pipe; wait $! && test -p pipe && rm pipe`
	for _, command := range []string{"pack", "unpack"} {
		got := f.finish(f.under(script, f.command(command, "catalog.xml")), 0).stdout
		f.equal(command, got, f.output(command, "catalog.xml", "-o", "-"))
	}
}

func TestStandardOutputByItsNameIsAppendedToNotReplaced(t *testing.T) {
	f := newFolder(t)
	f.write("log", "earlier\n")
	f.finish(f.under(`"$@" >>log`, f.command("unpack", "catalog.xml", "-o", "/dev/stdout")), 0)
	f.contains("the log", f.read("log"), "earlier\n", catalog)
}

func TestAnImpossibleOutputIsNamed(t *testing.T) {
	f := newFolder(t)
	f.contains("no folder", f.run(1, "pack", "catalog.xml", "-o", "absent/a").stderr, "absent/a: no such file")
	f.contains("a folder", f.run(1, "unpack", "catalog.xml", "-o", ".").stderr, "is a folder")
}
