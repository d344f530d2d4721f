package decoded

import (
	"cmp"
	"strings"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/formats"
	"github.com/copse/copse/internal/input/filetype"
)

// SampleSize is how much text is looked at to tell its format.
const SampleSize = 64 << 10

// A Table has the formats that a file may be in.
type Table []format.Format

// Title names them all, as in "XML or JSON".
func (t Table) Title() string {
	var titles []string
	for _, f := range t {
		titles = append(titles, f.Terms().Title)
	}
	return strings.Join(titles, " or ")
}

// best returns the format that fits s best, and its verdict. If none fits, the
// format is nil, and the verdict may say what s is instead.
func (t Table) best(s format.Sample) (winner format.Format, best format.Verdict) {
	if len(s.Text) == 0 {
		return nil, best
	}
	for _, f := range t {
		if v := f.Sniff(s); v.Match == format.Likely {
			return f, v
		} else if v.Match > best.Match {
			winner, best = f, v
		} else {
			best.Instead = cmp.Or(best.Instead, v.Instead)
		}
	}
	return winner, best
}

// Choose returns the format of the text that begins with s, or says what it is instead.
func (t Table) Choose(s format.Sample) (format.Format, format.Match, error) {
	f, verdict := t.best(s)
	if verdict.Match == format.Likely {
		return f, verdict.Match, nil
	}
	if err := filetype.CheckText(s); err != nil {
		return nil, format.NoMatch, err
	}
	// A format may find something of its own in one that was not asked for: JSON's strings often hold tags.
	if other, v := Table(formats.All).best(s); v.Match == format.Likely && verdict.Instead == "" && len(t) < len(formats.All) {
		return nil, format.NoMatch, filetype.Refuse(other.Terms().Title)
	}
	if f == nil {
		return nil, format.NoMatch, filetype.Refuse(cmp.Or(verdict.Instead, filetype.Describe(s)))
	}
	return f, verdict.Match, nil
}

// DeclaredEncoding asks only the format that head seems to be in, since a
// document may quote another format's declaration.
func (t Table) DeclaredEncoding(head []byte) string {
	s := format.Sample{Text: head}
	if f, _ := t.best(s); f != nil {
		return f.DeclaredEncoding(s)
	}
	return ""
}
