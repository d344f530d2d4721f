package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"strings"
	"testing"
	"time"

	"github.com/spf13/cobra"
)

// The tests run the real program: this binary, which is copse when asked to be.
const (
	beCopse          = "COPSE_TEST_MAIN"
	setProgressDelay = "COPSE_TEST_PROGRESS_DELAY"
)

func TestMain(m *testing.M) {
	if os.Getenv(beCopse) != "" {
		if delay, err := time.ParseDuration(os.Getenv(setProgressDelay)); err == nil {
			progressDelay = delay
		}
		main()
	}
	os.Exit(m.Run())
}

const (
	catalog     = `<catalog><book id="1"><title>Hamlet</title></book><book id="2"><title>Catch 22</title></book></catalog>`
	catalogDump = "0\t#document\n1\tcatalog\n" +
		"2\tbook\n3\t@id\t\"1\"\n3\ttitle\n4\t#text\t\"Hamlet\"\n" +
		"2\tbook\n3\t@id\t\"2\"\n3\ttitle\n4\t#text\t\"Catch 22\"\n"
)

// rows returns a document whose blob and whose dump are both far larger than a pipe's buffer.
func rows() string {
	var b strings.Builder
	for i := range uint64(30_000) {
		fmt.Fprintf(&b, "<row>%x</row>", i*i*0x9e3779b97f4a7c15)
	}
	return "<rows>" + b.String() + "</rows>"
}

// A folder is where a test runs copse. It begins with catalog.xml, and is the
// place for temporary files too, so that any left behind are seen.
type folder struct {
	*testing.T
	dir string
}

func newFolder(t *testing.T) folder {
	t.Parallel()
	f := folder{t, t.TempDir()}
	f.write("catalog.xml", catalog)
	return f
}

func (f folder) must(err error) {
	f.Helper()
	if err != nil {
		f.Fatal(err)
	}
}

func (f folder) path(name string) string { return filepath.Join(f.dir, name) }

func (f folder) write(name, content string) {
	f.Helper()
	f.must(os.MkdirAll(filepath.Dir(f.path(name)), 0o777))
	f.must(os.WriteFile(f.path(name), []byte(content), 0o777))
}

func (f folder) read(name string) string {
	f.Helper()
	data, err := os.ReadFile(f.path(name))
	f.must(err)
	return string(data)
}

// list returns the names in the folder, with spaces between.
func (f folder) list() string {
	f.Helper()
	entries, err := os.ReadDir(f.dir)
	f.must(err)
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return strings.Join(names, " ")
}

func (f folder) equal(what, got, want string) {
	f.Helper()
	if got != want {
		f.Errorf("%s: got %.500q, want %.500q", what, got, want)
	}
}

func (f folder) contains(what, got string, wanted ...string) {
	f.Helper()
	for _, want := range wanted {
		if !strings.Contains(got, want) {
			f.Errorf("%s: got %.2000q, which lacks %q", what, got, want)
		}
	}
}

func (f folder) command(args ...string) *exec.Cmd {
	self, err := os.Executable()
	f.must(err)
	cmd := exec.CommandContext(f.Context(), self, args...)
	cmd.Dir = f.dir
	cmd.Env = append(os.Environ(), beCopse+"=1", "TMPDIR="+f.dir)
	return cmd
}

// under returns cmd as run by a shell script, in which "$@" is cmd.
func (f folder) under(script string, cmd *exec.Cmd) *exec.Cmd {
	shell := exec.CommandContext(f.Context(), "sh", append([]string{"-c", script, "sh"}, cmd.Args...)...)
	shell.Dir, shell.Env = cmd.Dir, cmd.Env
	return shell
}

type result struct{ stdout, stderr string }

// finish runs cmd, and checks its exit status.
func (f folder) finish(cmd *exec.Cmd, status int) result {
	f.Helper()
	var stdout, stderr bytes.Buffer
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	if err := cmd.Run(); !errors.As(err, new(*exec.ExitError)) {
		f.must(err)
	}
	if got := cmd.ProcessState.ExitCode(); got != status {
		f.Errorf("%q: exit status %d, want %d; it said %q", cmd.Args[1:], got, status, &stderr)
	}
	return result{stdout.String(), stderr.String()}
}

func (f folder) run(status int, args ...string) result {
	f.Helper()
	return f.finish(f.command(args...), status)
}

// pipe is run, with input on a pipe.
func (f folder) pipe(input string, status int, args ...string) result {
	f.Helper()
	cmd := f.command(args...)
	cmd.Stdin = strings.NewReader(input)
	return f.finish(cmd, status)
}

// output returns what a command prints that must succeed, and say nothing.
func (f folder) output(args ...string) string {
	f.Helper()
	r := f.run(0, args...)
	f.equal("stderr", r.stderr, "")
	return r.stdout
}

