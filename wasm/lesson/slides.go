//go:build js && wasm

package main

import (
	"github.com/copse/copse/internal/stats"
	"github.com/copse/copse/internal/view/lesson"
	"github.com/copse/copse/wasm/internal/bridge"
)

type billParams struct {
	subject
	Limit   int // on the nodes billed
	Records int `json:"records,omitempty"` // asks for the shop, grown to this many
}

type exerciseParams struct {
	Kind string
	Seed uint64
}

type answerParams struct {
	exerciseParams
	Answer *string // none gives up
}

func init() {
	bridge.Handle("bill", func(c *bridge.Call, p billParams) (stats.Bill, error) {
		switch {
		case p.Records != 0:
			return lesson.ShopBill(p.Records, p.options())
		case c.Doc.Blob() != nil:
			return lesson.Bill(c.Doc.Tree(), p.Limit, p.options(), progress(c))
		}
		if err := prepare(c, lessonParams{subject: p.subject}); err != nil {
			return stats.Bill{}, err
		}
		return lesson.Bill(last.lesson.Tree(), p.Limit, p.options(), nil)
	})
	bridge.Handle("exercise", func(_ *bridge.Call, p exerciseParams) (lesson.Exercise, error) {
		return lesson.NewExercise(p.Kind, p.Seed)
	})
	bridge.Handle("answer", func(_ *bridge.Call, p answerParams) (lesson.Verdict, error) {
		exercise, err := lesson.NewExercise(p.Kind, p.Seed)
		switch {
		case err != nil:
			return lesson.Verdict{}, err
		case p.Answer == nil:
			return exercise.Solve(), nil
		}
		return exercise.Check(*p.Answer), nil
	})
}
