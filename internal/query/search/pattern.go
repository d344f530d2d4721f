// Package search finds text in the names and values of a blob.
package search

import (
	"bytes"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"sync"

	"github.com/copse/copse/internal/lazy"
)

// Options say which differences a pattern overlooks. Canonically equal texts never differ.
type Options struct{ FoldCase, IgnoreAccents bool }

// A Pattern is words or a regular expression, ready to be looked for in folded text.
type Pattern struct {
	folding
	source  string
	options Options

	phrase  *phrase // nil for a regular expression
	endings func() []*phrase
	regexp  *regexp.Regexp

	// Every match of the regular expression contains one of the clues. They have no
	// anchors, so they can be sought in many values at once, or in a piece of
	// one; and they are far quicker. With no clues, any text may match.
	clues []*literal
	fixed string // the words, or all the clues
}

// Words returns the pattern for some words, which must not be empty.
func Words(words string, o Options) *Pattern {
	f := folding{o.IgnoreAccents}
	if f.foldString(words) == "" { // they are all accents, so accents are what is sought
		f = folding{}
	}
	folded := f.foldString(words)
	return &Pattern{
		folding: f, source: words, options: o, phrase: newPhrase(folded, o.FoldCase), fixed: folded,
		endings: sync.OnceValue(func() []*phrase { return endings(folded, o.FoldCase) }),
	}
}

// endings returns the phrases that are left of some words from each word on, but for the whole.
func endings(words string, foldCase bool) (phrases []*phrase) {
	const most = 16
	for rest := words; len(phrases) < most; rest = rest[firstWordEnd(rest):] {
		if rest = strings.TrimLeftFunc(rest, func(r rune) bool { return !isWordRune(r) }); rest == "" {
			break
		}
		if rest != words { // as for the first word too, if there is punctuation before it
			phrases = append(phrases, newPhrase(rest, foldCase))
		}
	}
	return phrases
}

// Regexp returns the pattern for a regular expression. An error is a *syntax.Error.
func Regexp(source string, o Options) (*Pattern, error) {
	flags, prefix := syntax.Perl, ""
	if o.FoldCase {
		flags, prefix = flags|syntax.FoldCase, "(?i)"
	}
	p := &Pattern{source: source, options: o}
	source = p.foldString(source)
	parsed, err := syntax.Parse(source, flags)
	if err == nil && o.IgnoreAccents && !seeksAccents(parsed) {
		p.dropAccents = true
		source = p.foldOutsideClasses(source)
		parsed, err = syntax.Parse(source, flags)
	}
	if err != nil {
		return nil, err
	}
	for _, clue := range required(parsed) {
		p.clues = append(p.clues, newLiteral(string(clue.Rune), clue.Flags&syntax.FoldCase != 0))
		p.fixed += string(clue.Rune)
	}
	p.regexp, err = regexp.Compile(prefix + source)
	return p, err
}

// seeksAccents reports whether re has a class such as [éè] or [^\x00-\x7f], with an
// accented letter and without its base. Ignoring accents would defeat it.
func seeksAccents(re *syntax.Regexp) bool {
	if re.Op != syntax.OpCharClass {
		return slices.ContainsFunc(re.Sub, seeksAccents)
	}
	bases := baseLetters()
	var has [len(bases)]bool
	for bounds := re.Rune; len(bounds) > 0; bounds = bounds[2:] {
		for r := bounds[0]; r <= bounds[1] && int(r) < len(has); r++ {
			has[r] = true
		}
	}
	for r, base := range bases {
		if has[r] && base != dropped && !has[base] {
			return true
		}
	}
	return false
}

// foldOutsideClasses leaves classes alone, since folding would move the ends of a range.
func (p *Pattern) foldOutsideClasses(source string) string {
	folded, done := "", 0
	for _, class := range escapeOrClass.Get().FindAllStringIndex(source, -1) {
		folded, done = folded+p.foldString(source[done:class[0]])+source[class[0]:class[1]], class[1]
	}
	return folded + p.foldString(source[done:])
}

var escapeOrClass = lazy.Regexp{Pattern: `\\.|\[\^?\]?(\\.|\[:\^?\w+:\]|[^\]])*\]`}

// maxClues bounds the passes over a block.
const maxClues = 16

// required returns literals of which every match of re contains one, or nil.
func required(re *syntax.Regexp) []*syntax.Regexp {
	var literals []*syntax.Regexp
	switch {
	case re.Op == syntax.OpLiteral:
		return []*syntax.Regexp{re}
	case re.Op == syntax.OpCapture, re.Op == syntax.OpPlus, re.Op == syntax.OpRepeat && re.Min > 0:
		return required(re.Sub[0])
	case re.Op == syntax.OpConcat:
		for _, sub := range re.Sub {
			if other := required(sub); shortest(other) > shortest(literals) {
				literals = other
			}
		}
	case re.Op == syntax.OpAlternate:
		for _, sub := range re.Sub {
			other := required(sub)
			if literals = append(literals, other...); other == nil || len(literals) > maxClues {
				return nil
			}
		}
	}
	return literals
}

