package tokenizer

import "github.com/copse/copse/core/event"

// The kinds of warning that only JSON gets. Blobs keep these words, so they never change.
const (
	badEscape      = "bad-escape"
	badLine        = "bad-line"
	badNumber      = "bad-number"
	badPunctuation = "bad-punctuation"
	bareKey        = "bare-key"
	bareText       = "bare-text"
	codeFence      = "code-fence"
	comment        = "comment"
	duplicateKey   = "duplicate-key"
	loneSurrogate  = "lone-surrogate"
	pythonWord     = "python-word"
	rawControl     = "raw-control"
	singleQuotes   = "single-quotes"
	trailingComma  = "trailing-comma"
)

// Report returns the warnings about the text read so far.
func (r *Reader) Report() event.Report {
	report := r.log.Report()
	for i, w := range report.Warnings {
		report.Warnings[i].Node = min(w.Node, r.nodes-1) // a line's nodes were taken back, or never came
	}
	return report
}

// locate places a message at the next character, and at the node that begins next.
func (r *Reader) locate() (line, column, node int) {
	line, column = r.in.locate()
	if r.leaf.end != 0 {
		return line, column, r.nodes - 1
	}
	return line, column, r.nodes
}
