package lzma

const (
	probabilityBits = 11
	certain         = 1 << probabilityBits
	adaptation      = 5

	// An input has room for a chunk of LZMA2, and for what a symbol may read past it.
	inputSize   = 1 << 17
	maxSymbolIn = 32
)

// An input is indexed with a mask, so that no read needs a check of its bounds.
type input [inputSize]byte

// A probability is that of a 0, out of certain.
type probability uint16

// A coder is a range decoder. It is passed by value so that it stays in registers, and
// its methods for one bit are small enough to be inlined. That is most of this package's speed.
type coder struct {
	span, code uint32
	at         int // in the input
}

// filled must be called before each bit.
func (c coder) filled(in *input) coder {
	if c.span < 1<<24 {
		return coder{c.span << 8, c.code<<8 | uint32(in[c.at&(inputSize-1)]), c.at + 1}
	}
	return c
}

// choice decodes a bit on which the caller will branch.
func (c coder) choice(p *probability) (_ coder, one bool) {
	bound := c.span >> probabilityBits * uint32(*p)
	if c.code < bound {
		*p += (certain - *p) >> adaptation
		return coder{bound, c.code, c.at}, false
	}
	*p -= *p >> adaptation
	return coder{c.span - bound, c.code - bound, c.at}, true
}

// split decodes a bit with no branch, as the bits of a number cannot be predicted. It returns
// a mask of ones for a 0. The caller must then update the probability with learn.
func (c coder) split(p probability) (_ coder, zero uint32) {
	bound := c.span >> probabilityBits * uint32(p)
	zero = uint32((uint64(c.code) - uint64(bound)) >> 32)
	return coder{bound&zero | (c.span-bound)&^zero, c.code - bound&^zero, c.at}, zero
}

func (p probability) learn(zero uint32) probability {
	const towardZero = certain - (1<<adaptation - 1) // which rounds as a subtraction from certain does
	return p - probability((int32(p)-int32(zero&towardZero))>>adaptation)
}

// tree decodes a number, highest bit first. Its probabilities are a binary tree whose root is at 1.
func (c coder) tree(in *input, probabilities []probability) (coder, uint32) {
	var zero uint32
	node := uint32(1)
	for node < uint32(len(probabilities)) {
		p := probabilities[node]
		c, zero = c.filled(in).split(p)
		probabilities[node] = p.learn(zero)
		node = 2*node + 1 + zero
	}
	return c, node - uint32(len(probabilities))
}

// matchedLiteral decodes a byte that has its own probabilities for as long as its bits are those of another.
func (c coder) matchedLiteral(in *input, probabilities *[0x300]probability, other uint32) (coder, uint32) {
	var zero uint32
	node, agreeing := uint32(1), uint32(0x100)
	for node < 0x100 {
		other <<= 1
		bit := other & agreeing
		p := &probabilities[agreeing+bit+node]
		c, zero = c.filled(in).split(*p)
		*p = p.learn(zero)
		node, agreeing = 2*node+1+zero, agreeing&(bit^zero)
	}
	return c, node - 0x100
}

// direct decodes a number whose bits are as likely 0 as 1.
func (c coder) direct(in *input, bits uint32) (_ coder, n uint32) {
	for range bits {
		c = c.filled(in)
		c.span >>= 1
		zero := uint32((uint64(c.code) - uint64(c.span)) >> 32)
		c.code, n = c.code-c.span&^zero, 2*n+1+zero
	}
	return c, n
}
