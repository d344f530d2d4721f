package input

import (
	"bytes"
	"io"
	"strings"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/inplace"
	"github.com/copse/copse/internal/input/charset"
	"github.com/copse/copse/internal/input/filetype"
)

// Plain returns the text of a file that can be read in place: one that is plainly
// UTF-8, in a format that is [format.Resumable]. Any other file is for [Open],
// which also says what is wrong with it.
func Plain(file *io.SectionReader, o Options) (text inplace.Text, ok bool) {
	head := make([]byte, min(file.Size(), sampleSize+int64(len(byteOrderMark))))
	if n, _ := file.ReadAt(head, 0); n < len(head) || o.Member != "" || o.Encoding != "" || filetype.CheckMagic(head) != nil {
		return text, false
	}
	table := o.table()
	body := bytes.TrimPrefix(head, []byte(byteOrderMark))
	sample := format.Sample{Text: body[:min(len(body), sampleSize)], Whole: len(body) < sampleSize}
	f, verdict := table.best(sample)
	if _, resumable := f.(format.Resumable); !resumable || verdict.Match != format.Likely {
		return text, false
	}
	declared := f.DeclaredEncoding(sample)
	decoder := charset.NewDecoder(bytes.NewReader(head), charset.Options{Declared: table.declaredEncoding})
	if decoder.TranscodedFrom() != "" || declared != "" && !strings.EqualFold(declared, "UTF-8") {
		return text, false
	}
	return inplace.Text{File: file, Size: file.Size(), Start: int64(len(head) - len(body)), Format: f, Strict: o.Strict}, true
}

const byteOrderMark = "\uFEFF"
