package container

import (
	"io"
	"slices"
	"strings"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/input/filetype"
)

// An Entry is a file in an archive. A folder is none.
type Entry struct {
	Member
	Content io.Reader // valid until the next entry is asked for
	Err     error     // why there is no content
}

// Entries gives the next file of an archive, or [io.EOF]. Any other error ends the
// archive too, and means that files may have been lost.
type Entries func() (Entry, error)

// ErrLink is the cause for an archive's entry that only names another file.
var ErrLink = filetype.Refuse("a link, which is not followed in an archive")

// ZipEntries returns the files of a zip, with those of each folder together.
func ZipEntries(file *io.SectionReader) (Entries, error) {
	entries, err := listZip(file)
	if err != nil {
		return nil, err
	}
	end := io.EOF
	if len(entries) > 0 && entries[0].salvaged {
		end = &format.DamageError{Layer: "zip", Cut: true, Err: io.ErrUnexpectedEOF}
	}
	for i, e := range entries {
		entries[i].Name = strings.ReplaceAll(e.Name, `\`, "/") // as some programs on Windows write them
	}
	entries = slices.DeleteFunc(entries, entry.isFolder)
	order, z := byFolder(entries), &zipReader{file: file}
	return func() (Entry, error) {
		if len(order) == 0 {
			return Entry{}, end
		}
		e := entries[order[0]]
		if order = order[1:]; e.link {
			return Entry{Member: e.Member, Err: ErrLink}, nil
		}
		content, err := z.open(e)
		return Entry{e.Member, content, err}, nil
	}, nil
}

// byFolder returns an order of entries in which each folder's are together. It moves
// no more than it must, since reading a zip in its own order is quickest.
func byFolder(entries []entry) []int {
	const longestGrouped = 4 << 10 // the work grows as the square of a name
	first := map[string]int{}      // the first entry in each folder
	keys, order := make([][]int, len(entries)), make([]int, len(entries))
	for i, e := range entries {
		for end, c := range e.Name[:min(len(e.Name), longestGrouped)] {
			if c != '/' {
				continue
			}
			folder := e.Name[:end]
			if _, seen := first[folder]; !seen {
				first[folder] = i
			}
			keys[i] = append(keys[i], first[folder])
		}
		keys[i], order[i] = append(keys[i], i), i
	}
	slices.SortFunc(order, func(a, b int) int { return slices.Compare(keys[a], keys[b]) })
	return order
}
