// Package json is the JSON format: how it is read, drawn, queried and written.
package json

import (
	"bytes"
	"io"
	"slices"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/json/jsonpath"
	"github.com/copse/copse/internal/format/json/label"
	"github.com/copse/copse/internal/format/json/tokenizer"
)

// Format is the [format.Format] of JSON, and of files that hold several values of it.
type Format struct{}

// Name returns "json".
func (Format) Name() string { return "json" }

// The notations of a path other than JSONPath.
const (
	jq      = "jq"
	pointer = "JSON Pointer"
)

// looksLikePath matches the starts of an expression that words seldom have. A path
// of jq needs a second step, since ".com" is as likely to be text.
const looksLikePath = `^(\$([.\[]|$)|@[.\[]|\.["\[]|\.[A-Za-z_]\w*(\[|\.[A-Za-z_"\[])|(count|length|value)\([$@])`

// Terms implements [format.Showing].
func (Format) Terms() format.Terms {
	return format.Terms{
		Title: "JSON", Extension: "json", MediaType: "application/json",
		Language: "JSONPath", ExamplePath: "$.items[3].name", QueryPattern: looksLikePath,
		Notations: notations, RowMarks: []string{": ", `"`}, RootPath: "$", PathPrefix: "$", LabelPrefix: "/",
	}
}

var notations = []string{jq, pointer}

// Sniff takes text that begins with a value. It also takes a log in which most
// lines are records, and one with fewer is possible.
func (Format) Sniff(s format.Sample) format.Verdict {
	text := bytes.TrimLeft(s.Text, " \t\r\n")
	if len(text) == 0 || text[0] == '<' {
		return format.Verdict{}
	}
	if beginsPlainly(text) || beginsWithValue(text, s.Whole) {
		return format.Verdict{Match: format.Likely}
	}
	lines, records := 0, 0
	for line := range bytes.Lines(text) {
		if lines++; line[0] == '{' && tokenizer.IsRecord(line) {
			records++
		}
	}
	switch {
	case records == 0 || s.IsBinary():
		return format.Verdict{}
	case 2*records > lines:
		return format.Verdict{Match: format.Likely}
	}
	return format.Verdict{Match: format.Possible}
}

// beginsPlainly knows most JSON from two characters.
func beginsPlainly(text []byte) bool {
	rest := bytes.TrimLeft(text[1:], " \t\r\n")
	return len(rest) > 0 && (text[0] == '{' && rest[0] == '"' || text[0] == '[' && (rest[0] == '"' || rest[0] == '{'))
}

// beginsWithValue tells JSON from other text that starts with a bracket, a quote or a number.
func beginsWithValue(text []byte, whole bool) bool {
	if whole {
		text = append(slices.Clip(text), '\n') // so that a last word is not taken to be cut short
	}
	const convincing = 3 // values before a fault
	switch p := tokenizer.Try(text); {
	case !p.Bracketed:
		return p.Values > 0 && !p.Broken && !p.Warnings
	case p.Broken:
		return p.Values >= convincing
	}
	return true
}

// DeclaredEncoding returns "", since JSON has no way to name one.
func (Format) DeclaredEncoding(format.Sample) string { return "" }

// NewReader returns a tokenizer of src.
func (Format) NewReader(src format.Source, o format.ReadOptions) event.Reader {
	return tokenizer.New(src, o)
}

// NewResumer implements [format.Resumable].
func (Format) NewResumer(text io.ReaderAt, o format.ReadOptions) format.Resumer {
	return tokenizer.NewResumer(text, o)
}

// Classify implements [format.Showing].
func (Format) Classify(name event.Name) format.Label {
	l := label.Parse(name)
	return format.Label{Role: l.Type.Role(), Name: l.Key, Title: l.Title()}
}

// Compile compiles an expression of JSONPath, or a path of jq.
func (f Format) Compile(expr string) (format.Expr, error) { return jsonpath.Compile(expr, f) }

// Complete implements [format.Completer].
func (Format) Complete(doc format.Document, before string, limit int) (start int, words []string) {
	return jsonpath.Complete(doc.Blob(), before, limit)
}

// AppendStep appends a segment of JSONPath.
func (Format) AppendStep(dst []byte, doc format.Document, v tree.Node) []byte {
	return jsonpath.AppendStep(dst, doc.Blob(), v)
}

// PathIn implements [format.Notator].
func (Format) PathIn(notation string, doc format.Document, v tree.Node) string {
	if notation == jq {
		return jsonpath.JQ(doc.Blob(), v)
	}
	return jsonpath.Pointer(doc.Blob(), v)
}
