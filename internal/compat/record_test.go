package compat

import (
	"bytes"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/exp/apidiff"
	"golang.org/x/tools/go/types/typeutil"
	"golang.org/x/tools/txtar"
)

// madeUpName matches what the compiler calls an unnamed result, if its function ranges over an iterator.
var madeUpName = regexp.MustCompile(`#rv\d+ `)

// writeRecord returns an archive with a file of declarations for each package.
func writeRecord(module *apidiff.Module) []byte {
	archive := txtar.Archive{Comment: []byte("The exported API of a release. Never edit it: see doc.go.\n")}
	for _, p := range module.Packages {
		w := declarationWriter{pkg: p, imports: map[string]bool{}}
		for _, name := range p.Scope().Names() {
			if token.IsExported(name) {
				w.declare(p.Scope().Lookup(name))
			}
		}
		source := fmt.Appendf(nil, "package %s\n", p.Name())
		for _, path := range slices.Sorted(maps.Keys(w.imports)) {
			source = fmt.Appendf(source, "import %q\n", path)
		}
		source = append(source, madeUpName.ReplaceAll(w.Bytes(), nil)...)
		archive.Files = append(archive.Files, txtar.File{Name: p.Path(), Data: source})
	}
	return txtar.Format(&archive)
}

type declarationWriter struct {
	bytes.Buffer
	pkg     *types.Package
	imports map[string]bool
}

func (w *declarationWriter) qualify(other *types.Package) string {
	if other == w.pkg {
		return ""
	}
	w.imports[other.Path()] = true
	return other.Name()
}

func (w *declarationWriter) declare(object types.Object) {
	// Describing a type notes its imports, so a struct's unexported fields must never be described.
	describe := func() string { return types.ObjectString(object, w.qualify) }
	switch object := object.(type) {
	case *types.Const:
		declaration, _, _ := strings.Cut(describe(), " untyped ")
		fmt.Fprintf(w, "%s = %s\n", declaration, object.Val().ExactString())
	case *types.TypeName:
		if fields, ok := object.Type().Underlying().(*types.Struct); ok && !object.IsAlias() {
			fmt.Fprintf(w, "type %s %s\n", object.Name(), w.exportedFields(fields))
		} else {
			fmt.Fprintln(w, describe())
		}
		if !object.IsAlias() && !types.IsInterface(object.Type()) {
			w.declareMethods(object)
		}
	case *types.Func:
		fmt.Fprintln(w, describe(), "{}") // a generic function must have a body
	default:
		fmt.Fprintln(w, describe())
	}
}

// exportedFields keeps all that the other fields tell a user: whether == is allowed.
func (w *declarationWriter) exportedFields(s *types.Struct) string {
	var lines string
	for field := range s.Fields() {
		switch {
		case !field.Exported():
		case field.Embedded():
			lines += fmt.Sprintf("\t%s\n", types.TypeString(field.Type(), w.qualify))
		default:
			lines += fmt.Sprintf("\t%s %s\n", field.Name(), types.TypeString(field.Type(), w.qualify))
		}
	}
	if !types.Comparable(s) {
		lines += "\t_ func() // not comparable\n"
	}
	return "struct {\n" + lines + "}"
}

func (w *declarationWriter) declareMethods(t *types.TypeName) {
	for _, method := range typeutil.IntuitiveMethodSet(t.Type(), nil) {
		if method.Obj().Exported() {
			fmt.Fprintf(w, "func (%s) %s", types.TypeString(method.Recv(), w.qualify), method.Obj().Name())
			types.WriteSignature(&w.Buffer, method.Type().(*types.Signature), w.qualify)
			w.WriteByte('\n')
		}
	}
}

// readRecord type-checks a record. Packages of other modules come from others.
func readRecord(record []byte, others types.Importer) (*apidiff.Module, error) {
	r := recordImporter{others: others, sources: map[string][]byte{}, checked: map[string]*types.Package{}}
	for _, file := range txtar.Parse(record).Files {
		r.sources[file.Name] = file.Data
	}
	module := &apidiff.Module{Path: modulePath}
	for path := range r.sources {
		p, err := r.Import(path)
		if err != nil {
			return nil, err
		}
		module.Packages = append(module.Packages, p)
	}
	return module, nil
}

type recordImporter struct {
	others  types.Importer
	sources map[string][]byte
	checked map[string]*types.Package
}

func (r recordImporter) Import(path string) (*types.Package, error) {
	if p, ok := r.checked[path]; ok {
		return p, nil
	}
	source, ok := r.sources[path]
	if !ok {
		return r.others.Import(path)
	}
	positions := token.NewFileSet()
	file, err := parser.ParseFile(positions, path, source, 0)
	if err != nil {
		return nil, err
	}
	config := types.Config{Importer: r, IgnoreFuncBodies: true}
	r.checked[path], err = config.Check(path, positions, []*ast.File{file}, nil)
	return r.checked[path], err
}
