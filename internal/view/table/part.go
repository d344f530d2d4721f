package table

import (
	"cmp"
	"errors"
	"fmt"
	"iter"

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

	// Budget is about how many bytes of rows are held before they go to storage. Zero is 8 MB.
	Budget int `json:"-"`
}

func (p Part) budget() int { return cmp.Or(p.Budget, 8<<20) }

func (p Part) report(done, total int64) {
	if p.Progress != nil {
		p.Progress(done, total)
	}
}

// batchNodes is how far apart the rows of a batch may lie. Their clusters must fit the smallest cache.
const batchNodes = 1 << 15

// overRows gives read the part's rows, less those that keep refuses, in batches.
// A batch is valid until the next.
func (p Part) overRows(doc format.Document, rows nodeset.Spec, keep func(node int) (bool, error), read func(iter.Seq[[]int]) error) (err error) {
	defer tree.Recover(&err)
	from, to, err := p.share(doc, rows)
	if err != nil || from == to {
		return err
	}
	reached := from
	reach := func(node int) {
		if node-reached >= batchNodes {
			reached = min(node, to)
			p.report(int64(reached-from), int64(to-from))
		}
	}
	var searchErr error
	err = read(func(yield func([]int) bool) {
		var batch []int
		searchErr = eachNode(doc, rows, from, to, reach, func(node int) error {
			reach(node)
			if len(batch) > 0 && node-batch[0] >= batchNodes {
				if !yield(batch) {
					return errStop
				}
				batch = batch[:0]
			}
			kept, err := keep(node)
			if kept {
				batch = append(batch, node)
			}
			return err
		})
		if searchErr == nil {
			yield(batch)
		}
	})
	return cmp.Or(err, searchErr)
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
