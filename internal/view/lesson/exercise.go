package lesson

import (
	"fmt"
	"math/rand/v2"
)

// An Exercise is a question about a small tree. Its kind and a seed decide all of it.
type Exercise struct {
	Tree     string   `json:"tree"`
	M        int      `json:"m"`
	Step     int      `json:"step"` // how far the cutting is drawn
	Given    []string `json:"given"`
	Question string   `json:"question"`
	Choices  []string `json:"choices"` // if there are none, the answer is typed
	Nodes    []int    `json:"nodes"`   // those that it speaks of
	Cluster  int      `json:"cluster"` // the one that it speaks of, or None

	solution, reason string
	reveal           int // the step that shows the solution, if that is after Step
	// fault says what is wrong with an answer, without giving the right one away.
	fault func(answer string) string
}

// A Verdict is the reply to an answer.
type Verdict struct {
	Right bool   `json:"right"`
	Text  string `json:"text"`
	Step  int    `json:"step"` // how far to draw the cutting now
}

// A draft is a random tree that an exercise may be made of.
type draft struct {
	Exercise
	lesson *Lesson
	scene  Scene
	random *rand.Rand
}

// Each kind has the size of its trees, and reports whether one makes a good question.
var exercises = map[string]struct {
	nodes, m int
	ask      func(*draft) bool
}{
	"port":    {17, 3, (*draft).askPort},
	"degrees": {19, 3, (*draft).askDegrees},
	"rebuild": {8, 2, (*draft).askRebuild},
	"part":    {15, 3, (*draft).askPart},
}

// NewExercise returns an exercise of the kind "port", "degrees", "rebuild" or "part".
func NewExercise(kind string, seed uint64) (Exercise, error) {
	recipe, known := exercises[kind]
	if !known {
		return Exercise{}, fmt.Errorf("there is no exercise %q", kind)
	}
	const height = 3 // any taller would not be legible on a slide
	for r := rand.New(rand.NewPCG(seed, 1)); ; {
		d := draft{random: r, Exercise: Exercise{
			Tree: random(r, recipe.nodes, height), M: recipe.m, Cluster: None, Given: []string{}, Choices: []string{}, Nodes: []int{},
		}}
		var err error
		if d.lesson, err = Typed(d.Tree, Options{M: d.M, K: 1}); err != nil {
			return Exercise{}, err
		}
		if d.scene, err = d.lesson.Scene(0); err != nil {
			return Exercise{}, err
		}
		if d.Step = len(d.scene.Steps) - 1; recipe.ask(&d) {
			return d.Exercise, nil
		}
	}
}

// Check judges an answer. That of "port" is a node's number.
func (e Exercise) Check(answer string) Verdict {
	if fault := e.fault(answer); fault != "" {
		return Verdict{false, "Not yet. " + fault, e.Step}
	}
	return Verdict{true, "Right. " + e.reason, max(e.Step, e.reveal)}
}

// Solve gives the answer away.
func (e Exercise) Solve() Verdict {
	return Verdict{true, fmt.Sprintf("The answer is %s. %s", e.solution, e.reason), max(e.Step, e.reveal)}
}
