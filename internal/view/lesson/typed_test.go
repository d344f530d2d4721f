package lesson

import (
	"errors"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/copse/copse/core/event"
)

// respell writes an outline with every label quoted and every bracket there.
func respell(o outline) string {
	var text strings.Builder
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`)
	for i, e := range o.events {
		if e.Op() == event.Close {
			text.WriteString(")")
			continue
		}
		if i > 0 && o.events[i-1].Op() == event.Close {
			text.WriteString(",")
		}
		text.WriteString(`"` + escape.Replace(o.names[e.Label()]) + `"(`)
	}
	return text.String()
}

var wellTyped = map[string]string{
	`a`:                     `"a"()`,
	`a()`:                   `"a"()`,
	`a(b, c(d))`:            `"a"("b"(),"c"("d"()))`,
	" a (\n\tb ( ) ,a ) \n": `"a"("b"(),"a"())`,
	`é(木, a<b, \)`:          `"é"("木"(),"a<b"(),"\\"())`,
	`"x (y), z"("\"\\")`:    `"x (y), z"("\"\\"())`,
}

func TestNotationIsRead(t *testing.T) {
	for text, want := range wellTyped {
		if o, err := parseNotation(text); err != nil || respell(o) != want {
			t.Errorf("%q gave %s, %v", text, respell(o), err)
		}
	}
}

var mistyped = map[string]string{
	``:             "line 1, column 1: type a tree",
	`,a`:           `line 1, column 1: expected a label, not ","`,
	`(S (NP a)`:    "line 1, column 1: this bracket is never closed",
	`{"a": 1,}`:    "line 1, column",
	`(S a))`:       "line 1, column 6: this bracket closes nothing",
	`(a,b)c`:       "line 1, column 6: the tree has ended before this; if it is Newick",
	`(a,(b,c);`:    "line 1, column 1: this bracket is never closed",
	`(a b);`:       `line 1, column 4: expected a comma or a closing bracket, not "b"`,
	`('a,b);`:      "line 1, column 2: this quote is never closed",
	`a(b,, c)`:     `line 1, column 5: expected a label, not ","`,
	`a(b,)`:        `line 1, column 5: expected a label, not ")"`,
	`木(b c)`:       `line 1, column 5: expected a comma or a closing bracket, not "c"`,
	`a(b, c(d)`:    "line 1, column 2: this bracket is never closed",
	"a(b,\n  c( ":  "line 2, column 4: this bracket is never closed",
	`a(b))`:        "line 1, column 5: this bracket closes nothing",
	`a(b), c`:      "line 1, column 5: a tree has one root",
	`a("b\")`:      "line 1, column 3: this quote is never closed",
	`a("")`:        "line 1, column 3: a label cannot be empty",
	"<a>\n<b></a>": "line 2, column",
	"\n <a><b/>":   "line 2, column",
}

func TestMistakeIsPointedAt(t *testing.T) {
	for text, want := range mistyped {
		_, err := Typed(text, Options{M: 3})
		if syntax, ok := errors.AsType[*SyntaxError](err); !ok || !strings.HasPrefix(syntax.Error(), want) {
			t.Errorf("%q gave %v, want %s", text, err, want)
		}
	}
}

func TestTypedXMLHasTheTreeOfADocument(t *testing.T) {
	var labels []string
	for _, v := range sceneAt(t, typed(t, ` <a x="1">text<!-- c --> <b/></a>`, Options{M: 3}), 0).Nodes {
		labels = append(labels, v.Label)
	}
	if got := strings.Join(labels, " "); got != "#document a @x #text #comment b" {
		t.Errorf("labels = %s", got)
	}
}

func TestDeepTypedTreeIsReadAndAnEndlessOneRefused(t *testing.T) {
	const depth = 20_000
	text := strings.Repeat("a(", depth) + "a" + strings.Repeat(")", depth)
	s := sceneAt(t, typed(t, text, Options{M: 3}), depth)
	if last := s.Nodes[len(s.Nodes)-1]; last.Number != depth {
		t.Errorf("the last node drawn is %+v", last)
	}
	if _, err := Typed(text+strings.Repeat(" ", maxTypedBytes), Options{M: 3}); err == nil {
		t.Error("a text over the limit gave no error")
	}
}

// FuzzTyped wants of any text either a sound scene or a mistake at a place in it.
func FuzzTyped(f *testing.F) {
	for _, texts := range []map[string]string{wellTyped, mistyped} {
		for text := range texts {
			f.Add(text, uint8(2))
		}
	}
	for _, preset := range Presets(1) {
		f.Add(preset.Text, uint8(2))
	}
	f.Add(`<!DOCTYPE a [<!ENTITY e "<b/>">]><a x="1">&e;<?p?></a>`, uint8(0))

	f.Fuzz(func(t *testing.T, text string, m uint8) {
		l, err := Typed(text, Options{M: 1 + int(m), K: 1})
		if err != nil {
			syntax, ok := errors.AsType[*SyntaxError](err)
			if !ok || syntax.Line < 1 || syntax.Line > len(text)+1 || syntax.Column < 1 || syntax.Column > utf8.RuneCountInString(text)+1 {
				t.Fatalf("err = %v", err)
			}
			return
		}
		s := sceneAt(t, l, 0)
		checkSteps(t, s)
		for _, check := range s.Checks {
			if !check.Holds {
				t.Errorf("%+v", check)
			}
		}
		if o, err := parseNotation(text); err == nil {
			if again, err := parseNotation(respell(o)); err != nil || respell(again) != respell(o) {
				t.Errorf("%s was read back as %s, %v", respell(o), respell(again), err)
			}
		}
	})
}
