package tokenizer

// The limits that keep memory bounded and time linear. docs/limits.md lists them.
const (
	maxDepth     = 4_000_000
	maxNames     = 4_000_000
	maxNameBytes = 128 << 20 // all distinct names together
	maxDoctype   = 32 << 20

	// MaxNameSize bounds one name, reference or XML declaration: it must fit the window.
	MaxNameSize = 50_000

	// Entities may expand to freeExpansion bytes, and expansionRatio more for
	// each byte of the document read so far.
	freeExpansion  = 8 << 20
	expansionRatio = 100

	// maxBlank is how much white space is held back to see whether text follows.
	maxBlank = 16 << 20

	// maxHeldTag is how much of a start tag is held back, so that it can be
	// dropped if the file ends inside it.
	maxHeldTag = 1 << 20

	// tagReach is how much of a doubtful start tag is looked at.
	tagReach = 1 << 10

	// A name that XML forbids is taken only if it is this short, and its end tag this near.
	maxOddName  = 200
	endTagReach = 1 << 20
)

// Past these limits a document is read as a stream. They are well within those
// above, which count over the whole document, so only a stream ever meets those.
const (
	stretchNames      = maxNames / 4
	stretchExpansion  = freeExpansion / 2 // for each stretch of some 256 KB
	stretchEvents     = 1 << 20
	stretchText       = 2 * maxDoctype
	stretchAttributes = 100 // before a cut in a start tag
)
