package folder

import (
	"fmt"
	"io"
	"strings"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
)

// Write writes a file, or a part of one, in that file's format. A folder is written as
// head(1) does several files: each under a line with its name.
func (f *Format) Write(w io.Writer, doc format.Document, node int, o format.WriteOptions) (err error) {
	defer tree.Recover(&err)
	v, err := doc.Select(node)
	if err != nil {
		return err
	}
	t := doc.Tree()
	switch label := doc.LabelOf(v); {
	case label.Role == format.File:
		return writeFile(w, doc, v, o)
	case label.Origin > 0:
		return doc.FormatOf(label.Origin).Write(w, doc, node, o)
	case label.Role.HasValue():
		return doc.WriteValue(w, node)
	}
	out, files := &lineWriter{Writer: w}, format.NewFiles(doc.Blob())
	for file := range files.In(t.Preorder(v)) {
		if file.Format == "" {
			continue
		}
		if out.inLine {
			fmt.Fprintln(out)
		}
		if _, err := io.WriteString(out, heading(files.Path(file.From))); err != nil {
			return err
		}
		if err := writeFile(out, doc, file.Root, o); err != nil {
			return err
		}
	}
	return nil
}

// heading returns the line that comes before a file's text. No name can break it in two.
func heading(path string) string {
	return "==> " + strings.NewReplacer("\n", `\n`, "\r", `\r`).Replace(path) + " <==\n"
}

func writeFile(w io.Writer, doc format.Document, file tree.Node, o format.WriteOptions) error {
	t, origin := doc.Tree(), doc.LabelOf(file).Origin
	if last, ok := t.LastChild(file); ok && o.Warn != nil && (origin == 0 || doc.LabelOf(last).Role == format.Fault) {
		cause, err := doc.ReadValue(nil, t.Preorder(last), 0, -1)
		if err != nil {
			return err
		}
		o.Warn(fmt.Sprintf("%s is not whole: %s", format.Excerpt(doc.NameOf(file)), cause))
	}
	if origin == 0 {
		return nil
	}
	return doc.FormatOf(origin).Write(w, doc, t.Preorder(file), o)
}

// A lineWriter knows whether its last line lacks an end.
type lineWriter struct {
	io.Writer
	inLine bool
}

func (w *lineWriter) Write(p []byte) (int, error) {
	if len(p) > 0 {
		w.inLine = p[len(p)-1] != '\n'
	}
	return w.Writer.Write(p)
}
