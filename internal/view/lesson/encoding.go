package lesson

import (
	"fmt"
	"math"

	"github.com/copse/copse/core/entropy"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/replay"
)

// An Encoding is the structures T1 to T4 of the paper, as the tree holds them.
type Encoding struct {
	Parens     []Bits   `json:"parens"`     // T1, a parenthesis at a time
	Codes      []Bits   `json:"codes"`      // T2: the codeword in P of each cluster drawn
	Degrees    []Bits   `json:"degrees"`    // T3: the degree sequences in unary, a cluster at a time
	Borders    []Bits   `json:"borders"`    // T3: a 1 where a cluster's stretch of Degrees starts
	Dictionary []Entry  `json:"dictionary"` // what T4's tables are made from
	Notes      []string `json:"notes"`
}

// Bits are a stretch of a bit vector that belongs to one cluster.
type Bits struct {
	Text    string `json:"text"`
	Cluster int    `json:"cluster"`
}

// An Entry is a cluster in a context, with the paper's description (K, N, V).
type Entry struct {
	Letter   string   `json:"letter"`
	Clusters []int    `json:"clusters"` // its uses among those drawn
	Code     string   `json:"code"`
	K        []string `json:"k"` // the labels above its roots, outermost first
	N        int      `json:"n"`
	V        []string `json:"v"` // in preorder: (1, label) for a port, else (0, label, degree)
}

func (l *Lesson) encoding(p part, s *Scene) (Encoding, error) {
	e := Encoding{Dictionary: l.dictionary(p, s.Clusters)}
	length := 0
	for _, c := range s.Clusters {
		e.Codes = append(e.Codes, Bits{codeword(p[c.Number]), c.Number})
		length += len(p[c.Number].Code)
	}

	if s.Whole {
		cost, err := l.cost(length)
		if err != nil {
			return Encoding{}, err
		}
		e.readVectors(l.tree.Bits(math.MaxInt))
		e.Notes = append(e.Notes, cost)
	} else {
		e.spellVectors(s)
		e.Notes = append(e.Notes, "Only the bits and counts of the clusters drawn are shown.")
	}
	if l.stored {
		e.Notes = append(e.Notes, "These are the blob’s own bits: unlike the paper, it marks a cluster’s first use as new with one flag bit, and no codeword.")
	} else {
		e.Notes = append(e.Notes, "As in the paper, every cluster has a codeword; a blob gives its first use a flag bit instead.")
	}
	return e, nil
}

// cost sets the length of P's codewords beside the entropy that they approach.
func (l *Lesson) cost(length int) (string, error) {
	t, o := l.tree, l.tree.Options()
	counter := entropy.NewClusterCounter(o.K, o.M)
	if err := replay.Range(t, 0, t.Len(), counter, nil); err != nil {
		return "", err
	}
	ideal, name := counter.Clustering().Plain, "its entropy |P|H₀(P) is"
	if o.Coding == tree.Context {
		ideal, name = counter.Clustering().Context, "its entropy, context by context, is"
	}
	return fmt.Sprintf("P takes %s; %s %s bits.", count(length, "bit"), name, decimal(ideal*float64(t.Len()))), nil
}

func codeword(info tree.ClusterInfo) string {
	switch {
	case info.New:
		return "new"
	case info.Code == "":
		return "ε" // the only symbol of a code needs no bits
	}
	return info.Code
}

func (l *Lesson) dictionary(p part, clusters []Cluster) []Entry {
	var entries []Entry
	index := map[string]int{}
	for _, c := range clusters {
		info := p[c.Number]
		context := l.context(info.Nodes[0])
		key := fmt.Sprint(c.Shape, context)
		i, known := index[key]
		if !known {
			i, index[key] = len(entries), len(entries)
			entries = append(entries, l.describe(c.Letter, context, info))
		}
		entries[i].Clusters = append(entries[i].Clusters, c.Number)
		if !info.New {
			entries[i].Code = codeword(info)
		}
	}
	return entries
}

// context returns the labels of the k nearest ancestors of v, outermost first.
func (l *Lesson) context(v tree.Node) []tree.Label {
	var labels []tree.Label
	for up := min(l.k, l.tree.Depth(v)); up > 0; up-- {
		ancestor, _ := l.tree.LevelAncestor(v, up)
		labels = append(labels, l.tree.Label(ancestor))
	}
	return labels
}

func (l *Lesson) describe(letter string, context []tree.Label, info tree.ClusterInfo) Entry {
	e := Entry{Letter: letter, Code: codeword(info), K: []string{}, N: info.Size}
	for _, a := range context {
		e.K = append(e.K, clip(l.name(a)))
	}
	for _, v := range info.Nodes {
		if l.tree.IsPort(v) {
			e.V = append(e.V, fmt.Sprintf("(1, %s)", l.label(v)))
		} else {
			e.V = append(e.V, fmt.Sprintf("(0, %s, %d)", l.label(v), l.tree.Degree(v)))
		}
	}
	return e
}