func shortest(literals []*syntax.Regexp) int {
	if len(literals) == 0 {
		return 0
	}
	return len(slices.MinFunc(literals, func(a, b *syntax.Regexp) int { return len(a.Rune) - len(b.Rune) }).Rune)
}

// hasClue reports whether a folded text has what every match begins with or contains.
func (p *Pattern) hasClue(text []byte) bool {
	if p.phrase != nil {
		start, _ := p.phrase.begin(text)
		return start >= 0
	}
	for _, clue := range p.clues {
		if start, _ := clue.find(text); start >= 0 {
			return true
		}
	}
	return len(p.clues) == 0
}

// longestClue returns the most bytes that a clue, or the head of the phrase, can take.
func (p *Pattern) longestClue() int {
	if p.phrase != nil {
		return p.phrase.head.longest
	}
	longest := 0
	for _, clue := range p.clues {
		longest = max(longest, clue.longest)
	}
	return longest
}

// matches reports whether a whole name or value, once folded, has a match.
func (p *Pattern) matches(text []byte) bool {
	if p.phrase != nil {
		start, _ := p.phrase.find(text)
		return start >= 0
	}
	return p.hasClue(text) && p.regexp.Match(text)
}

// terminator ends each value in a block. It is no part of any UTF-8, so no clue spans it.
const terminator = 0xFF

// appendEnds appends to an empty slice, in order, the offsets of the terminators
// of the values that match, and of a few more.
func (p *Pattern) appendEnds(ends []int, values []byte) []int {
	switch {
	case p.phrase != nil:
		ends = appendCandidates(ends, values, p.phrase.beginInBlock)
	case len(p.clues) == 0:
		ends = appendCandidates(ends, values, func([]byte) (int, int) { return 0, 0 })
	}
	for _, clue := range p.clues {
		ends = appendCandidates(ends, values, clue.find)
	}
	var buffer []byte
	folded := func(end int) []byte {
		return p.fold(&buffer, values[bytes.LastIndexByte(values[:end], terminator)+1:end])
	}
	// Most values are their own folding, and were searched in place. Only the others are folded.
	if p.fixed != "" && p.mayMake(p.fixed) {
		found, toASCII := len(ends), isASCII(p.fixed)
		ends = appendCandidates(ends, values, func(rest []byte) (int, int) { i := p.nextChange(rest, toASCII); return i, i })
		ends = ends[:found+len(slices.DeleteFunc(ends[found:], func(end int) bool { return !p.hasClue(folded(end)) }))]
	}
	slices.Sort(ends)
	return slices.DeleteFunc(slices.Compact(ends), func(end int) bool { return p.regexp != nil && !p.regexp.Match(folded(end)) })
}

// appendCandidates appends the ends of the values in which find finds something.
func appendCandidates(ends []int, values []byte, find func([]byte) (start, end int)) []int {
	for at := 0; at < len(values); at++ {
		start, end := find(values[at:])
		if start < 0 {
			break
		}
		rest := bytes.IndexByte(values[at+end:], terminator)
		if rest < 0 {
			break // nothing was found; or the block is damaged, which is for its reader to say
		}
		at += end + rest
		ends = append(ends, at)
	}
	return ends
}

// Ranges returns the start and end of the first limit matches in text that do not overlap.
func (p *Pattern) Ranges(text []byte, limit int) (ranges [][]int) {
	folded := p.fold(new([]byte), text)
	if p.regexp != nil {
		ranges = p.regexp.FindAllIndex(folded, limit)
	}
	for offset := 0; p.phrase != nil && len(ranges) != limit; {
		start, end := p.phrase.find(folded[offset:])
		if start < 0 {
			break
		}
		ranges = append(ranges, []int{offset + start, offset + end})
		offset += end
	}
	p.unfold(text, folded, ranges)
	return ranges
}

// Fragments returns the ranges of a text that may be part of a match which is
// longer than it: an end of the text that begins the words, and a start that goes on with them.
func (p *Pattern) Fragments(text []byte) (ranges [][]int) {
	if p.phrase == nil {
		return nil
	}
	folded, done := p.fold(new([]byte), text), 0
	for _, ending := range p.endings() {
		if start, end := ending.begin(folded); start >= 0 && !bytes.ContainsFunc(folded[:start], isWordRune) {
			ranges, done = [][]int{{start, end}}, end
			break
		}
	}
	if open := p.phrase.partials(folded); len(open) > 0 && open[0].start >= done {
		ranges = append(ranges, []int{open[0].start, len(folded)})
	}
	p.unfold(text, folded, ranges)
	return ranges
}
