// Package goast writes the syntax trees of Go source code as one XML document.
// It is a large, irregular, real tree that anyone who has Go can make.
package goast

import (
	"bufio"
	"encoding/xml"
	"go/ast"
	"go/parser"
	"go/token"
	"io"
	"io/fs"
	"path"
	"reflect"
	"slices"
	"strings"
)

// Write writes a Package element for each folder in or below dirs that has Go
// files. Inside is an element for each go/ast node, with names and literals as
// text. Commands, vendored code and tests are left out.
func Write(w io.Writer, source fs.FS, dirs ...string) error {
	p := printer{bufio.NewWriter(w), source}
	p.WriteString("<go>\n")
	for _, dir := range dirs {
		if err := fs.WalkDir(source, dir, p.visit); err != nil {
			return err
		}
	}
	p.WriteString("</go>\n")
	return p.Flush()
}

// A printer leaves write errors to its bufio.Writer, which keeps the first for Flush.
type printer struct {
	*bufio.Writer
	source fs.FS
}

func (p printer) visit(name string, entry fs.DirEntry, err error) error {
	switch {
	case err != nil || !entry.IsDir():
		return err
	case name == "cmd" || entry.Name() == "vendor" || entry.Name() == "testdata":
		return fs.SkipDir
	}
	return p.folder(name)
}

func (p printer) folder(dir string) error {
	files, err := fs.Glob(p.source, path.Join(dir, "*.go"))
	files = slices.DeleteFunc(files, func(name string) bool { return strings.HasSuffix(name, "_test.go") })
	if err != nil || len(files) == 0 {
		return err
	}
	p.open("Package", "path", dir)
	for _, name := range files {
		if err := p.file(name); err != nil {
			return err
		}
	}
	p.WriteString("</Package>\n")
	return nil
}

func (p printer) file(name string) error {
	text, err := fs.ReadFile(p.source, name)
	if err != nil {
		return err
	}
	file, err := parser.ParseFile(token.NewFileSet(), name, text, parser.SkipObjectResolution)
	if err != nil {
		return err
	}
	p.open("File", "name", path.Base(name))
	p.node(file.Name)
	for _, declaration := range file.Decls {
		p.node(declaration)
	}
	p.WriteString("</File>\n")
	return nil
}

func (p printer) node(root ast.Node) {
	var open []string
	ast.Inspect(root, func(n ast.Node) bool {
		if n == nil {
			p.WriteString("</" + open[len(open)-1] + ">")
			open = open[:len(open)-1]
			return false
		}
		name := reflect.TypeOf(n).Elem().Name()
		open = append(open, name)
		p.WriteString("<" + name + ">")
		switch n := n.(type) {
		case *ast.Ident:
			p.text(n.Name)
		case *ast.BasicLit:
			p.text(n.Value)
		}
		return true
	})
}

func (p printer) open(element, attribute, value string) {
	p.WriteString("<" + element + " " + attribute + `="`)
	p.text(value)
	p.WriteString(`">`)
}

func (p printer) text(s string) { _ = xml.EscapeText(p, []byte(s)) }
