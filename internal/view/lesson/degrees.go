package lesson

import (
	"maps"
	"slices"

	"github.com/copse/copse/core/entropy"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/replay"
)

// A DegreeTable sorts the nodes of a tree by label and degree, to show how much
// the one tells of the other.
type DegreeTable struct {
	Degrees []int          `json:"degrees"` // those that occur, ascending
	Labels  []DegreeColumn `json:"labels"`
	All     DegreeColumn   `json:"all"`
	Tree    float64        `json:"tree"`  // H(T), in bits a node
	Given   float64        `json:"given"` // H₀(T|L)
}

// A DegreeColumn is the nodes with one label.
type DegreeColumn struct {
	Label string  `json:"label"`
	Nodes [][]int `json:"nodes"` // for each of the table's degrees
}

// degreeTable is for a tree that is drawn whole.
func (l *Lesson) degreeTable(nodes []Node) (*DegreeTable, error) {
	t, counter := l.tree, entropy.NewCounter(0)
	if err := replay.Range(t, 0, t.Len(), counter, nil); err != nil {
		return nil, err
	}
	degreeOf, occurs := make([]int, len(nodes)), map[int]bool{}
	for i := range nodes {
		degreeOf[i] = t.Degree(t.Select(i))
		occurs[degreeOf[i]] = true
	}
	h := counter.Measures()
	table := &DegreeTable{Degrees: slices.Sorted(maps.Keys(occurs)), Tree: h.Tree, Given: h.TreeGivenLabels}
	empty := func(label string) DegreeColumn {
		return DegreeColumn{label, slices.Repeat([][]int{{}}, len(table.Degrees))}
	}
	table.All = empty("")
	columns := map[tree.Label]DegreeColumn{}
	for i, v := range nodes {
		if _, known := columns[v.Symbol]; !known {
			columns[v.Symbol] = empty(v.Label)
			table.Labels = append(table.Labels, columns[v.Symbol])
		}
		row, _ := slices.BinarySearch(table.Degrees, degreeOf[i])
		for _, column := range []DegreeColumn{columns[v.Symbol], table.All} {
			column.Nodes[row] = append(column.Nodes[row], v.Number)
		}
	}
	return table, nil
}
