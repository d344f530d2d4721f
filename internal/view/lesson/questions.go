package lesson

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// askPort stops the cutting after one port, and asks for the next.
func (d *draft) askPort() bool {
	nodes, steps := d.scene.Nodes, d.scene.Steps
	ports := slices.DeleteFunc(slices.Clone(nodes), func(v Node) bool { return !v.Port })
	slices.SortFunc(ports, func(u, v Node) int { return u.Step - v.Step })
	if len(ports) < 3 {
		return false
	}
	i := 1 + d.random.IntN(len(ports)-2) // never the root, which is too easy a guess
	next := ports[i]
	for d.Step = ports[i-1].Step; steps[d.Step+1].Cluster != None; {
		d.Step++
	}
	d.Question = fmt.Sprintf("The cutting has come this far, with m = %d. Click the node that becomes the next port.", d.M)
	d.solution, d.reason = fmt.Sprintf("%s (node %d)", quote(next.Label), next.Number), steps[next.Step].Text
	d.reveal = next.Step
	d.fault = func(answer string) string {
		number, err := strconv.Atoi(answer)
		if err != nil || number < 0 || number >= len(nodes) {
			return "Pick a node of the tree."
		}
		switch v := nodes[number]; {
		case v.Number == next.Number:
			return ""
		case !v.Port:
			return steps[v.Step].Text
		case v.Step < next.Step:
			return quote(v.Label) + " is a port already."
		default:
			return quote(v.Label) + " will be a port, but another comes first. Go from left to right, and children before parents."
		}
	}
	return next.Step > d.Step+1
}

// askDegrees asks for the degree sequence of a cluster with several ports.
func (d *draft) askDegrees() bool {
	i := slices.IndexFunc(d.scene.Clusters, func(c Cluster) bool {
		return len(c.Degrees) > 1 && slices.Min(c.Degrees) < slices.Max(c.Degrees)
	})
	if i < 0 {
		return false
	}
	c := d.scene.Clusters[i]
	var fans []string
	for _, v := range d.scene.Nodes {
		if v.Port && v.Cluster == c.Number {
			fans = append(fans, fmt.Sprintf("%s has %s", quote(v.Label), strings.Join(d.clustersUnder(v.Number), " and ")))
		}
	}
	d.Cluster, d.Question = c.Number, fmt.Sprintf("Write the degree sequence of cluster %s, as numbers with commas between.", c.Name)
	d.solution, d.reason = tuple(c.Degrees), fmt.Sprintf("From the left, the port %s.", strings.Join(fans, "; "))
	d.fault = func(answer string) string {
		numbers := strings.FieldsFunc(answer, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("(),", r) })
		if len(numbers) != len(c.Degrees) {
			return fmt.Sprintf("It needs a number for each port, and %s has %s.", c.Name, count(len(c.Degrees), "port"))
		}
		for i, text := range numbers {
			if n, err := strconv.Atoi(text); err != nil || n != c.Degrees[i] {
				return fmt.Sprintf("Look again at the %s port. Count the clusters that hang from it, not its children.", ordinal(i))
			}
		}
		return ""
	}
	return true
}

func (d *draft) clustersUnder(port int) (names []string) {
	for _, c := range d.scene.Clusters {
		if c.Above == port {
			names = append(names, c.Name)
		}
	}
	return names
}

// askRebuild asks for the tree itself, which the page then keeps covered.
func (d *draft) askRebuild() bool {
	want, clusters := d.scene.Nodes, d.scene.Clusters
	d.Question = "Rebuild the tree from T1 to T4, and type it as a(b, c(d))."
	d.solution = d.Tree
	d.reason = "T1 nests the clusters, P and the dictionary fill them in, and T3 hangs each from its port."
	d.fault = func(answer string) string {
		l, err := Typed(answer, Options{M: d.M})
		if err != nil {
			return "That is not a tree: " + err.Error() + "."
		}
		for i, v := range want[:min(len(want), l.tree.Len())] {
			switch got, from := l.drawNode(l.tree.Select(i)), clusters[v.Cluster].Letter; {
			case got.Parent != v.Parent:
				return fmt.Sprintf("Your %s node, %s, has the wrong parent. See where cluster %s goes.", ordinal(i), quote(got.Label), from)
			case got.Label != v.Label:
				return fmt.Sprintf("Your %s node is not %s. Read V of cluster %s again.", ordinal(i), quote(got.Label), from)
			}
		}
		if l.tree.Len() != len(want) {
			return fmt.Sprintf("Yours has %s, but the sizes N of the letters of P add up to %d.", count(l.tree.Len(), "node"), len(want))
		}
		return ""
	}
	return len(clusters) <= 5 && len(d.scene.Encoding.Dictionary) <= 4 && slices.ContainsFunc(want[1:], func(v Node) bool { return v.Port })
}

// The parts that can answer a step of a query, and what each knows.
var (
	parts     = []string{inCluster, inClusterTree, inPort}
	partKnows = map[string]string{
		inCluster:     "A cluster’s table knows only the nodes inside that cluster.",
		inClusterTree: "T1 knows which cluster is above or beside which, and nothing of nodes.",
		inPort:        "T3 only matches ports with the clusters that hang from them.",
	}
)

// askPart stops a query part of the way, and asks where it goes on.
func (d *draft) askPart() bool {
	ops := []string{"parent", "firstchild", "nextsibling"}
	q := Query{Op: ops[d.random.IntN(len(ops))], V: d.random.IntN(len(d.scene.Nodes))}
	trace, err := d.lesson.Trace(0, q)
	if err != nil || len(trace.Steps) < 5 {
		return false // it never leaves its cluster
	}
	at := 2 + d.random.IntN(len(trace.Steps)-3)
	next := trace.Steps[at]
	d.Given, d.Nodes = []string{trace.Steps[0].Text, trace.Steps[at-1].Text}, []int{q.V}
	d.Question, d.Choices = "Which part answers the next step?", parts
	d.solution, d.reason = quote(next.Where), next.Text
	d.fault = func(answer string) string {
		if answer == next.Where {
			return ""
		}
		if knows, ok := partKnows[answer]; ok {
			return knows
		}
		return "Pick one of the parts."
	}
	return true
}
