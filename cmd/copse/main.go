// Copse opens XML and JSON of any size in a browser tab, and packs, searches and
// publishes them from the command line. Run `copse --help` for its commands.
package main

import (
	"errors"
	"fmt"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/copse/copse/internal/scratch"
)

const (
	exitFailure = 1 // bad input, or I/O
	exitUsage   = 2 // a wrong call
)

// A usageError is a wrong call, as opposed to a call that failed.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// An app is what the commands share.
type app struct {
	*console
	encoding encodingFlag
	member   string // the --member flag
	all      bool   // the --all flag
	from     formatFlag
	started  bool        // the command line has been parsed, and a command is running
	serving  atomic.Bool // an interrupt is now the normal way to end
}

func main() {
	a := &app{console: newConsole()}
	a.handleSignals()
	status := a.run()
	if status != 0 {
		a.keepWindowOpen()
	}
	os.Exit(status)
}

func (a *app) run() int {
	cmd, err := a.rootCommand().ExecuteC()
	if err == nil || errors.Is(err, errBrokenPipe) { // a reader such as head has had enough
		return 0
	}
	a.fail(err)
	if _, wrong := errors.AsType[usageError](err); wrong || !a.started {
		a.say("Run '%s --help' for usage.", cmd.CommandPath())
		return exitUsage
	}
	return exitFailure
}

// handleSignals makes an interrupt end the program at once, even if it is
// waiting for input, with no temporary file left behind.
func (a *app) handleSignals() {
	// Writes to a closed pipe now fail, and the command cleans up as for any error.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)

	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(interrupts, syscall.SIGHUP)
	}
	go func() {
		received := <-interrupts
		scratch.Abandon()
		a.endLine()
		if a.serving.Load() {
			os.Exit(0)
		}
		dieOf(received)
	}()
}

// dieOf ends the program by a signal, which is what makes a shell stop its loop or script too.
func dieOf(received os.Signal) {
	signal.Reset(received)
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(received) == nil {
		time.Sleep(time.Second) // for it to arrive
	}
	os.Exit(128 + int(received.(syscall.Signal)))
}
