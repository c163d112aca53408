package marker

import (
	"bytes"
	"slices"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/rng"
)

// inStep returns c with its longest run of dots changed so that a period holds whole rows, the
// nearest number and then more, or false if no small change does that. The marks then meet every
// row alike, and one rotation of the period may be far better than the worst.
func (c candidate) inStep(p model.Params, more int) (candidate, bool) {
	width := positionBits(p)
	room := width * len(c.period)
	if c.hit == 0 {
		room -= countMarks(c.period)
	}
	change := (c.rowBits()/2-room%c.rowBits()+c.rowBits())%c.rowBits() - c.rowBits()/2 + more*c.rowBits()
	runs := bytes.FieldsFunc(append(slices.Clip(c.period), '0', free), func(mark rune) bool { return mark != free })
	dots := slices.MaxFunc(runs, func(a, b []byte) int { return len(a) - len(b) })
	at, resized := bytes.Index(c.period, dots), len(dots)+change/width
	if change%width != 0 || at < 0 || resized < 0 || 2*max(change, -change) > room || len(c.period)+change/width > maxPeriod {
		return c, false
	}
	c.period = slices.Concat(c.period[:at], bytes.Repeat([]byte{free}, resized), c.period[at+len(dots):])
	return c, true
}

// leap changes the rows or the number of them in a period, and with that the reach and the
// rotation. A layout that is in step has no good neighbour that differs in only one of these.
func (c candidate) leap(p model.Params, random *rng.Source) candidate {
	covered, length := c.reach*c.columns, len(c.period)
	if random.Below(3) == 0 {
		c.columns = max(c.columns+2*random.Below(2)-1, 1)
	}
	c, _ = c.inStep(p, random.Below(3)-1)
	c.reach = min(max((16*covered*len(c.period)/(length*c.columns)-4+random.Below(24))/16, 1), maxReach)
	c.hit, c.ahead = min(c.hit, c.reach), random.Below(2)
	return c.rotated(random.Below(len(c.period)))
}

// mutate returns a neighbour of c. If c is written out at full length, only
// changes that stay in one place are made.
func (c candidate) mutate(p model.Params, full bool, random *rng.Source) candidate {
	sparse := !full && len(c.period) > 2*countMarks(c.period)
	if sparse && random.Below(4) == 0 {
		return c.leap(p, random)
	}
	k := p.MaxEdits
	c.period = slices.Clone(c.period)
	for range 1 + random.Below(4)/2 + random.Below(4)/3 {
		n, marks := len(c.period), countMarks(c.period)
		if marks == 0 {
			c.period[random.Below(n)] = '1'
			continue
		}
		at := randomMark(c.period, random)
		near := nearby(at, min(k, 3), n, random)
		// The odds of the moves, in sixteenths, favour those that shorten the code: a mark less, or a dot more.
		switch move := random.Below(16); {
		case move < 3:
			c.period[at] = free
		case move < 5:
			c.period[near] = byte('0' + random.Below(2))
		case move < 8 && full:
			c.period[at], c.period[near] = c.period[near], c.period[at]
		case move < 8:
			rearrange(c.period, k, random)
		case move < 11 && n < maxPeriod:
			c.period = slices.Insert(c.period, random.Below(n+1), free)
		case move < 12 && n > 2:
			c.period = slices.Delete(c.period, near, near+1)
		case move < 13 && full:
			// Moving a dot slides the marks between its two places.
			if from := near + bytes.IndexByte(c.period[near:], free); from >= near {
				c.period = slices.Insert(slices.Delete(c.period, from, from+1), nearby(from, 16, n, random), free)
			}
		case full:
			c.period[at] = free
		case move < 14:
			c = c.rotated(random.Below(n))
		case move < 15 && n <= 16 && random.Below(2) == 0:
			c.period = bytes.Repeat(c.period, 2+random.Below(2))
		case move < 15:
			c.ahead ^= 1
		default:
			c.columns = max(c.columns+random.Below(3)-1, 1)
			c.reach = min(max(c.reach+random.Below(3)-1, 1), maxReach)
			if c.hit > 0 {
				c.hit = min(max(c.hit+random.Below(3)-1, 1), c.reach)
			}
		}
	}
	if sparse && random.Below(2) == 0 {
		c, _ = c.inStep(p, 0)
		if random.Below(4) == 0 {
			return c.leap(p, random)
		}
	}
	return c
}
