// Package formats is the one table of the file formats that Copse reads.
package formats

import (
	"fmt"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/folder"
	"github.com/copse/copse/internal/format/json"
	"github.com/copse/copse/internal/format/xml"
)

// All lists the formats. Only tests change it.
var All = []format.Format{xml.Format{}, json.Format{}}

// Named returns the format that has a name, if there is one.
func Named(name string) (format.Format, bool) {
	for _, f := range All {
		if f.Name() == name {
			return f, true
		}
	}
	return nil, false
}

// Of joins a blob to the format that it was read from.
func Of(doc *blob.Document) (format.Document, error) {
	if doc.Format() == format.FolderFormat {
		f, err := folder.Of(doc, All)
		return format.Document{Document: doc, Format: f}, err
	}
	f, ok := Named(doc.Format())
	if !ok {
		return format.Document{}, fmt.Errorf("%w: it holds a document of the format %+q, which this program does not know",
			blob.ErrVersion, doc.Format())
	}
	return format.Document{Document: doc, Format: f}, nil
}
