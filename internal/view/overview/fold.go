package overview

// The keys of an object are often data, such as ids or dates. Listed one by one
// they would hide what their values have in common, so they become one path.

import "github.com/copse/copse/internal/format"

// How many distinct keys a path must have for them to be taken for data.
const (
	mapOfObjects = 32  // if they are rare, and all hold objects
	mapOfAny     = 256 // if they are rare
	surelyMap    = 1000
)

// usualField is how often keys must come, on average, to be taken for the fields of records.
const usualField = 4

// lookAhead is how many nodes after an object are searched for one of its keys.
const lookAhead = 20_000

// keysAreData reports whether the objects at a path, which have just shown a new key, are maps.
func (t *trie) keysAreData(objects, newest *step) bool {
	keys := len(objects.children)
	switch {
	case objects.role != format.Object:
		return false
	case keys >= min(surelyMap, max(t.width, mapOfAny)):
		return true
	case keys%mapOfObjects != 0 && newest.title != format.AnyKey: // asking now and then is enough
		return false
	}
	members, uniform := 0, true
	for _, key := range objects.children {
		members, uniform = members+key.count, uniform && key.role == format.Object
	}
	if newest.title == format.AnyKey { // Once a document has too many keys, any new one is stored so, even in a record.
		return members < usualField*keys
	}
	if !uniform && keys < mapOfAny {
		return false
	}
	if objects.count > 1 {
		return 2*members <= keys*objects.count
	}
	// The first of many wide records looks like a map, but its keys come again.
	tr := t.doc.Tree()
	end := objects.first + tr.SubtreeSize(tr.Select(objects.first))
	return tr.Count(newest.label, end, min(end+lookAhead, tr.Len())) == 0
}

// fold makes one path of all the members of a path's objects, and returns it.
func (t *trie) fold(objects *step) *step {
	members := objects.children
	objects.children, objects.folded = nil, true
	for _, member := range members {
		delete(t.edges, edge{objects, member.title})
	}
	for _, member := range members {
		t.merge(objects, member)
	}
	return t.edges[edge{objects, format.AnyKey}]
}

// merge adds the counts of a path that is no longer listed to the like path under
// parent. It recurses at most Levels deep.
func (t *trie) merge(parent, from *step) {
	from.parent = nil // so that no followedBy leads to it
	into := t.child(parent, from.label, from.first)
	if into == nil {
		parent.omitted += t.drop(from)
		return
	}
	into.first, into.count, into.omitted = min(into.first, from.first), into.count+from.count, into.omitted+from.omitted
	if from.folded && !into.folded {
		t.fold(into)
	}
	for _, child := range from.children {
		delete(t.edges, edge{from, child.title})
		t.merge(into, child)
	}
}

// drop stops listing the paths under s, and returns the nodes that it and they account for.
func (t *trie) drop(s *step) int {
	size := s.count + s.omitted
	for _, child := range s.children {
		delete(t.edges, edge{s, child.title})
		size += t.drop(child)
	}
	return size
}
