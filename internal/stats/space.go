package stats

import (
	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/replay"
)

// Space tells where the bytes of a blob go.
type Space struct {
	StructureBytes int64  `json:"structure_bytes"` // all of the blob but its values
	IndexBytes     int64  `json:"index_bytes"`     // not in the blob: rebuilt in memory when it is opened
	BlobBytes      int64  `json:"blob_bytes"`
	Parts          []Part `json:"parts"` // their Bytes add up to BlobBytes
}

// A Part is one of the things that take space.
type Part struct {
	Name       string `json:"name"`
	Bytes      int64  `json:"bytes"`
	IndexBytes int64  `json:"index_bytes"`
}

// SpaceOf returns the space that doc takes. It reads nothing.
func SpaceOf(doc *blob.Document) Space {
	s := Space{BlobBytes: doc.Size(), Parts: partsFrom(doc.Parts())}
	for _, part := range s.Parts {
		s.IndexBytes += part.IndexBytes
		if part.Name != blob.ValuesPart {
			s.StructureBytes += part.Bytes
		}
	}
	return s
}

// A Trial is the outcome of building a document's tree with some cluster size.
type Trial struct {
	M        int    `json:"m"`
	Nodes    int    `json:"nodes"`
	Clusters int    `json:"clusters"`
	Parts    []Part `json:"parts"`
}

// Try builds a tree of the first nodes of doc, at most limit of them, with the
// cluster size m and the blob's other options. It keeps only the sizes.
func Try(doc *blob.Document, m, limit int, progress replay.Progress) (Trial, error) {
	t := doc.Tree()
	options := t.Options()
	options.M, options.WritePage = m, nil
	builder, err := tree.NewBuilder(options)
	if err != nil {
		return Trial{}, err
	}
	if err := replay.Range(t, 0, min(limit, t.Len()), builder, progress); err != nil {
		return Trial{}, err
	}
	built, err := builder.Tree()
	if err != nil {
		return Trial{}, err
	}
	return Trial{M: m, Nodes: built.Len(), Clusters: built.Clusters(), Parts: partsFrom(built.Parts())}, nil
}

func partsFrom(parts []tree.Part) []Part {
	result := make([]Part, len(parts))
	for i, p := range parts {
		result[i] = Part{Name: p.Name, Bytes: int64(p.Bytes), IndexBytes: int64(p.IndexBytes)}
	}
	return result
}
