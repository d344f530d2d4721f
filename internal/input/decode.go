package input

import (
	"bytes"
	"errors"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/input/charset"
	"github.com/copse/copse/internal/input/decoded"
	"github.com/copse/copse/internal/input/filetype"
)

// Decode returns the text of a file that is out of its compression. A member has a
// name, and is held to more: among many files, one that only holds a tag is no document.
func Decode(content io.Reader, member string, o Options) (decoded.Text, error) {
	f, src, err := decode(content, member, o)
	if err != nil {
		return decoded.Text{}, err
	}
	return decoded.Text{Format: f, Source: src}, nil
}

func decode(content io.Reader, member string, o Options) (format.Format, *source, error) {
	table := o.Table()
	decoder := charset.NewDecoder(content, charset.Options{Declared: table.DeclaredEncoding, Strict: o.Strict, Encoding: o.Encoding})
	sample, err := readSample(decoder)
	if err != nil {
		return nil, nil, err
	}
	f, match, err := table.Choose(sample)
	switch {
	case o.From != nil && (member == "" || !sample.IsBinary()):
		f, err = o.From, filetype.CheckText(sample)
	case member != "" && match == format.Possible && !strings.Contains(strings.ToLower(path.Base(member)), "."+f.Terms().Extension):
		err = filetype.Refuse("text that does not begin as " + f.Terms().Title + " does")
	}
	return f, &source{decoder, io.MultiReader(bytes.NewReader(sample.Text), decoder)}, err
}

// readSample reads the start of text. Damage after the first byte is left for the
// format's reader to meet again, and to warn of.
func readSample(text io.Reader) (format.Sample, error) {
	head, err := io.ReadAll(io.LimitReader(text, decoded.SampleSize))
	if _, damaged := errors.AsType[*format.DamageError](err); damaged && len(head) > 0 {
		err = nil
	}
	return format.Sample{Text: head, Whole: len(head) < decoded.SampleSize}, err
}

// A source is a decoder's text from its start, although a sample has been taken.
type source struct {
	*charset.Decoder
	text io.Reader
}

func (s *source) Read(p []byte) (int, error) { return s.text.Read(p) }

// companions are the extensions of files that come with documents in an archive,
// and may begin like one.
var companions = []string{"html", "htm", "dtd", "md"}

// ranking returns a function that gives the place in the table of the format that a
// member of a zip is named after, or else begins as. It gives -1 if there is none.
func ranking(table decoded.Table) func(name string, head func() []byte) int {
	return func(name string, head func() []byte) int {
		name = strings.ToLower(path.Base(name))
		extension := strings.TrimPrefix(path.Ext(name), ".")
		if strings.HasPrefix(name, "._") || slices.Contains(companions, extension) { // "._" is macOS's file of attributes
			return -1
		}
		if i := slices.IndexFunc(table, func(f format.Format) bool { return f.Terms().Extension == extension }); i >= 0 {
			return i
		}
		decoder := charset.NewDecoder(bytes.NewReader(head()), charset.Options{Declared: table.DeclaredEncoding})
		text, _ := io.ReadAll(decoder) // from memory, so it cannot fail
		return slices.IndexFunc(table, func(f format.Format) bool {
			return len(text) > 0 && f.Sniff(format.Sample{Text: text}).Match == format.Likely
		})
	}
}
