//go:build js && wasm

package main

import (
	"errors"

	"github.com/copse/copse/internal/lines"
	"github.com/copse/copse/wasm/internal/bridge"
)

func init() {
	bridge.Handle("line", lineOfNode)
	bridge.Handle("line.node", nodeOnLine)
}

// lineOfNode returns 0 for a folder, or if the document has no lines.
func lineOfNode(c *bridge.Call, p struct{ Node int }) (line int, err error) {
	err = c.Gather(func() (err error) { // so that rows need not wait behind it
		line, err = lines.New(c.Doc).Of(p.Node)
		return err
	})
	if errors.Is(err, lines.ErrNone) {
		return 0, nil
	}
	return line, err
}

type lineParams struct {
	Line   int `json:"line"`
	Within int `json:"within,omitempty"` // a node of the file whose line it is
}

func nodeOnLine(c *bridge.Call, p lineParams) (int, error) {
	return lines.New(c.Doc).Node(p.Within, p.Line)
}
