package main

import (
	"bytes"
	"fmt"
	"go/constant"
	"go/types"
	"maps"
	"reflect"
	"slices"
	"strings"
)

// A translator spells in TypeScript what encoding/json makes of Go's types. An
// exported type becomes a member of a namespace that is named for its package.
//
// A slice becomes an array, although a nil one is sent as null. So a handler
// sends none that is nil, or else tags it omitempty.
type translator struct {
	declared map[string]map[string]string // by package and name
	sending  bool                         // the type is on its way to the page
	err      error
}

func (t *translator) call(c call) string {
	t.sending = true
	text := fmt.Sprintf("    result: %s;\n", t.spell(c.result))
	if c.emits != nil {
		text += fmt.Sprintf("    emits: %s;\n", t.spell(c.emits))
	}
	t.sending = false
	return fmt.Sprintf("    params: %s;\n", t.spell(c.params)) + text
}

func (t *translator) spell(typ types.Type) string {
	switch typ := types.Unalias(typ).(type) {
	case *types.Named:
		return t.named(typ)
	case *types.Pointer:
		return "(" + t.spell(typ.Elem()) + " | null)"
	case *types.Slice:
		if types.Identical(typ.Elem(), types.Typ[types.Byte]) {
			return "string" // in Base64
		}
		return t.spell(typ.Elem()) + "[]"
	case *types.Array:
		return "[" + strings.Join(slices.Repeat([]string{t.spell(typ.Elem())}, int(typ.Len())), ", ") + "]"
	case *types.Map:
		return "Record<string, " + t.spell(typ.Elem()) + ">"
	case *types.Struct:
		if typ.NumFields() == 0 {
			return "Record<string, never>"
		}
		return "{ " + strings.Join(t.fields(typ), "; ") + " }"
	case *types.Basic:
		for kind, name := range map[types.BasicInfo]string{types.IsBoolean: "boolean", types.IsNumeric: "number", types.IsString: "string"} {
			if typ.Info()&kind != 0 {
				return name
			}
		}
	}
	t.err = fmt.Errorf("the type %v cannot cross to the page", typ)
	return "never"
}

func (t *translator) named(typ *types.Named) string {
	pkg, name := typ.Obj().Pkg().Name(), typ.Obj().Name()
	if pkg == "bridge" && name == "Blob" {
		return "Blob" // the worker puts one in the other's place
	}
	for _, method := range []string{"MarshalJSON", "MarshalText"} {
		if own, _, _ := types.LookupFieldOrMethod(typ, true, nil, method); own != nil {
			t.err = fmt.Errorf("the type %v has a %s of its own, so its form is not known", typ, method)
		}
	}
	if !typ.Obj().Exported() {
		return t.spell(typ.Underlying())
	}
	if t.declared[pkg] == nil {
		t.declared[pkg] = map[string]string{}
	}
	if _, met := t.declared[pkg][name]; !met {
		t.declared[pkg][name] = "" // for a type that holds itself
		if words := wordsOf(typ); len(words) > 0 {
			t.declared[pkg][name] = strings.Join(words, " | ")
		} else {
			t.declared[pkg][name] = t.spell(typ.Underlying())
		}
	}
	return pkg + "." + name
}

// wordsOf returns, quoted, the string constants that a type's package declares of it.
func wordsOf(typ *types.Named) (words []string) {
	scope := typ.Obj().Pkg().Scope()
	for _, name := range scope.Names() {
		if c, ok := scope.Lookup(name).(*types.Const); ok && types.Identical(c.Type(), typ) && c.Val().Kind() == constant.String {
			words = append(words, "'"+constant.StringVal(c.Val())+"'")
		}
	}
	return words
}

func (t *translator) fields(s *types.Struct) (fields []string) {
	for i := range s.NumFields() {
		field, typ := s.Field(i), s.Field(i).Type()
		name, options, _ := strings.Cut(reflect.StructTag(s.Tag(i)).Get("json"), ",")
		if embedded, ok := typ.Underlying().(*types.Struct); ok && field.Embedded() && name == "" {
			fields = append(fields, t.fields(embedded)...)
			continue
		}
		switch {
		case name == "-" || !field.Exported():
			continue
		case name == "" && t.sending:
			name = field.Name()
		case name == "" && field.Name() == strings.ToUpper(field.Name()): // Decoding ignores case.
			name = strings.ToLower(field.Name())
		case name == "":
			name = strings.ToLower(field.Name()[:1]) + field.Name()[1:]
		}
		if strings.Contains(options, "string") {
			typ = types.Typ[types.String]
		}
		if strings.Contains(options, "omit") {
			name += "?"
			if pointer, ok := typ.(*types.Pointer); ok {
				typ = pointer.Elem()
			}
		}
		fields = append(fields, name+": "+t.spell(typ))
	}
	return fields
}

func (t *translator) writeDeclared(out *bytes.Buffer) {
	for _, pkg := range slices.Sorted(maps.Keys(t.declared)) {
		fmt.Fprintf(out, "\nexport namespace %s {\n", pkg)
		for _, name := range slices.Sorted(maps.Keys(t.declared[pkg])) {
			fmt.Fprintf(out, "  type %s = %s;\n", name, t.declared[pkg][name])
		}
		out.WriteString("}\n")
	}
}
