package xpath

import (
	"iter"
	"strings"

	"github.com/copse/copse/internal/format/xml/xpath/syntax"
)

// pattern compiles the regular expression of a call. One that is computed is
// compiled again only when it changes.
func (e *evaluator) pattern(call syntax.Call) func(focus) syntax.Pattern {
	a, b, c := call.PatternArgs()
	source, replacement, flags := e.string(a), e.string(b), e.string(c)
	var (
		last    syntax.PatternArgs
		pattern syntax.Pattern
	)
	return func(f focus) syntax.Pattern {
		args := syntax.PatternArgs{Source: source(f), Replacement: replacement(f), Flags: flags(f)}
		if pattern.Regexp == nil || args != last {
			compiled, err := syntax.CompilePattern(call.Name, args)
			check(err)
			last, pattern = args, compiled
		}
		return pattern
	}
}

func (e *evaluator) matches(call syntax.Call) booleanFunc {
	s, pattern := e.string(call.Args[0]), e.pattern(call)
	return func(f focus) bool { return pattern(f).MatchString(s(f)) }
}

func (e *evaluator) replace(call syntax.Call) stringFunc {
	input, pattern := e.string(call.Args[0]), e.pattern(call)
	return func(f focus) string {
		s, p := input(f), pattern(f)
		var result []byte
		done := 0
		for _, match := range p.FindAllStringSubmatchIndex(s, -1) {
			result = p.ExpandString(append(result, s[done:match[0]]...), p.Template, s, match)
			if done = match[1]; len(result) > maxString {
				check(errTooLong)
			}
		}
		return string(result) + s[done:]
	}
}

// tokenize without a pattern splits at white space.
func (e *evaluator) tokenize(call syntax.Call) itemsFunc {
	input := e.string(call.Args[0])
	split := func(_ focus, s string) []string { return strings.FieldsFunc(s, isSpace) }
	if len(call.Args) > 1 {
		pattern := e.pattern(call)
		split = func(f focus, s string) []string { return pattern(f).Split(s, -1) }
	}
	return func(f focus) iter.Seq[item] {
		return func(yield func(item) bool) {
			s := input(f)
			if s == "" {
				return
			}
			for _, token := range split(f, s) {
				if !yield(stringItem(token)) {
					return
				}
			}
		}
	}
}
