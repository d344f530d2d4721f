package main

import (
	"bufio"
	"os"

	"github.com/inconshreveable/mousetrap"
	"github.com/spf13/cobra"
)

// Windows Explorer starts copse for "Open with", and for a file that is dropped
// on it. Unless this text is empty, cobra shows it then and refuses to run.
func init() { cobra.MousetrapHelpText = "" }

// keepWindowOpen gives the user time to read an error, if the window that shows it closes with the program.
func (c *console) keepWindowOpen() {
	if c.interactive && mousetrap.StartedByExplorer() {
		c.say("Press Enter to close this window.")
		_, _ = bufio.NewReader(os.Stdin).ReadString('\n')
	}
}
