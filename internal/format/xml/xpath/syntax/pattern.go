package syntax

import (
	"errors"
	"fmt"
	"regexp"
	"regexp/syntax"
	"strconv"
	"strings"
)

// A Pattern is the regular expression of a call of matches, replace or tokenize.
type Pattern struct {
	*regexp.Regexp
	Template string // what replace puts in place of a match, for [regexp.Regexp.Expand]
}

// PatternArgs are the strings that make a Pattern.
type PatternArgs struct{ Source, Replacement, Flags string }

// PatternArgs returns the expressions for a call's [PatternArgs], with "" for any that it lacks.
func (c Call) PatternArgs() (source, replacement, flags Expr) {
	args := [3]Expr{Literal(""), Literal(""), Literal("")}
	copy(args[:], c.Args[1:])
	if c.Name == "replace" {
		return args[0], args[1], args[2]
	}
	return args[0], Literal(""), args[1]
}

// checkPattern finds the fault in a pattern that is written out.
func (c Call) checkPattern() error {
	if c.Name != "matches" && c.Name != "replace" && c.Name != "tokenize" || len(c.Args) < 2 {
		return nil
	}
	a, b, f := c.PatternArgs()
	source, knowsSource := a.(Literal)
	flags, knowsFlags := f.(Literal)
	if !knowsSource || !knowsFlags {
		return nil
	}
	replacement, _ := b.(Literal)
	_, err := CompilePattern(c.Name, PatternArgs{string(source), string(replacement), string(flags)})
	return err
}

// CompilePattern compiles the pattern for a call of a function.
func CompilePattern(function string, args PatternArgs) (p Pattern, err error) {
	p.Regexp, err = compileRegexp(args.Source, args.Flags)
	switch {
	case err != nil:
	case function != "matches" && p.MatchString(""):
		err = errors.New("the pattern matches the empty string")
	case strings.Contains(args.Flags, "q"):
		p.Template = strings.ReplaceAll(args.Replacement, "$", "$$")
	default:
		p.Template, err = template(args.Replacement, p.NumSubexp())
	}
	if err != nil {
		return Pattern{}, fmt.Errorf("in %s(), %w", function, err)
	}
	return p, nil
}

func compileRegexp(source, flags string) (_ *regexp.Regexp, err error) {
	if unknown := strings.Trim(flags, "imsxq"); unknown != "" {
		return nil, fmt.Errorf("there is no flag %.1q; there are i, m, s, x and q", unknown)
	}
	if strings.Contains(flags, "q") {
		source = regexp.QuoteMeta(source)
	} else if source, err = translate(source, flags); err != nil {
		return nil, err
	}
	for _, flag := range []string{"i", "m", "s"} {
		if strings.Contains(flags, flag) {
			source = "(?" + flag + ")" + source
		}
	}
	re, err := regexp.Compile(source)
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		return nil, fmt.Errorf("the pattern has a fault: %s in %.40q", fault.Code, fault.Expr)
	}
	return re, err
}

// classes spells the escapes that mean more in XPath than in Go, as the inside of a class.
var classes = map[byte]string{
	'd': `\p{Nd}`, 'D': `\P{Nd}`,
	'w': `\pL\pM\pN\pS`, 'W': `\pP\pZ\pC`,
	'i': nameStartClass, 'c': nameStartClass + `\-.0-9\xB7\x{300}-\x{36F}\x{203F}\x{2040}`,
}

const nameStartClass = `:A-Z_a-z\xC0-\xD6\xD8-\xF6\xF8-\x{2FF}\x{370}-\x{37D}\x{37F}-\x{1FFF}\x{200C}\x{200D}\x{2070}-\x{218F}` +
	`\x{2C00}-\x{2FEF}\x{3001}-\x{D7FF}\x{F900}-\x{FDCF}\x{FDF0}-\x{FFFD}\x{10000}-\x{EFFFF}`

// translate turns a regular expression of XPath into one of package regexp.
func translate(source, flags string) (string, error) {
	var b strings.Builder
	inClass := false
	for i := 0; i < len(source); i++ {
		switch c := source[i]; {
		case !inClass && isCategory(source[i:]): // \p{Lu} means capitals even if case is ignored
			category, _, _ := strings.Cut(source[i:], "}")
			b.WriteString("(?-i:" + category + "})")
			i += len(category)
		case c == '\\' && i+1 < len(source):
			i++
			switch class, ok := classes[source[i]]; {
			case '1' <= source[i] && source[i] <= '9':
				return "", errors.New("a pattern cannot refer back to a group")
			case !ok:
				b.WriteString(source[i-1 : i+1])
			case inClass:
				b.WriteString(class)
			default:
				b.WriteString("[" + class + "]")
			}
		case inClass && strings.HasPrefix(source[i:], "-["):
			return "", errors.New("a pattern cannot subtract one class from another")
		case !inClass && c == '.' && !strings.Contains(flags, "s"):
			b.WriteString(`[^\n\r]`)
		case !inClass && strings.Contains(flags, "x") && strings.IndexByte(Whitespace, c) >= 0:
		default:
			inClass = c == '[' || inClass && c != ']'
			b.WriteByte(c)
		}
	}
	return b.String(), nil
}

func isCategory(s string) bool {
	return (strings.HasPrefix(s, `\p{`) || strings.HasPrefix(s, `\P{`)) && strings.Contains(s, "}")
}

// template turns a replacement of XPath into one of package regexp.
func template(replacement string, groups int) (string, error) {
	var b strings.Builder
	for rest := replacement; rest != ""; {
		size := 2
		switch {
		case strings.HasPrefix(rest, `\\`):
			b.WriteString(`\`)
		case strings.HasPrefix(rest, `\$`):
			b.WriteString("$$")
		case rest[0] == '$' && skipDigits(rest, 1) > 1:
			// After the first, a digit belongs to the number only if there is such a group.
			for size < skipDigits(rest, 1) {
				if group, _ := strconv.Atoi(rest[1 : size+1]); group > groups {
					break
				}
				size++
			}
			b.WriteString("${" + rest[1:size] + "}")
		case rest[0] == '$' || rest[0] == '\\':
			return "", fmt.Errorf(`the replacement has a lone %c; write \%[1]c for that character`, rest[0])
		default:
			b.WriteByte(rest[0])
			size = 1
		}
		rest = rest[size:]
	}
	return b.String(), nil
}
