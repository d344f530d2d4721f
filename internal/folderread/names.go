package folderread

import (
	"hash/fnv"
	"strconv"
	"strings"
)

const (
	maxFolders = 200     // round a file. Any more stay in its name.
	maxText    = 4 << 10 // of a path or a cause
)

// bounded returns as much of some text as is kept, as valid UTF-8.
func bounded(text string) string {
	if len(text) > maxText {
		return strings.ToValidUTF8(text[:maxText], "") + "…"
	}
	return strings.ToValidUTF8(text, "\uFFFD")
}

// A namer gives each file its folders, and a name that no other there has.
type namer struct {
	open []string // the folders of the last file

	// uses counts the files by a hash of their path. If two collide, one is numbered for nothing.
	uses map[uint64]uint32
}

// place takes the next file. It returns its path and its own name, how many folders
// end before it, and those that begin, which are valid until the next call.
func (n *namer) place(member string) (path, name string, left int, entered []string) {
	path = n.unique(bounded(member))
	name = path
	before, kept, depth := len(n.open), 0, 0
	for ; depth < maxFolders; depth++ {
		end := 1 + strings.IndexByte(name[min(1, len(name)):], '/') // a slash that comes first is part of a name
		if end == 0 {
			break
		}
		if kept == depth && depth < before && n.open[depth] == name[:end] {
			kept++
		} else {
			n.open = append(n.open[:depth], name[:end])
		}
		name = name[end+1:]
	}
	n.open = n.open[:depth]
	return path, name, before - kept, n.open[kept:]
}

// unique numbers a path that has come before, as in "a.xml (2)".
func (n *namer) unique(path string) string {
	if n.uses == nil {
		n.uses = map[uint64]uint32{}
	}
	for {
		hash := fnv.New64a()
		hash.Write([]byte(path))
		uses := n.uses[hash.Sum64()] + 1
		if n.uses[hash.Sum64()] = uses; uses == 1 {
			return path
		}
		path += " (" + strconv.Itoa(int(uses)) + ")"
	}
}
