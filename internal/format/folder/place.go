package folder

// A place is a folder or a file, spelled by its names: articles/ or articles/a1.xml:
// A node's path is the place of its file, and then its path in that file.

import (
	"fmt"
	"sort"
	"strconv"
	"strings"
	"unicode"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
)

// looksLikePlace matches the name of a file before a path or a line.
const looksLikePlace = `^([^"'\[(:]|"[^"]*")*(\.\w+|"):([/$]|\d+(:\d+)?$|$)`

// reserved are the characters with which a name is quoted. With none of them before
// it, a colon that ends a place is no part of any expression.
const reserved = `"'[(:`

// AppendStep implements [format.Showing].
func (f *Format) AppendStep(dst []byte, doc format.Document, v tree.Node) []byte {
	t := doc.Tree()
	if owner := f.ownerOf(doc, v); owner != nil {
		if parent, _ := t.Parent(v); doc.LabelOf(parent).Role == format.File {
			dst = append(dst, owner.Terms().PathPrefix...)
		}
		return owner.AppendStep(dst, doc, v)
	}
	role := doc.LabelOf(v).Role
	if !role.IsEntry() {
		return dst
	}
	name := doc.NameOf(v)
	bare := name
	if t.Depth(v) == 1 && name != "/" {
		bare = strings.TrimPrefix(name, "/")
	}
	if bare == "" || strings.ContainsAny(bare, reserved+"/") || strings.ContainsFunc(bare, func(c rune) bool { return !unicode.IsPrint(c) }) {
		name = strconv.Quote(name)
	}
	if dst = append(dst, name...); role == format.Folder {
		return append(dst, '/')
	}
	return append(dst, ':')
}

// PathIn gives a node's path within its file, since the notations know no folders.
func (f *Format) PathIn(notation string, doc format.Document, v tree.Node) string {
	if notator, ok := doc.FormatOf(doc.LabelOf(v).Origin).(format.Notator); ok {
		return notator.PathIn(notation, doc, v)
	}
	return ""
}

// A place is the names that lead from the root.
type place []string

// cutPlace splits a place off the start of an expression, if it begins with one.
func cutPlace(expr string) (p place, rest string, ok bool) {
	for rest = expr; ; {
		name, after, ok := cutName(rest, len(rest) == len(expr))
		if !ok {
			return nil, expr, false
		}
		if name != "." {
			p = append(p, name)
		}
		switch rest = after[1:]; {
		case rest == "", after[0] == ':' && strings.IndexByte("/$. 0123456789", rest[0]) >= 0:
			return p, rest, true
		case after[0] == ':':
			return nil, expr, false
		}
	}
}

// cutName cuts text before the slash or colon that ends its first name. The first of
// a place may begin with a slash, as that of an absolute path does.
func cutName(text string, isFirst bool) (name, after string, ok bool) {
	if quoted, err := strconv.QuotedPrefix(text); err == nil && text[0] == '"' {
		name, _ = strconv.Unquote(quoted)
		after = text[len(quoted):]
	} else {
		bare := text
		if isFirst {
			bare = strings.TrimPrefix(text, "/")
		}
		end := strings.IndexAny(bare, reserved+"/")
		if end <= 0 {
			return "", "", false
		}
		after = bare[end:]
		name = text[:len(text)-len(after)]
	}
	return name, after, strings.IndexAny(after, "/:") == 0
}

// find returns the entries at a place. There may be several only of a folder, to
// which an archive can come back.
func (p place) find(doc format.Document) (nodes []int, err error) {
	defer tree.Recover(&err)
	if file, ok := p.bisect(doc); ok {
		return []int{file}, nil
	}
	t := doc.Tree()
	found := []tree.Node{t.Root()}
	for _, name := range p {
		var next []tree.Node
		for _, parent := range found {
			if doc.LabelOf(parent).Role != format.File {
				next = appendNamed(next, doc, parent, name)
			}
		}
		found = next
	}
	if len(found) == 0 {
		return nil, fmt.Errorf("there is no file or folder called %s", format.QueryExcerpt(strings.Join(p, "/"), 1))
	}
	for _, v := range found {
		nodes = append(nodes, t.Preorder(v))
	}
	return nodes, nil
}

func appendNamed(dst []tree.Node, doc format.Document, folder tree.Node, name string) []tree.Node {
	for child := range doc.Tree().Children(folder) {
		if doc.LabelOf(child).Role.IsEntry() && doc.NameOf(child) == name {
			dst = append(dst, child)
		}
	}
	return dst
}

// bisect finds a file if the names on its way are in order, as they mostly are. Each
// lies among the values round it, so to read them all is to read the whole document.
func (p place) bisect(doc format.Document) (file int, ok bool) {
	t := doc.Tree()
	v := t.Root()
	for _, name := range p {
		parent, skip := v, doc.Attributes(v)
		rank, found := sort.Find(t.Degree(parent)-skip, func(i int) int {
			child, _ := t.Child(parent, skip+i)
			return strings.Compare(name, doc.NameOf(child))
		})
		if !found || doc.LabelOf(parent).Role == format.File {
			return 0, false
		}
		v, _ = t.Child(parent, skip+rank)
	}
	return t.Preorder(v), doc.LabelOf(v).Role == format.File
}
