package lesson

import "slices"

// cutting is the greedy algorithm. The constants number its lines.
var cutting = []string{
	"for each node v, from the leaves up:",
	"  if the pieces under v hold fewer than m nodes:",
	"    v and those pieces become one piece",
	"  else: v becomes a port, and a piece on its own",
	"    from the left, cut off pieces once they hold m",
	"    cut off the pieces that are left over",
	"cut off the root’s piece",
}

const (
	lineStart = iota
	_
	lineJoin
	linePort
	lineCut
	lineLeftOver
	lineRoot
)

// A line of a query's pseudocode runs in one part of the structure.
type line struct{ where, text string }

var (
	askTable    = line{inCluster, "if the table of v’s cluster knows: return that"}
	portFan     = line{inPort, "T3: find the clusters under the port v"}
	returnFound = line{inAnswer, "return the node found"}
)

// programs holds each operation, in the order that package tree takes its steps.
var programs = map[string][]line{
	"parent": {
		{inQuestion, "parent(v):"}, askTable,
		{inClusterTree, "T1: go up to the parent cluster"},
		{inPort, "T3: find the port that we came up through"},
		returnFound,
	},
	"firstchild": {
		{inQuestion, "firstchild(v):"}, askTable, portFan,
		{inClusterTree, "T1: go down to the first of them"},
		{inCluster, "table: take its first root"},
		returnFound,
	},
	"nextsibling": {
		{inQuestion, "nextsibling(v):"}, askTable,
		{inClusterTree, "T1: go to the next cluster under the same port"},
		{inCluster, "table: take its first root"},
		returnFound,
	},
	"child": {
		{inQuestion, "child(v, i):"}, askTable, portFan,
		{inSums, "sums: find which of them holds root i"},
		{inClusterTree, "T1: go down to that cluster"},
		{inCluster, "table: take that root"},
		returnFound,
	},
	"childselect": {
		{inQuestion, "childselect(v, i, a):"}, askTable, portFan,
		{inSums, "sums: find which holds root i of those labeled a"},
		{inClusterTree, "T1: go down to that cluster"},
		{inCluster, "table: take that root"},
		returnFound,
	},
	"depth": {
		{inQuestion, "depth(v):"},
		{inSums, "sums: take the depth of the cluster’s roots"},
		{inCluster, "table: take the depth of v below them"},
		{inAnswer, "return their sum"},
	},
	"level_ancestor": {
		{inQuestion, "level_ancestor(v, i):"}, askTable,
		{inSums, "sums: work out the depth that is wanted"},
		{inClusterTree, "T1: go up to the cluster that reaches that depth"},
		{inPort, "T3: find the port that we came up through"},
		{inSums, "sums: take the depth of that cluster’s roots"},
		{inCluster, "table: climb from the port to that depth"},
		returnFound,
	},
	"lca": {
		{inQuestion, "lca(u, v):"}, askTable,
		{inClusterTree, "T1: take u, then v, up to where their paths meet"},
		{inPort, "T3: find the port that each came up through"},
		{inCluster, "if one tree there has both: ask its table"},
		{inClusterTree, "else T1: go up one more cluster"},
		{inPort, "  T3: find the port that we came up through"},
		returnFound,
	},
}

// The lines of lca that a step may go back or skip ahead to.
const (
	lineMeet  = 2
	lineAbove = 5
)

// advance moves on to the next line that runs in a part, and returns its number.
func (s *story) advance(where string) int {
	s.line += slices.IndexFunc(programs[s.Op][s.line:], func(l line) bool { return l.where == where }) + 1
	return s.line - 1
}

func (s *story) code() []string {
	var code []string
	for i, l := range programs[s.Op] {
		if i > 0 {
			l.text = "  " + l.text
		}
		code = append(code, l.text)
	}
	return code
}
