package source

// A scale measures the text in blocks, which are all much of a size but the last.
type scale struct {
	whole int     // blocks before the last
	last  float64 // what that counts for
}

func (v *View) measure() (scale, error) {
	const few, usualSize = 8, 256 << 10
	if v.scale.last == 0 {
		s := scale{v.blocks.Len() - 1, 1}
		if s.whole > 0 && s.whole < few {
			p, err := v.page(s.whole)
			if err != nil {
				return s, err
			}
			s.last = min(float64(len(p.text)+1)/usualSize, 1)
		}
		v.scale = s
	}
	return v.scale, nil
}

func (s scale) of(block int) float64 {
	if block == s.whole {
		return s.last
	}
	return 1
}

func (s scale) fraction(c cursor) float64 {
	return (float64(c.block) + s.of(c.block)*float64(c.index)/float64(len(c.segments))) / (float64(s.whole) + s.last)
}

// Seek returns the place of the row that is about a fraction of the way through the text.
func (v *View) Seek(fraction float64) (Place, error) {
	s, err := v.measure()
	if err != nil {
		return Place{}, err
	}
	blocks := max(fraction, 0) * (float64(s.whole) + s.last)
	p, err := v.page(min(int(blocks), s.whole))
	if err != nil {
		return Place{}, err
	}
	index := int((blocks - float64(p.block)) / s.of(p.block) * float64(len(p.segments)))
	c, _, err := v.rowStart(cursor{p, min(index, len(p.segments)-1)})
	return c.place(), err
}
