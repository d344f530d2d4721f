package format

import (
	"iter"
	"strings"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
)

// FolderFormat names the format of a document that holds many files.
const FolderFormat = "folder"

// The labels that such a document has besides those of its files. Blobs keep them, so
// they never change. Folders and files are its entries, and each has its name as its
// first child. A file stands in for the root that it would have alone.
const (
	RootLabel   = "#document"
	FolderLabel = "<folder"
	FileLabel   = "<file:" // and then the name of its format, unless it could not be read
	NameLabel   = "<name"
	CauseLabel  = "<cause" // why a file could not be read
	FaultLabel  = "<fault" // why only some of a file could; its last child
)

// IsFolderLabel reports whether a label is one of those, and not the root's.
func IsFolderLabel(label event.Name) bool { return strings.HasPrefix(label.Text, "<") }

func isEntry(label event.Name) bool { return !label.Valued && IsFolderLabel(label) }

// An Entry is a folder or a file.
type Entry struct {
	Root     tree.Node
	From, To int // its nodes
	IsFile   bool
	Format   string // the name of a file's, if it could be read

	path string // once it has been read
}

func (e *Entry) holds(node int) bool { return e.From <= node && node < e.To }

// Files finds the files of a document. To it, a document that is no folder is one
// file, which has no name. Neighbouring nodes cost least.
//
// Its methods may panic with a [*tree.Fault], as the tree's own do.
type Files struct {
	Many bool // the document is a folder

	doc  *blob.Document
	open []Entry // those round the last node that was asked about, from the root
}

// NewFiles returns the files of a document.
func NewFiles(doc *blob.Document) *Files {
	root := Entry{Root: doc.Tree().Root(), To: doc.Tree().Len(), IsFile: doc.Format() != FolderFormat}
	if root.IsFile {
		root.Format = doc.Format()
	}
	return &Files{Many: !root.IsFile, doc: doc, open: []Entry{root}}
}

// Of returns the innermost entry that holds a node, or is it. The root counts as a folder.
func (f *Files) Of(node int) Entry {
	for n := len(f.open) - 1; n > 0 && !f.open[n].holds(node); n-- {
		f.open = f.open[:n]
	}
	if last := f.last(); !last.IsFile && last.From != node {
		f.descend(f.doc.Tree().Select(node))
	}
	return *f.last()
}

func (f *Files) last() *Entry { return &f.open[len(f.open)-1] }

// descend opens the entries on the way to v.
func (f *Files) descend(v tree.Node) {
	t := f.doc.Tree()
	for up := t.Depth(v) - len(f.open); up >= 0 && !f.last().IsFile; up-- {
		u, _ := t.LevelAncestor(v, up)
		label := f.doc.Name(t.Label(u))
		if !isEntry(label) {
			return
		}
		e := Entry{Root: u, From: t.Preorder(u)}
		e.To = e.From + t.SubtreeSize(u)
		if name, ok := strings.CutPrefix(label.Text, FileLabel); ok {
			e.IsFile, e.Format = true, name
		}
		f.open = append(f.open, e)
	}
}

// In yields the file that holds a node or, if that is a folder, all the files in it.
func (f *Files) In(node int) iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		top := f.Of(node)
		for next := top.From; next < top.To; {
			e := f.Of(next)
			if next++; e.IsFile {
				if !yield(e) {
					return
				}
				next = e.To
			}
		}
	}
}

// At yields those of the files [Files.In] a node that have a format. A path that is
// given the node starts there.
func (f *Files) At(node int, formatName string) iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		f.In(node)(func(e Entry) bool { return e.Format != formatName || yield(e) })
	}
}

// Path returns the names that lead to the entry of a node, with slashes between them.
func (f *Files) Path(node int) string {
	f.Of(node)
	for i := 1; i < len(f.open); i++ {
		if e := &f.open[i]; e.path == "" {
			e.path = EntryName(f.doc, e.From)
			if i > 1 {
				e.path = f.open[i-1].path + "/" + e.path
			}
		}
	}
	return f.last().path
}

// EntryName returns the name of the folder or file at a node. It may panic with a [*tree.Fault].
func EntryName(doc *blob.Document, node int) string {
	name, err := doc.ReadValue(nil, node+1, 0, -1)
	if err != nil {
		panic(&tree.Fault{Err: err})
	}
	return string(name)
}

// WalkAlone is [blob.Document.Walk], but gives a file as it would be if it were a
// document of its own: under a root of depth 0, and without its name.
func WalkAlone(doc *blob.Document, node int, visit func(*blob.Item) error) error {
	if doc.Format() != FolderFormat {
		return doc.Walk(node, visit)
	}
	root, _ := doc.Lookup(RootLabel)
	top, alone := 0, blob.Item{}
	return doc.Walk(node, func(item *blob.Item) error {
		alone = *item
		if (item.Op == event.Open || item.Op == event.Leaf) && IsFolderLabel(doc.Name(item.Label)) {
			if item.Op == event.Leaf {
				return nil
			}
			if item.Node == node {
				alone.Label, top = root, item.Depth
			}
		}
		if item.Op != event.Space {
			alone.Depth -= top
		}
		return visit(&alone)
	})
}
