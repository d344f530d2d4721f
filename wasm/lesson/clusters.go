//go:build js && wasm

package main

import (
	"errors"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/view/lesson"
	"github.com/copse/copse/wasm/internal/bridge"
)

// A subject says which tree to build: the worker's document, or else Text.
type subject struct {
	Text   string `json:"text,omitempty"`
	M, K   int
	Coding string
}

func (s subject) options() lesson.Options {
	options := lesson.Options{M: s.M, K: s.K}
	if s.Coding == tree.Context.String() {
		options.Coding = tree.Context
	}
	return options
}

type lessonParams struct {
	subject
	Focus int
}

type traceParams struct {
	lessonParams
	Query lesson.Query
}

type mapParams struct {
	lessonParams
	From, To int
}

// The lesson last built, as that may have taken seconds.
var last struct {
	subject subject
	lesson  *lesson.Lesson
}

func init() {
	bridge.Handle("presets", func(_ *bridge.Call, p struct{ Seed uint64 }) ([]lesson.Preset, error) {
		return lesson.Presets(p.Seed), nil
	})
	bridge.Handle("scene", func(c *bridge.Call, p lessonParams) (lesson.Scene, error) {
		if err := prepare(c, p); err != nil {
			return lesson.Scene{}, err
		}
		return last.lesson.Scene(p.Focus)
	})
	bridge.Handle("trace", func(c *bridge.Call, p traceParams) (lesson.Trace, error) {
		if err := prepare(c, p.lessonParams); err != nil {
			return lesson.Trace{}, err
		}
		return last.lesson.Trace(p.Focus, p.Query)
	})
	bridge.Handle("map", func(c *bridge.Call, p mapParams) (lesson.Map, error) {
		if err := prepare(c, p.lessonParams); err != nil {
			return lesson.Map{}, err
		}
		return last.lesson.Map(p.From, p.To)
	})
	bridge.Handle("edit", func(_ *bridge.Call, p struct {
		Text string
		Edit lesson.Edit
	}) (string, error) {
		return p.Edit.Apply(p.Text)
	})
}

// prepare makes last the lesson that p asks for.
func prepare(c *bridge.Call, p lessonParams) (err error) {
	if last.lesson != nil && last.subject == p.subject && last.lesson.Covers(p.Focus) {
		return nil
	}
	last.subject, last.lesson = p.subject, nil // so that two large trees are never held at once
	if c.Doc.Blob() != nil {
		last.lesson, err = lesson.OfDocument(c.Doc, p.Focus, p.options(), progress(c))
	} else {
		last.lesson, err = lesson.Typed(p.Text, p.options())
	}
	if syntax, ok := errors.AsType[*lesson.SyntaxError](err); ok {
		return &bridge.Error{Message: syntax.Message, Line: syntax.Line, Column: syntax.Column}
	}
	return err
}
