package xml

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format/xml/sigil"
)

// A subtree of more nodes than this is given every declaration in scope. Beside
// so much they are no clutter, and to sift them would take a second pass.
const maxSifted = 100_000

// A namespace is a declaration of one.
type namespace struct {
	attribute string // "xmlns" or "xmlns:prefix"
	uri       []byte
}

func (n namespace) prefix() string { return strings.TrimPrefix(n.attribute[len("xmlns"):], ":") }

// inheritedNamespaces returns the declarations of an element's ancestors that
// it needs in order to stand alone.
func inheritedNamespaces(doc *blob.Document, node int) (inherited []namespace, err error) {
	t := doc.Tree()
	if node <= 0 || node >= t.Len() {
		return nil, nil
	}
	defer tree.Recover(&err)
	v := t.Select(node)
	if doc.Name(t.Label(v)).Valued {
		return nil, nil
	}
	seen := map[string]bool{}
	for u, ok := v, true; ok; u, ok = t.Parent(u) {
		for child := range t.Children(u) {
			name, isAttribute := strings.CutPrefix(doc.Name(t.Label(child)).Text, sigil.Attribute)
			if !isAttribute {
				break // attributes come first
			}
			if name != "xmlns" && !strings.HasPrefix(name, "xmlns:") || seen[name] {
				continue
			}
			if seen[name] = true; u == v {
				continue
			}
			uri, err := doc.ReadValue(nil, t.Preorder(child), 0, -1)
			if err != nil {
				return nil, err
			}
			if len(uri) > 0 { // an empty one only undoes those further out
				inherited = append(inherited, namespace{name, uri})
			}
		}
	}
	if t.SubtreeSize(v) > maxSifted {
		return inherited, nil
	}
	return sift(doc, node, inherited)
}

var errSifted = errors.New("sifted")

// sift drops the declarations whose prefix the subtree never mentions. Values
// count as well as names, for the likes of xsi:type="a:b" and
// exclude-result-prefixes="a". The default namespace always stays.
func sift(doc *blob.Document, node int, all []namespace) ([]namespace, error) {
	unused := map[string]bool{}
	for _, n := range all {
		if n.prefix() != "" {
			unused[n.prefix()] = true
		}
	}
	err := doc.Walk(node, func(item *blob.Item) error {
		if item.Partial { // a word may be cut in two
			clear(unused)
		}
		if len(unused) == 0 {
			return errSifted
		}
		if item.Op != event.Open && item.Op != event.Leaf {
			return nil
		}
		if prefix, _, ok := strings.Cut(doc.Name(item.Label).Text, ":"); ok {
			delete(unused, strings.TrimPrefix(prefix, sigil.Attribute))
		}
		for word := range bytes.FieldsFuncSeq(item.Text, endsPrefix) {
			delete(unused, string(word))
		}
		return nil
	})
	if err != nil && !errors.Is(err, errSifted) {
		return nil, err
	}
	return slices.DeleteFunc(all, func(n namespace) bool { return unused[n.prefix()] }), nil
}

func endsPrefix(c rune) bool {
	if c >= utf8.RuneSelf {
		return unicode.IsSpace(c)
	}
	return !unicode.IsLetter(c) && !unicode.IsDigit(c) && c != '-' && c != '_' && c != '.'
}
