package table

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/nodeset"
)

// A Part is one share of a pass over a table's rows. Parts 0 to Of-1 take the
// rows in order, and the zero Part takes them all.
type Part struct {
	Index int `json:"index"`
	Of    int `json:"of"`

	// Progress, if set, is told now and then how far the part has come.
	Progress func(done, total int64) `json:"-"`

	// Budget is about how many bytes of rows are held before they go to storage. Zero is 24 MB.
	Budget int `json:"-"`
}

func (p Part) budget() int { return cmp.Or(p.Budget, 24<<20) }

func (p Part) report(done, total int64) {
	if p.Progress != nil {
		p.Progress(done, total)
	}
}

// A batch ends at so many rows, or when they lie so many nodes apart. It should
// span many blocks of values, and yet be done in a moment.
const (
	batchRows  = 1 << 16
	batchNodes = 1 << 19
)

// eachBatch calls visit with the part's rows, less those that keep refuses, some thousands at a time.
func (p Part) eachBatch(doc format.Document, rows nodeset.Spec, keep func(node int) (bool, error), visit func(nodes []int) error) (err error) {
	defer tree.Recover(&err)
	from, to, err := p.share(doc, rows)
	if err != nil || from == to {
		return err
	}
	var batch []int
	done := 0
	reach := func(node int) {
		done = max(done, min(node, to)-from)
		p.report(int64(done), int64(to-from))
	}
	flush := func() error {
		if len(batch) == 0 {
			return nil
		}
		nodes := batch
		batch = batch[:0]
		defer reach(nodes[len(nodes)-1])
		return visit(nodes)
	}
	seen := 0
	err = eachNode(doc, rows, from, to, reach, func(node int) error {
		if seen++; seen%batchRows == 0 {
			reach(node)
		}
		if kept, err := keep(node); !kept || err != nil {
			return err
		}
		if batch = append(batch, node); len(batch) < batchRows && node-batch[0] < batchNodes {
			return nil
		}
		return flush()
	})
	if err != nil {
		return err
	}
	return flush()
}

// share returns the nodes among which the part's rows begin.
func (p Part) share(doc format.Document, rows nodeset.Spec) (from, to int, err error) {
	if p.Index < 0 || p.Index >= max(p.Of, 1) {
		return 0, 0, fmt.Errorf("there is no part %d of %d", p.Index, p.Of)
	}
	if from, to, err = nodeset.Extent(doc, rows); err != nil {
		return 0, 0, err
	}
	bounds := doc.Split(from, to, p.Of)
	if p.Index+1 >= len(bounds) {
		return 0, 0, nil
	}
	return bounds[p.Index], bounds[p.Index+1], nil
}

func isTextSearch(rows nodeset.Spec) bool {
	return rows.Kind == nodeset.Hits && rows.Query != nil && !rows.Query.Expression
}

// checkRows returns a [*Problem] unless rows describes nodes of the document.
func checkRows(doc format.Document, rows nodeset.Spec) error {
	if rows.Kind == nodeset.Hits && rows.Query != nil {
		q, err := rows.Query.Compile(doc.Format)
		if err == nil && !q.SelectsNodes() {
			err = errors.New("the rows of a table must be nodes, and this query gives a value")
		}
		if err != nil {
			return problem(InRows, 0, rows.Query.Text, err)
		}
	}
	_, err := nodeset.Open(doc, rows, nil)
	if _, unread := errors.AsType[*tree.Fault](err); err == nil || unread {
		return err
	}
	return problem(InRows, 0, "", err)
}

// eachNode calls visit with the rows among the nodes [from, to), and tells reach how far a search for them has come.
func eachNode(doc format.Document, rows nodeset.Spec, from, to int, reach func(node int), visit func(node int) error) error {
	if isTextSearch(rows) {
		holders, err := newHolders(doc, rows.Query.Within)
		if err != nil {
			return err
		}
		// No record may have hits in two parts.
		from, to = holders.boundary(from), holders.boundary(to)
		visit = holders.each(visit)
	}
	set, err := nodeset.Open(doc, rows, nil)
	if err != nil {
		return err
	}
	return nodeset.Between(set, from, to, reach).Each(visit)
}
