package marker

import (
	"sort"

	"github.com/insdelgen/insdelgen/model"
)

// A judge finds the parity that candidates need.
type judge struct {
	model.Params
	*walker
	priced bool
	window int // if not zero, walk only this many positions, which proves nothing
	stop   func(position int) bool
	marks  []byte
}

func (j *judge) walk(c candidate, parity, limit int) int {
	width, dataBits := j.SymbolBits(), c.dataBits(j.Params, parity)
	if j.window != 0 {
		dataBits = min(dataBits, j.window*width+4*c.reach*c.rowBits())
	}
	j.marks = layOut(j.marks[:0], c.period, width, dataBits)
	j.steps += int64(len(j.marks))/8 + 32
	return j.damage(grid{j.marks, len(c.period), width, dataBits, c.rowBits(), c.reach, c.ahead, c.hit}, limit, j.stop)
}

// judge returns c with the least parity that it can certify, or false if that
// costs more than limit.
func (j *judge) judge(c candidate, limit int) (candidate, bool) {
	if j.SymbolBits()*len(c.period) <= countMarks(c.period) {
		return c, false
	}
	most := sort.Search(max(c.mostParity(j.Params), 0), func(i int) bool { return c.costAt(j.Params, i+1) > int64(limit) })
	// Edits that lie apart erase this much, if the word has room for them.
	if apart := j.MaxEdits*c.reach + j.MaxSubstitutions*max(c.hit, 2); most == 0 || most < apart && c.dataBits(j.Params, 0) > 2*apart*c.rowBits() {
		return c, false
	}
	if j.priced {
		c.cert.Prices = j.findPrices(c, most)
	}
	c.parity, c.cert.Damage = most, j.walk(c, most, most)
	if c.cert.Damage > most {
		return c, false
	}
	// Less parity makes a shorter word, which has to be walked again.
	for c.cert.Damage < c.parity && c.cert.Damage > 0 {
		damage := j.walk(c, c.cert.Damage, c.cert.Damage)
		if damage > c.cert.Damage {
			break
		}
		c.parity, c.cert.Damage = c.cert.Damage, damage
	}
	c.cost = int(c.costAt(j.Params, c.parity))
	return c, true
}

// usable returns a judged candidate, or its complement, if the marks in its parity can be steered.
func (j *judge) usable(c candidate) (candidate, bool) {
	if c.hit == 0 {
		return c, true
	}
	for _, c := range [...]candidate{c, c.complemented()} {
		j.steps += int64(c.cost)
		if _, err := c.code(j.Params); err == nil {
			return c, true
		}
	}
	return c, false
}

// findPrices sets and returns prices at which the bound is low. The bound is
// convex in them, so it descends in ever smaller steps.
func (j *judge) findPrices(c candidate, parity int) *tariff {
	even := int(j.unit) * parity / (j.MaxEdits + j.MaxSubstitutions)
	best, step := tariff{2 * even, 2 * even, 2 * even}, even
	if p := c.cert.Prices; p != nil {
		step = 1 + (p.Channel+p.Aligner)/16
		best = tariff{p.Channel + 3*step, p.Aligner + 3*step, p.Flip + 3*step}
	}
	directions := []tariff{{-1, -1, 0}, {-1, 0, 0}, {0, -1, 0}, {1, -2, 0}, {-2, 1, 0}, {1, 0, 0}, {0, 1, 0}}
	if c.hit == 0 {
		best.Flip = 0
	} else {
		directions = []tariff{
			{-1, -1, -1}, {0, 0, -1}, {0, -1, 0}, {-1, 0, 0}, {1, -1, 0}, {1, 0, -1}, {2, -1, 1}, {1, -2, 1}, {-2, 1, -2}, {-1, 1, -1},
			{4, 0, -1}, {4, -1, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1},
		}
	}
	j.setPrices(best)
	bound := j.walk(c, parity, 8*parity)
	score := j.score()
	for step > 0 && bound <= 8*parity {
		from := best
		for _, d := range directions {
			moved := func(price, by int) int { return min(max(price+by*step, 0), maxPrice) }
			p := tariff{moved(from.Channel, d.Channel), moved(from.Aligner, d.Aligner), moved(from.Flip, d.Flip)}
			j.setPrices(p)
			if b := j.walk(c, parity, bound); b <= bound && j.score() < score {
				best, bound, score = p, b, j.score()
				break
			}
		}
		if best == from {
			step /= 2
		}
	}
	j.setPrices(best)
	return &best
}
