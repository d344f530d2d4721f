package input

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/formats"
	"github.com/copse/copse/internal/input/charset"
	"github.com/copse/copse/internal/input/filetype"
)

// sampleSize is how much text is looked at to tell its format.
const sampleSize = 64 << 10

// readSample reads the start of text. Damage after the first byte is left for the
// format's reader to meet again, and to warn of.
func readSample(text io.Reader) (format.Sample, error) {
	head, err := io.ReadAll(io.LimitReader(text, sampleSize))
	if _, damaged := errors.AsType[*format.DamageError](err); damaged && len(head) > 0 {
		err = nil
	}
	return format.Sample{Text: head, Whole: len(head) < sampleSize}, err
}

// candidates are the formats that a file may be in.
type candidates []format.Format

// title names them all, as in "XML or JSON".
func (c candidates) title() string {
	var titles []string
	for _, f := range c {
		titles = append(titles, f.Terms().Title)
	}
	return strings.Join(titles, " or ")
}

// best returns the format that fits s best, and its verdict. If none fits, the
// format is nil, and the verdict may say what s is instead.
func (c candidates) best(s format.Sample) (winner format.Format, best format.Verdict) {
	if len(s.Text) == 0 {
		return nil, best
	}
	for _, f := range c {
		if v := f.Sniff(s); v.Match > best.Match {
			winner, best = f, v
		} else {
			best.Instead = cmp.Or(best.Instead, v.Instead)
		}
	}
	return winner, best
}

// choose returns the format of the text that begins with s, or says what it is instead.
func (c candidates) choose(s format.Sample) (format.Format, error) {
	f, verdict := c.best(s)
	if verdict.Match == format.Likely {
		return f, nil
	}
	if err := filetype.CheckText(s); err != nil {
		return nil, err
	}
	// A format may find something of its own in one that was not asked for: JSON's strings often hold tags.
	if other, v := candidates(formats.All).best(s); v.Match == format.Likely && verdict.Instead == "" && len(c) < len(formats.All) {
		return nil, filetype.Refuse(other.Terms().Title)
	}
	if f == nil {
		return nil, filetype.Refuse(cmp.Or(verdict.Instead, filetype.Describe(s)))
	}
	return f, nil
}

// declaredEncoding asks only the format that head seems to be in, since a
// document may quote another format's declaration.
func (c candidates) declaredEncoding(head []byte) string {
	s := format.Sample{Text: head}
	if f, _ := c.best(s); f != nil {
		return f.DeclaredEncoding(s)
	}
	return ""
}

// companions are the extensions of files that come with documents in an archive,
// and may begin like one.
var companions = []string{"html", "htm", "dtd", "md"}

// rank returns the place in the table of the format that a member of an archive is
// named after, or else begins as. It returns -1 if there is none.
func (c candidates) rank(name string, head func() []byte) int {
	name = strings.ToLower(path.Base(name))
	extension := strings.TrimPrefix(path.Ext(name), ".")
	if strings.HasPrefix(name, "._") || slices.Contains(companions, extension) { // "._" is macOS's file of attributes
		return -1
	}
	if i := slices.IndexFunc(c, func(f format.Format) bool { return f.Terms().Extension == extension }); i >= 0 {
		return i
	}
	decoder := charset.NewDecoder(bytes.NewReader(head()), charset.Options{Declared: c.declaredEncoding})
	text, _ := io.ReadAll(decoder) // from memory, so it cannot fail
	return slices.IndexFunc(c, func(f format.Format) bool {
		return len(text) > 0 && f.Sniff(format.Sample{Text: text}).Match == format.Likely
	})
}
