//go:build js && wasm

package main

import (
	"github.com/copse/copse/internal/view/source"
	"github.com/copse/copse/wasm/internal/bridge"
)

func init() {
	bridge.Handle("source.rows", sourceRows)
	bridge.Handle("source.locate", locateInSource)
	bridge.Handle("source.text", sourceText)
}

// sourceView lasts, since it keeps the last pages that it has made.
var sourceView *source.View

// withSource calls use in a way that lets other calls run while a remote blob is being read.
func withSource[T any](c *bridge.Call, use func(*source.View) (T, error)) (result T, err error) {
	if sourceView == nil {
		if sourceView, err = source.New(c.Doc); err != nil {
			return result, err
		}
	}
	return bridge.Gathered(c, func() (T, error) { return use(sourceView) })
}

type sourceRowsParams struct {
	Place    *source.Place `json:"place,omitempty"`
	Fraction float64       `json:"fraction,omitempty"` // for want of a place
	Above    int           `json:"above"`
	Below    int           `json:"below"`
}

type sourceScreen struct {
	Place source.Place `json:"place"`
	Rows  []source.Row `json:"rows"`
}

func sourceRows(c *bridge.Call, p sourceRowsParams) (sourceScreen, error) {
	return withSource(c, func(v *source.View) (s sourceScreen, err error) {
		if p.Place != nil {
			s.Place = *p.Place
		} else if s.Place, err = v.Seek(p.Fraction); err != nil {
			return s, err
		}
		s.Rows, err = v.Rows(s.Place, p.Above, p.Below)
		return s, err
	})
}

type locateParams struct {
	Node   int `json:"node,omitempty"` // for want of a line, or to say whose that is
	Line   int `json:"line,omitempty"`
	Column int `json:"column,omitempty"`
}

func locateInSource(c *bridge.Call, p locateParams) (source.Spot, error) {
	return withSource(c, func(v *source.View) (source.Spot, error) {
		if p.Line > 0 {
			return v.OfLine(p.Node, p.Line, max(p.Column, 1))
		}
		return v.OfNode(p.Node)
	})
}

type sourceTextParams struct {
	From source.Point  `json:"from"`
	To   *source.Point `json:"to,omitempty"`
}

// sourceText writes a selection. It is a job, since that may be of any size.
func sourceText(c *bridge.Call, p sourceTextParams) (struct{}, error) {
	v, err := source.New(c.Doc)
	if err != nil {
		return struct{}{}, err
	}
	return struct{}{}, v.WriteText(c, p.From, p.To)
}
