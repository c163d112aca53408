package marker

import "math"

const (
	maxReach = 6
	never    = math.MinInt32 / 2 // the score of a state that no path reaches
	reached  = never / 2         // every real score is greater
)

// A cell holds the best scores of the paths at one position and one node of the
// budget, for each status of the current row. A score counts the rows after the
// current one.
type cell struct {
	clean, wrong int32           // the current row is not erased
	erased       [maxReach]int32 // it and i more rows are erased
	best         int32           // the greatest of the above

	// The scores from which the aligner may delete the position before, by what is known of
	// the next received symbol: in a mixed code its low bit, and in a plain one its origin.
	deletable [2]int32
}

// The origins of a symbol in a plain code.
const (
	wasSent = iota // from the channel's position
	wasInserted
)

var deadCell = cell{never, never, [maxReach]int32{never, never, never, never, never, never}, never, [2]int32{never, never}}

// merge takes the paths of from, less price.
func (c *cell) merge(from *cell, price int32) {
	c.clean = max(c.clean, from.clean-price)
	c.wrong = max(c.wrong, from.wrong-price)
	c.best = max(c.best, from.best-price)
	e, f := &c.erased, &from.erased
	e[0], e[1], e[2] = max(e[0], f[0]-price), max(e[1], f[1]-price), max(e[2], f[2]-price)
	e[3], e[4], e[5] = max(e[3], f[3]-price), max(e[4], f[4]-price), max(e[5], f[5]-price)
}

// equal reports whether two cells have the same paths.
func (c cell) equal(d cell) bool {
	same := func(a, b int32) bool { return a == b || max(a, b) < reached }
	for i := range maxReach {
		if !same(c.erased[i], d.erased[i]) {
			return false
		}
	}
	return same(c.clean, d.clean) && same(c.wrong, d.wrong) && same(c.deletable[0], d.deletable[0]) &&
		same(c.deletable[1], d.deletable[1])
}

// erase takes a path on which the aligner has just made an edit.
func (c *cell) erase(score int32, reach int) {
	c.erased[reach-1] = max(c.erased[reach-1], score)
	c.best = max(c.best, score)
}

// spoil makes the current row wrong.
func (c *cell) spoil() { c.clean, c.wrong = never, max(c.clean, c.wrong) }

// leaveRow charges the current row and moves to the one before.
func (c *cell) leaveRow(unit int32) {
	e := &c.erased
	c.clean, c.wrong = max(c.clean, c.wrong+2*unit, e[0]+unit), never
	e[0], e[1], e[2], e[3], e[4], e[5] = e[1]+unit, e[2]+unit, e[3]+unit, e[4]+unit, e[5]+unit, never
	c.best = max(c.clean, e[0], e[1], e[2], e[3], e[4])
}

// misread moves c back over a position that gets the wrong symbol.
func (c *cell) misread(s span, unit int32) {
	if s.data {
		c.spoil()
	}
	if s.leaves {
		c.leaveRow(unit)
	}
	if s.straddles {
		c.spoil()
	}
}

// entering returns the best score once the span s has been entered.
func (c *cell) entering(s span, unit int32) int32 {
	if !s.enters {
		return c.best
	}
	e := &c.erased
	return max(c.clean, c.wrong+2*unit, max(e[0], e[1], e[2], e[3], e[4], e[5])+unit)
}
