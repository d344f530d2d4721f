package table

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/copse/copse/internal/extsort"
	"github.com/copse/copse/internal/format"
)

// A Profile sums up a column. It comes from a whole count, so nothing in it is an estimate.
type Profile struct {
	Rows     int     `json:"rows"`
	Filled   int     `json:"filled"`
	Distinct int     `json:"distinct"` // of the values that are not empty
	Top      []Bar   `json:"top"`      // the commonest of them
	Numbers  *Spread `json:"numbers,omitempty"`
	Dates    *Spread `json:"dates,omitempty"`
}

// A Bar is a value, and the number of rows that have it.
type Bar struct {
	Value string `json:"value"`
	Count int    `json:"count"`
	Cut   bool   `json:"cut,omitempty"` // Value is only the beginning
}

// A Spread describes those values of a column that are numbers, or dates.
type Spread struct {
	Count int    `json:"count"`
	Min   string `json:"min"` // as the document writes it
	Max   string `json:"max"`
	Sum   string `json:"sum,omitempty"` // of numbers, to 15 digits
	Mean  string `json:"mean"`
	Bins  []Bin  `json:"bins"` // of equal width
}

// A Bin is one bar of a histogram. Min and Max are the least and the greatest
// value in it, so a [Range] of them selects it. An empty bin has its middle for both.
type Bin struct {
	Min   string `json:"min"`
	Max   string `json:"max"`
	Count int    `json:"count"`
}

const (
	maxBars     = 20
	maxBarBytes = 1000
	maxBins     = 20
)

// NewProfile sums up the outputs and the runs of all parts of a [Table.Count].
func NewProfile(outputs []Output, runs extsort.Runs, progress func(done, total int64)) (Profile, error) {
	p := Profile{Top: []Bar{}}
	for _, o := range outputs {
		p.Rows, p.Filled = p.Rows+o.Rows, p.Filled+o.Filled
	}
	var numbers, dates scale
	dates.dates = true
	// A histogram needs its ends first, and so a second pass.
	for pass := range int64(2) {
		report := func(done, total int64) { progress(pass*total+done, 2*total) }
		err := eachTally(runs, report, func(text []byte, t tally) error {
			if len(text) > 0 && pass == 0 {
				p.add(text, t.rows)
			}
			numbers.add(text, t.times)
			dates.add(text, t.times)
			return nil
		})
		if err != nil {
			return p, err
		}
		if pass == 0 && numbers.makeBins()+dates.makeBins() == 0 {
			break
		}
	}
	p.Numbers, p.Dates = numbers.spread(), dates.spread()
	return p, nil
}

func (p *Profile) add(text []byte, rows int) {
	p.Distinct++
	at := len(p.Top)
	for at > 0 && p.Top[at-1].Count < rows {
		at--
	}
	if at < maxBars {
		bar := Bar{Value: string(format.Head(text, maxBarBytes)), Count: rows, Cut: len(text) > maxBarBytes}
		p.Top = slices.Insert(p.Top[:min(len(p.Top), maxBars-1)], at, bar)
	}
}

// An extent is how many values there are of some kind, and the least and the greatest.
type extent struct {
	count     int
	low, high float64
	min, max  []byte
}

// add counts a value at x. Values come in order, so of those that a float cannot tell apart the last is the greatest.
func (e *extent) add(text []byte, x float64, times int) {
	if e.count == 0 || x < e.low {
		e.low, e.min = x, append(e.min[:0], text...)
	}
	if e.count == 0 || x >= e.high {
		e.high, e.max = x, append(e.max[:0], text...)
	}
	e.count += times
}

// A scale gathers the numbers or the dates of a column: first their extent, and then their bins.
type scale struct {
	dates bool
	extent
	sum, lost   float64 // lost is what rounding has taken from sum
	hasFraction bool

	bins  []extent
	width float64
}

// place returns where a value lies on the scale, if it does. A date is in seconds.
func (s *scale) place(text []byte) (float64, bool) {
	if s.dates {
		t, ok := parseDate(text)
		return float64(t.Unix()), ok
	}
	if !isNumber(text) {
		return 0, false
	}
	x, err := strconv.ParseFloat(string(text), 64)
	return x, err == nil
}

func (s *scale) add(text []byte, times int) {
	if !s.dates {
		text = bytes.TrimSpace(text)
	}
	x, ok := s.place(text)
	switch {
	case !ok:
	case s.bins != nil:
		s.bins[min(s.binOf(x), len(s.bins)-1)].add(text, x, times)
	default:
		s.extent.add(text, x, times)
		s.hasFraction = s.hasFraction || x != math.Trunc(x)
		term := x*float64(times) - s.lost
		sum := s.sum + term
		s.sum, s.lost = sum, (sum-s.sum)-term
	}
}

// binOf works in halves, as the difference of two floats may be too large for one.
func (s *scale) binOf(x float64) int { return int(min((x/2-s.low/2)/s.width*2, maxBins)) }

// makeBins ends the first pass, and returns the number of bins. Whole numbers get
// bins of a whole width, or else some would have room for more of them than others.
func (s *scale) makeBins() int {
	if s.count == 0 {
		return 0
	}
	s.width = s.high/maxBins - s.low/maxBins
	n := maxBins
	if !s.hasFraction || s.width == 0 {
		s.width = math.Floor(s.width) + 1
		n = min(s.binOf(s.high)+1, maxBins)
	}
	s.bins = make([]extent, n)
	return n
}

func (s *scale) spread() *Spread {
	if s.count == 0 {
		return nil
	}
	spread := &Spread{Count: s.count, Min: string(s.min), Max: string(s.max), Mean: s.spell(s.sum / float64(s.count))}
	if !s.dates {
		spread.Sum = s.spell(s.sum)
	}
	for i, bin := range s.bins {
		if bin.count == 0 {
			bin.min = []byte(s.spell(2 * (s.low/2 + (float64(i)+0.5)/2*s.width)))
			bin.max = bin.min
		}
		spread.Bins = append(spread.Bins, Bin{string(bin.min), string(bin.max), bin.count})
	}
	return spread
}

func (s *scale) spell(x float64) string {
	switch {
	case !s.dates:
		return strconv.FormatFloat(x, 'g', 15, 64)
	case max(len(s.min), len(s.max)) <= daySize:
		return time.Unix(int64(x), 0).UTC().Format(time.DateOnly)
	}
	return time.Unix(int64(x), 0).UTC().Format(dateLayout)
}
