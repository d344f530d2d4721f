package main

import (
	"bytes"
	"context"
	"fmt"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/core/xmlread"
	"github.com/copse/copse/internal/pack"
	"github.com/copse/copse/internal/stats"
)

// space sets all of each blob but its values against n(H_2(L) + H_2(T|L)).
func (b *bench) space() error {
	heading("Space of the structure, in bits a node; memory in MB",
		"File", "Nodes", "Bound", "Stored", "With indexes", "Of the bound", "Target", "",
		"Context coding, with indexes", "Memory when open", "After a full walk")
	for _, name := range []string{"gl", "ssg", "gtk", "kanjidic2", "vgmplay", "cldr-main", "mame-all", "go-ast"} {
		doc, err := b.corpusBlob(name, blob.Options{})
		if err != nil {
			return err
		}
		other, err := b.corpusBlob(name, blob.Options{Coding: tree.Context, K: tree.DefaultK})
		if err != nil {
			return err
		}
		opened := doc.Memory()
		m, err := stats.MeasuresOf(doc, 2, nil)
		if err != nil {
			return err
		}
		bits := func(bytes int64) float64 { return 8 * float64(bytes) / float64(m.Nodes) }
		s, o := stats.SpaceOf(doc), stats.SpaceOf(other)
		bound, total, target := m.HLabels+m.HTreeGivenLabels, bits(s.StructureBytes+s.IndexBytes), 1.0
		if name == "go-ast" {
			target = 1.25
		}
		fmt.Printf("| %s | %d | %.2f | %.2f | %.3f | %.2f | %.2f | %s | %.3f | %.2f | %.1f |\n",
			name, m.Nodes, bound, bits(s.StructureBytes), total, total/bound, target, verdict(total <= target*bound),
			bits(o.StructureBytes+o.IndexBytes), float64(opened)/1e6, float64(doc.Memory())/1e6)
	}
	return nil
}

func (b *bench) corpusBlob(name string, o blob.Options) (*blob.Document, error) {
	f, err := b.open(name)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	r, err := xmlread.NewReader(f, xmlread.Options{})
	if err != nil {
		return nil, err
	}
	var file pack.Memory
	if _, err := pack.Write(context.Background(), &file, r, o); err != nil {
		return nil, err
	}
	return blob.Open(bytes.NewReader(file.Bytes()))
}