func TestAWrongCallExitsWith2AndSaysWhy(t *testing.T) {
	f := newFolder(t)
	for call, why := range map[string]string{
		"":                                    "name a FILE or a command",
		"pakc catalog.xml":                    `did you mean "pack"`,
		"--nonsense":                          "--nonsense",
		"dump":                                "needs a FILE",
		"dump catalog.xml extra":              `"extra"`,
		"pack catalog.xml --m 0":              "--m is from 1",
		"pack catalog.xml --m many":           `"many"`,
		"pack catalog.xml --k 99":             "--k is from 0",
		"pack catalog.xml --coding huffman":   "plain or context",
		"stats catalog.xml --m 0":             "--m at least 1",
		"find catalog.xml":                    "either an XPATH or --text",
		"find catalog.xml //a --text a":       "either an XPATH or --text",
		"find catalog.xml //a --regexp":       "go with --text",
		"find catalog.xml //a[":               "column 5",
		"find catalog.xml --regexp --text (":  "missing closing )",
		"find catalog.xml count(//a) --count": "selects nodes",
		"unpack catalog.xml --node /catalog[": "column 10",
		"serve --addr 8080":                   "HOST:PORT",
		"site":                                "needs a DIR",
		"site catalog.xml":                    "not a folder",
		"site out - -":                        "only once",
		"completion nonsense":                 "nonsense",
		"help nonsense":                       "nonsense",
	} {
		r := f.run(2, strings.Fields(call)...)
		f.contains(call, r.stderr, "copse: error: ", why, "--help' for usage")
		f.equal(call, r.stdout, "")
	}
	f.equal("files", f.list(), "catalog.xml")
}

func TestEveryCommandHasHelpWithExamples(t *testing.T) {
	f := newFolder(t)
	overview := f.output("--help")
	for command := range strings.FieldsSeq("serve pack unpack dump stats find table check site") {
		f.contains("--help", overview, "\n  "+command+" ")
		f.contains(command, f.output(command, "--help"), "Examples:\n  copse "+command)
	}
}

func TestTellsItsVersionAndCompletesCommandLines(t *testing.T) {
	f := newFolder(t)
	f.equal("--version", f.output("--version"), "copse "+version()+"\n")
	f.contains("the script", f.output("completion", "bash"), "__complete")
	f.contains("a command", f.run(0, "__complete", "unp").stdout, "unpack")
	f.contains("a coding", f.run(0, "__complete", "pack", "--coding", "").stdout, "plain\ncontext\n")
}

func TestTheVersionNamesTheCommit(t *testing.T) {
	revision := debug.BuildSetting{Key: "vcs.revision", Value: "0123abc"}
	for _, test := range []struct {
		recorded       []debug.BuildSetting
		fromMake, want string
	}{
		{nil, "", "v1.2.0"},
		{nil, "4567def", "v1.2.0, commit 4567def"},
		{[]debug.BuildSetting{revision, {Key: "vcs.modified", Value: "false"}}, "", "v1.2.0, commit 0123abc"},
		{[]debug.BuildSetting{revision, {Key: "vcs.modified", Value: "true"}}, "", "v1.2.0, commit 0123abc-dirty"},
	} {
		info := &debug.BuildInfo{Main: debug.Module{Version: "v1.2.0"}, Settings: test.recorded}
		if got := describeBuild(info, test.fromMake); got != test.want {
			t.Errorf("got %q, want %q", got, test.want)
		}
	}
}

func TestPrintsTheLicenceOfEveryModuleInTheBinary(t *testing.T) {
	f := newFolder(t)
	notices := f.output("--licenses")
	f.contains("Go's own", notices, "wasm_exec.js", "The Go Authors")
	info, _ := debug.ReadBuildInfo()
	if len(info.Deps) == 0 {
		t.Fatal("the binary names no module")
	}
	for _, module := range info.Deps {
		f.contains("--licenses", notices, "\n"+module.Path+" (")
	}
}

func TestWindowsExplorerMayStartIt(t *testing.T) {
	if cobra.MousetrapHelpText != "" {
		t.Error("cobra would refuse to open a file that is dropped on copse.exe")
	}
}

func TestEndsQuietlyWhenItsReaderHasHadEnough(t *testing.T) {
	f := newFolder(t)
	f.write("rows.xml", rows())
	for _, call := range []string{"dump rows.xml", "unpack rows.xml", "find rows.xml //row", "table rows.xml //row", "pack rows.xml -o -"} {
		var stderr strings.Builder
		cmd := f.command(strings.Fields(call)...)
		cmd.Stderr = &stderr
		stdout, err := cmd.StdoutPipe()
		f.must(err)
		f.must(cmd.Start())
		_, err = io.ReadFull(stdout, make([]byte, 10))
		f.must(err)
		f.must(stdout.Close())
		if err := cmd.Wait(); err != nil || stderr.Len() > 0 {
			t.Errorf("%s: %v, and it said %q", call, err, &stderr)
		}
	}
	f.equal("files", f.list(), "catalog.xml rows.xml")
}
