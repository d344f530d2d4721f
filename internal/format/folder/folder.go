// Package folder is the format of a document that holds many files. It draws, names
// and writes the folders and files, and leaves what is in a file to that file's format.
//
// Package format has its labels, and package folderread makes its events.
package folder

import (
	"fmt"
	"slices"
	"strings"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
)

// A Format is the [format.Showing] of folders whose files are in certain formats.
type Format struct {
	formats []format.Showing
	files   []file // one for each of those
	terms   format.Terms
}

// A file is what is known of the files in one format.
type file struct{ label, title, prefix string }

// New returns the format of folders whose files are in some formats.
func New(formats []format.Format) *Format {
	f := &Format{terms: joinTerms(formats)}
	for _, member := range formats {
		terms := member.Terms()
		f.formats = append(f.formats, member)
		f.files = append(f.files, file{format.FileLabel + member.Name(), terms.Title + " file", terms.LabelPrefix})
	}
	return f
}

// Of returns the format of a folder. Those of its files must be among the known ones.
func Of(doc *blob.Document, known []format.Format) (*Format, error) {
	var names []string
	for label := range tree.Label(doc.Labels()) {
		if name, ok := strings.CutPrefix(doc.Name(label).Text, format.FileLabel); ok && name != "" {
			if !slices.ContainsFunc(known, func(f format.Format) bool { return f.Name() == name }) {
				return nil, fmt.Errorf("%w: it holds files of the format %+q, which this program does not know", blob.ErrVersion, name)
			}
			names = append(names, name)
		}
	}
	if len(names) == 0 {
		return New(known), nil
	}
	return New(slices.DeleteFunc(slices.Clone(known), func(f format.Format) bool { return !slices.Contains(names, f.Name()) })), nil
}

// Name returns [format.FolderFormat].
func (*Format) Name() string { return format.FolderFormat }

// Formats returns the formats of the files.
func (f *Format) Formats() []format.Showing { return f.formats }

// Terms are those of the files' format or, if they have several, of them all.
func (f *Format) Terms() format.Terms { return f.terms }

func joinTerms(formats []format.Format) format.Terms {
	all := formats[0].Terms()
	for _, f := range formats[1:] {
		t := f.Terms()
		all.Title, all.Language = all.Title+" or "+t.Title, all.Language+" or "+t.Language
		all.QueryPattern, all.RowMarks = all.QueryPattern+"|"+t.QueryPattern, slices.Concat(all.RowMarks, t.RowMarks)
		all.Extension, all.MediaType, all.Notations = "txt", "text/plain", nil
	}
	all.ExamplePath = "a." + formats[0].Terms().Extension + ":" + all.ExamplePath
	all.QueryPattern += "|" + looksLikePlace
	all.RootPath, all.PathPrefix, all.Folder = "./", "", true
	return all
}

var ownLabels = map[string]format.Label{
	format.RootLabel:   {Role: format.Root, Title: format.RootLabel},
	format.FolderLabel: {Role: format.Folder, Title: "folder"},
	format.FileLabel:   {Role: format.File, Title: "unread file"},
	format.NameLabel:   {Role: format.Attribute, Title: "(name)"},
	format.CauseLabel:  {Role: format.Attribute, Title: "(cause)"},
	format.FaultLabel:  {Role: format.Fault, Title: "(fault)"},
}

// Classify asks the format whose prefix is the longest that a label has.
func (f *Format) Classify(name event.Name) format.Label {
	if format.IsFolderLabel(name) || name.Text == format.RootLabel {
		return f.classifyOwn(name)
	}
	owner := 0
	for i, file := range f.files {
		if len(file.prefix) > len(f.files[owner].prefix) && strings.HasPrefix(name.Text, file.prefix) {
			owner = i
		}
	}
	label := f.formats[owner].Classify(name)
	label.Origin = format.Origin(owner + 1)
	return label
}

func (f *Format) classifyOwn(name event.Name) format.Label {
	for i, file := range f.files {
		if name.Text == file.label && !name.Valued {
			return format.Label{Role: format.File, Origin: format.Origin(i + 1), Title: file.title}
		}
	}
	if label, ok := ownLabels[name.Text]; ok && label.Role.HasValue() == name.Valued {
		return label
	}
	// Only another program could have written any other.
	if name.Valued {
		return ownLabels[format.FaultLabel]
	}
	return ownLabels[format.FolderLabel]
}

// owner returns the format that a label comes from, or nil if it is the folder's own.
func (f *Format) owner(role format.Role, origin format.Origin) format.Showing {
	if origin == 0 || role == format.File {
		return nil
	}
	return f.formats[origin-1]
}

func (f *Format) ownerOf(doc format.Document, v tree.Node) format.Showing {
	label := doc.LabelOf(v)
	return f.owner(label.Role, label.Origin)
}
