package format

import (
	"io"
	"strings"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
)

// WriteValue writes a node's whole string value, which may be of any length. That
// is a leaf's own value, and all the text and layout in an element. Any other
// container has no text of its own, and is written on one line in its format.
func (d Document) WriteValue(w io.Writer, node int) (err error) {
	defer tree.Recover(&err)
	v, err := d.Select(node)
	if err != nil {
		return err
	}
	switch role := d.LabelOf(v).Role; {
	case role == Root, role.IsEntry():
		return d.writeRootValue(w, v)
	case role == Member:
		return d.WriteValue(w, node+2)
	case role != Element && !role.HasValue():
		return d.Format.Write(w, d, node, WriteOptions{Compact: true})
	}
	return d.Walk(node, func(item *blob.Item) (err error) {
		isValue := item.Op == event.Leaf || item.Op == event.More
		if item.Op == event.Space || isValue && (item.Node == node || d.Label(item.Label).Role == Text) {
			_, err = w.Write(item.Text)
		}
		return err
	})
}

// writeRootValue leaves out the names, the remarks and the layout around the data of files.
func (d Document) writeRootValue(w io.Writer, root tree.Node) error {
	for child := range d.Tree().Children(root) {
		if role := d.LabelOf(child).Role; role == Attribute || role.HasValue() && !role.IsData() {
			continue
		}
		if err := d.WriteValue(w, d.Tree().Preorder(child)); err != nil {
			return err
		}
	}
	return nil
}

// Bind makes an expression ready to be evaluated at many nodes. Poll is as in [Env].
func (d Document) Bind(x Expr, poll func(reached int) error) Bound {
	if binder, ok := x.(Binder); ok {
		return binder.Bind(Env{Doc: d.Blob(), Poll: poll})
	}
	return unbound{d, x, poll}
}

// unbound is the [Bound] of an expression that has nothing to make ready.
type unbound struct {
	doc  Document
	expr Expr
	poll func(reached int) error
}

func (u unbound) at(node int) Env { return Env{Doc: u.doc.Blob(), Node: node, Poll: u.poll} }

func (u unbound) Values(node int, each func(string) error) error {
	if u.expr.Gives() != Nodes {
		value, err := u.expr.Value(u.at(node))
		if err != nil {
			return err
		}
		return each(value)
	}
	return u.expr.Select(u.at(node), func(hit int) error {
		var value strings.Builder
		if err := u.doc.WriteValue(&value, hit); err != nil {
			return err
		}
		return each(value.String())
	})
}

func (u unbound) Holds(node int) (bool, error) {
	if u.expr.Gives() == Nodes {
		count, err := u.expr.Count(u.at(node))
		return count > 0, err
	}
	value, err := u.expr.Value(u.at(node))
	return value != "" && value != "false", err
}
