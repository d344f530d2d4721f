package main

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/term"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/export"
	"github.com/copse/copse/internal/folderread"
	"github.com/copse/copse/internal/format"
)

// A console is the standard output and error. A document's control characters
// reach a terminal through neither, while pipes get results byte for byte.
type console struct {
	stdout, stderr io.Writer
	interactive    bool // stderr is a terminal that can redraw a line
	colored        bool
}

func newConsole() *console {
	c := &console{stdout: printable(os.Stdout), stderr: export.Printable(os.Stderr)}
	kind := os.Getenv("TERM")
	c.interactive = isTerminal(os.Stderr) && kind != "dumb"
	// The old Windows console prints escape codes as they are; its successors set one of these.
	knowsCodes := runtime.GOOS != "windows" || kind != "" || os.Getenv("WT_SESSION") != ""
	c.colored = c.interactive && knowsCodes && os.Getenv("NO_COLOR") == ""
	return c
}

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

func printable(f *os.File) io.Writer {
	if isTerminal(f) {
		return export.Printable(f)
	}
	return f
}

// say tells the user something that is not a result.
func (c *console) say(format string, args ...any) { fmt.Fprintf(c.stderr, format+"\n", args...) }

// endLine leaves the line of a progress bar or an echoed ^C.
func (c *console) endLine() {
	if c.interactive {
		c.say("")
	}
}

// A severity is the word in the middle of a diagnostic, and its ANSI colour.
type severity struct{ word, color string }

var (
	note    = severity{"note", "1;36"}
	warning = severity{"warning", "1;33"}
	failure = severity{"error", "1;31"}
)

// diagnose writes a line in the form that editors know from compilers.
func (c *console) diagnose(place string, s severity, message string) {
	if !c.colored {
		c.say("%s: %s: %s", place, s.word, message)
		return
	}
	fmt.Fprintf(c.stderr, "%s: ", place)
	fmt.Fprintf(os.Stderr, "\x1b[%sm%s:\x1b[0m", s.color, s.word)
	c.say(" %s", message)
}

func position(file string, line, column int) string {
	if line == 0 {
		return file
	}
	return fmt.Sprintf("%s:%d:%d", file, line, column)
}

// warn lists a report's warnings and, if it has kept only some, counts them all.
func (c *console) warn(in *inputFile, report event.Report) {
	for _, w := range report.Warnings {
		s := warning
		if w.Kind == folderread.OtherFile {
			s = note
		}
		c.diagnose(position(in.nameOf(w.File), w.Line, w.Column), s, w.Message)
	}
	file := in.nameOf("")
	total, counts := 0, []string(nil)
	for _, kind := range slices.Sorted(maps.Keys(report.Counts)) {
		total += report.Counts[kind]
		counts = append(counts, number(report.Counts[kind])+" "+kind)
	}
	if more := total - len(report.Warnings); more > 0 {
		c.diagnose(file, note, fmt.Sprintf("%s more not shown; in all, %s", number(more), strings.Join(counts, ", ")))
	}
	if report.Counts[format.StrayByte] > 0 {
		c.diagnose(file, note, "if its text is garbled, name its code page, as in --encoding windows-1251")
	}
}

// fail reports the error that ended the command.
func (c *console) fail(err error) {
	place := "copse"
	if bad, ok := errors.AsType[*inputError](err); ok {
		place, err = bad.file, bad.err
	}
	if syntax, ok := errors.AsType[*format.SyntaxError](err); ok {
		c.diagnose(position(place, syntax.Line, syntax.Column), failure, syntax.Message)
		return
	}
	c.diagnose(place, failure, err.Error())
}
