package blob

import (
	"bytes"
	"fmt"

	"github.com/copse/copse/core/tree"
)

// streakForRun is how many pages must be fetched in order to suggest a pass over the tree.
const streakForRun = 3

func (d *Document) loadTree(skeleton []byte) (err error) {
	if d.tree, err = tree.Load(skeleton, d.page); err != nil {
		return corrupt(err)
	}
	if d.tree.Labels() > d.Labels() {
		return corrupt("it has more labels than there are names")
	}
	return nil
}

// page returns a page of the tree's dictionary.
func (d *Document) page(i int) ([]byte, error) {
	if page, ok := d.pageCache.get(i); ok {
		return page, nil
	}
	if i < 0 || i >= len(d.pages) {
		s, _ := d.section(pagesTag)
		return nil, s.fail(corrupt(fmt.Sprintf("it lacks page %d", i)))
	}
	f, end := &d.blockFile, i+1
	if !f.holds(d.pages[i]) {
		f, end = &d.pageFile, d.pagesToFetch(i)
	}
	data, err := f.read(d.pages[i], d.pages[end-1].end())
	if err != nil {
		return nil, d.pageError(i, err)
	}
	page := bytes.Clone(data)
	d.keepPages(f, i+1, end)
	d.pageCache.put(i, page, len(page))
	return page, nil
}

// pagesToFetch returns the end of the pages to be fetched along with page i:
// during a pass over the tree, all those that follow it directly in the file.
func (d *Document) pagesToFetch(i int) int {
	if d.pageStreak++; i != d.nextPage {
		d.pageStreak = 1
	}
	end := i + 1
	for d.pageStreak >= streakForRun && end < len(d.pages) &&
		d.pages[end].offset == d.pages[end-1].end() && d.pages[end].end()-d.pages[i].offset <= readAhead {
		end++
	}
	d.nextPage = end
	return end
}

// keepPages caches those of the pages [from, to) that f already holds. A
// damaged one is reported only if it is needed.
func (d *Document) keepPages(f *file, from, to int) {
	for i := from; i < to; i++ {
		if f.holds(d.pages[i]) {
			if data, err := f.read(d.pages[i], 0); err == nil {
				d.pageCache.put(i, bytes.Clone(data), len(data))
			}
		}
	}
}

func (d *Document) pageError(i int, err error) error {
	return &Error{fmt.Sprintf("dictionary page %d", i), d.pages[i].offset, err}
}
