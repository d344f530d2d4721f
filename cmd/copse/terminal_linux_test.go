package main

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"
	"unicode"

	"golang.org/x/sys/unix"
)

// terminal returns the two ends of a new pseudo-terminal.
func (f folder) terminal() (screen, device *os.File) {
	screen, err := os.OpenFile("/dev/ptmx", os.O_RDWR, 0)
	f.must(err)
	f.Cleanup(func() { screen.Close() })
	f.must(unix.IoctlSetPointerInt(int(screen.Fd()), unix.TIOCSPTLCK, 0))
	n, err := unix.IoctlGetInt(int(screen.Fd()), unix.TIOCGPTN)
	f.must(err)
	device, err = os.OpenFile(fmt.Sprintf("/dev/pts/%d", n), os.O_RDWR|unix.O_NOCTTY, 0)
	f.must(err)
	return screen, device
}

// onTerminal returns what cmd shows on a terminal.
func (f folder) onTerminal(cmd *exec.Cmd, noColor string) string {
	screen, device := f.terminal()
	cmd.Stdout, cmd.Stderr = device, device
	cmd.Env = append(cmd.Env, "TERM=xterm", "NO_COLOR="+noColor)
	f.must(cmd.Start())
	f.must(device.Close())
	shown, _ := io.ReadAll(screen) // the end comes as an error
	_ = cmd.Wait()
	return string(shown)
}

func TestControlCharactersNeverReachATerminal(t *testing.T) {
	f := newFolder(t)
	const controls = "\x1b[2J\u009b\x7f"
	f.write("a.zip", f.zipped(controls+".xml", "<a b='x"+controls+"'>x"+controls+"<!--"+controls+"--></a>", "b.xml", "<b/>"))
	for _, call := range []string{"dump a.zip", "unpack a.zip", "find a.zip --text x", "find a.zip string(/a)", "dump " + controls} {
		shown := f.onTerminal(f.command(strings.Fields(call)...), "1")
		f.contains(call, shown, "[2J")
		if strings.ContainsFunc(shown, func(r rune) bool { return unicode.IsControl(r) && !strings.ContainsRune("\t\r\n", r) }) {
			t.Errorf("%q showed %q", call, shown)
		}
	}
	f.contains("a pipe", f.run(0, "dump", "a.zip").stdout, "\u009b\x7f")
}

func TestColourIsForTerminalsThatWantIt(t *testing.T) {
	f := newFolder(t)
	f.contains("by default", f.onTerminal(f.command("dump", "absent.xml"), ""), "absent.xml: \x1b[1;31merror:\x1b[0m no such")
	f.contains("with NO_COLOR", f.onTerminal(f.command("dump", "absent.xml"), "1"), "absent.xml: error: no such")
}

func TestABlobIsNotWrittenToATerminal(t *testing.T) {
	f := newFolder(t)
	f.contains("shown", f.onTerminal(f.command("pack", "catalog.xml", "-o", "-"), "1"), "not written to a terminal")
}

func TestProgressShowsOnlyOnATerminal(t *testing.T) {
	f := newFolder(t)
	pack := func(delay string) *exec.Cmd {
		cmd := f.command("pack", "catalog.xml", "-o", "out")
		cmd.Env = append(cmd.Env, setProgressDelay+"="+delay)
		return cmd
	}
	f.contains("long work on a terminal", f.onTerminal(pack("0s"), "1"), "Packing", "Wrote out")
	f.equal("long work on a pipe", f.finish(pack("0s"), 0).stderr, "")
	if shown := f.onTerminal(pack("24h"), "1"); !strings.HasPrefix(shown, "Wrote out") {
		t.Errorf("quick work showed %q", shown)
	}
}
