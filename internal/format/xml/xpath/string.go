package xpath

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/copse/copse/internal/format/xml/xpath/syntax"
)

// string compiles an expression of any type as XPath's string function takes it.
func (e *evaluator) string(x syntax.Expr) stringFunc { return cached(e, x, e.compileString(x)) }

func (e *evaluator) compileString(x syntax.Expr) stringFunc {
	switch x.Type() {
	case syntax.Nodes:
		return ofFirst(e.nodes(x), e.text, "")
	case syntax.Number:
		return mapped(e.number(x), formatNumber)
	case syntax.Boolean:
		return mapped(e.boolean(x), strconv.FormatBool)
	case syntax.Values:
		return ofFirst(e.items(x), item.String, "")
	case syntax.String:
	}
	if literal, ok := x.(syntax.Literal); ok {
		return constant(string(literal))
	}
	return e.stringCall(x.(syntax.Call))
}

func (e *evaluator) stringCall(call syntax.Call) stringFunc {
	switch args := call.Args; call.Name {
	case "name":
		return ofFirst(e.nodes(args[0]), e.name, "")
	case "local-name":
		return ofFirst(e.nodes(args[0]), e.localName, "")
	case "namespace-uri":
		return ofFirst(e.nodes(args[0]), e.namespace, "")
	case "file":
		return func(f focus) string { return e.files.Path(f.node) }
	case "concat":
		return e.concat(args)
	case "substring-before":
		return joined(e.string(args[0]), e.string(args[1]), func(s, separator string) string {
			return s[:max(strings.Index(s, separator), 0)]
		})
	case "substring-after":
		return joined(e.string(args[0]), e.string(args[1]), func(s, separator string) string {
			_, after, _ := strings.Cut(s, separator)
			return after
		})
	case "substring":
		return e.substring(args)
	case "normalize-space":
		return mapped(e.string(args[0]), normalizeSpace)
	case "translate":
		s, from, to := e.string(args[0]), e.string(args[1]), e.string(args[2])
		return func(f focus) string { return translate(s(f), []rune(from(f)), []rune(to(f))) }
	case "lower-case":
		return mapped(e.string(args[0]), lowerCase)
	case "upper-case":
		return mapped(e.string(args[0]), upperCase)
	case "replace":
		return e.replace(call)
	case "string-join":
		return e.join(args)
	default: // string
		return e.string(args[0])
	}
}

func (e *evaluator) localName(node int) string {
	if e.kind(node) == Instruction {
		return e.name(node)
	}
	return localPart(e.name(node))
}

func (e *evaluator) concat(args []syntax.Expr) stringFunc {
	parts := make([]stringFunc, len(args))
	for i, arg := range args {
		parts[i] = e.string(arg)
	}
	return func(f focus) string {
		var b strings.Builder
		for _, part := range parts {
			b.WriteString(part(f))
			bounded(b.String())
		}
		return b.String()
	}
}

func (e *evaluator) substring(args []syntax.Expr) stringFunc {
	s, start := e.string(args[0]), mapped(e.number(args[1]), round)
	if len(args) == 2 {
		return func(f focus) string { return characters(s(f), start(f), math.Inf(1)) }
	}
	length := mapped(e.number(args[2]), round)
	return func(f focus) string {
		from := start(f)
		return characters(s(f), from, from+length(f))
	}
}

// characters returns the characters of s whose position, counted from 1, is in
// [from, to). Either may be infinite or NaN.
func characters(s string, from, to float64) string {
	begin, position := len(s), 0.0
	for i := range s {
		position++
		if position >= from && position < to {
			begin = min(begin, i)
		} else if begin < i {
			return s[begin:i]
		}
	}
	return s[begin:]
}

func isSpace(r rune) bool { return strings.ContainsRune(syntax.Whitespace, r) }

func normalizeSpace(s string) string {
	var b strings.Builder
	for word := range strings.FieldsFuncSeq(s, isSpace) {
		if b.Len() > 0 {
			b.WriteByte(' ')
		}
		b.WriteString(word)
	}
	return b.String()
}

func translate(s string, from, to []rune) string {
	return strings.Map(func(r rune) rune {
		switch i := slices.Index(from, r); {
		case i < 0:
			return r
		case i < len(to):
			return to[i]
		}
		return -1
	}, s)
}

// upperCase also knows the Latin letters whose capital is two or three letters.
func upperCase(s string) string {
	if strings.ContainsAny(s, "ßﬀﬁﬂﬃﬄﬅﬆ") {
		for _, swap := range [][2]string{{"ß", "ss"}, {"ﬀ", "ff"}, {"ﬁ", "fi"}, {"ﬂ", "fl"}, {"ﬃ", "ffi"}, {"ﬄ", "ffl"}, {"ﬅ", "st"}, {"ﬆ", "st"}} {
			s = strings.ReplaceAll(s, swap[0], swap[1])
		}
	}
	return strings.ToUpper(s)
}

// lowerCase keeps the dot of İ, and gives sigma its own form at the end of a word.
func lowerCase(s string) string {
	if !strings.ContainsAny(s, "İΣ") {
		return strings.ToLower(s)
	}
	letters := []rune(strings.ReplaceAll(s, "İ", "i\u0307"))
	isCased := func(i int) bool {
		return 0 <= i && i < len(letters) && (unicode.IsUpper(letters[i]) || unicode.IsLower(letters[i]))
	}
	for i, r := range letters {
		if r == 'Σ' && isCased(i-1) && !isCased(i+1) {
			letters[i] = 'ς'
		}
	}
	return strings.ToLower(string(letters))
}
