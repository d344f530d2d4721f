package dictionary

import (
	"math/bits"

	"github.com/copse/copse/core/bitvec"
	"github.com/copse/copse/core/cluster"
	"github.com/copse/copse/core/coding"
	"github.com/copse/copse/core/event"
)

// usualChoiceBits is a little less than a choice mostly takes.
const usualChoiceBits = 8

// weightBits is how many bits of a count are kept after its leading one.
// Rounding to two costs about 0.002 bits for each token that is in doubt.
const weightBits = 2

// appendChoices writes the choices of one context, and rounds their weights to
// what was written. Labels are numbered as they first appear, so a token tends
// to be close to its previous sibling or its parent: the first is relative to that.
// A Close, if there is one, comes first and is just a flag.
func appendChoices(b *bitvec.Bits, c context, choices []choice) {
	coding.AppendGamma(b, len(choices))
	if len(choices) > 0 {
		b.Append(choices[0].token == closeToken)
	}
	last, first := c.anchor(), true
	for i, ch := range choices {
		if ch.token != closeToken {
			if gap := int(ch.token) - last; first {
				coding.AppendGamma(b, gap<<1^gap>>63)
			} else {
				coding.AppendGamma(b, gap-1)
			}
			last, first = int(ch.token), false
		}
		if len(choices) > 1 {
			exponent := bits.Len(uint(ch.weight)) - 1
			dropped := max(exponent-weightBits, 0)
			coding.AppendGamma(b, exponent)
			b.AppendUint(uint64(ch.weight>>dropped), exponent-dropped)
			choices[i].weight = restore(ch.weight>>dropped, dropped)
		}
	}
}

// readChoices reads what appendChoices wrote.
func readChoices(r *coding.Reader, c context, choices []choice) (_ []choice, ok bool) {
	n := r.Count()
	closes := n > 0 && r.Uint(1) == 1
	last, first := c.anchor(), true
	for i := range n {
		ch := choice{closeToken, 1}
		if i > 0 || !closes {
			if gap := r.Gamma(); first {
				last += gap>>1 ^ -(gap & 1)
			} else {
				last += gap + 1
			}
			ch.token, first = cluster.Token(last), false
			if last < 0 || last > int(cluster.NewToken(cluster.Port, event.MaxLabel)) || ch.token.Kind() == cluster.Close {
				return nil, false
			}
		}
		if n > 1 {
			exponent := r.Gamma()
			if exponent > 30 {
				return nil, false
			}
			kept := min(exponent, weightBits)
			ch.weight = restore(1<<kept|r.Uint(kept), exponent-kept)
		}
		choices = append(choices, ch)
	}
	return choices, true
}

// restore returns the middle of the counts that start with the kept bits.
func restore(kept, dropped int) int { return kept<<dropped | 1<<dropped>>1 }

func (c context) anchor() int {
	switch {
	case c == home:
		return 0
	case c.previous() == closeToken:
		return int(cluster.NewToken(cluster.Leaf, c.parent()))
	}
	return int(c.previous())
}

// parseModel reads the model that a trainer wrote.
func parseModel(data []byte, labels int) (*model, error) {
	var b bitvec.Bits
	if err := b.UnmarshalBinary(data); err != nil {
		return nil, ErrCorrupt
	}
	r, valid := coding.NewReader(&b), true
	var choices []choice
	m, _ := newModel(b.Len()/usualChoiceBits, func(c context) []choice {
		if valid {
			choices, valid = readChoices(r, c, choices[:0])
		}
		return choices
	})
	if !valid || !r.Done() || len(m.labels) == 0 || int(m.labels[len(m.labels)-1]) >= labels {
		return nil, ErrCorrupt
	}
	return m, nil
}
