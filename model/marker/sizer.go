package marker

import (
	"sort"

	"github.com/insdelgen/insdelgen/model"
)

// A sizer finds the parity that candidates need.
type sizer struct {
	model.Params
	*walker
	probe  *walker // if not nil, a walker for fewer edits
	priced bool
	window int // if not zero, walk only this many positions, which proves nothing
	stop   func(position int) bool
}

func (j *sizer) walk(c candidate, parity, limit int) int {
	return j.damage(j.gridOf(c, parity), limit, j.stop)
}

// gridOf returns the grid to walk. It takes the memory of the last one.
func (j *sizer) gridOf(c candidate, parity int) grid {
	width, dataBits := j.SymbolBits(), c.dataBits(j.Params, parity)
	if j.window != 0 {
		dataBits = min(dataBits, j.window*width+4*c.reach*c.rowBits())
	}
	g := newGrid(j.marks, c.layout(0), c.period, width, dataBits, c.rowBits())
	j.steps += int64(len(g.marks))/8 + 32
	j.marks = g.marks
	return g
}

// hopeless reports whether edits that lie apart do more damage than the given parity repairs,
// if the word has room for them. That takes far less time to see than the whole walk.
func (j *sizer) hopeless(c candidate, parity int) bool {
	apart := j.MaxEdits*c.reach + j.MaxSubstitutions*max(c.hit, 2)
	if c.dataBits(j.Params, 0) <= 2*apart*c.rowBits() {
		return false
	}
	if parity < apart || j.probe == nil {
		return parity < apart
	}
	groups, rest := j.MaxEdits/j.probe.edits, j.MaxEdits%j.probe.edits
	limit := (parity - rest*c.reach) / groups
	damage := j.probe.damage(j.gridOf(c, parity), limit, nil)
	j.steps, j.probe.steps = j.steps+j.probe.steps, 0
	return damage > limit
}

// size returns c with the least parity that it can certify, or false if that
// costs more than limit.
func (j *sizer) size(c candidate, limit int) (candidate, bool) {
	if j.SymbolBits()*len(c.period) <= countMarks(c.period) {
		return c, false
	}
	most := sort.Search(max(c.mostParity(j.Params), 0), func(i int) bool { return c.costAt(j.Params, i+1) > int64(limit) })
	if most == 0 || j.hopeless(c, most) {
		return c, false
	}
	if j.priced {
		c.cert.Prices = j.findPrices(c, most)
	}
	c.parity, c.cert.Damage = most, j.walk(c, most, most)
	if c.cert.Damage > most {
		return c, false
	}
	// Less parity makes a shorter word, whose rows fall differently, so it has to be walked again.
	for try := c.cert.Damage; 0 < try && try < c.parity; {
		if damage := j.walk(c, try, try); damage <= try {
			c.parity, c.cert.Damage, try = try, damage, damage
		} else {
			try += 1 + (try-c.cert.Damage)/2
		}
	}
	c.cost = int(c.costAt(j.Params, c.parity))
	return c, true
}

// settle returns a sized candidate, with a few more rows of parity if that makes it usable. A short
// message leaves few bits to steer with.
func (j *sizer) settle(c candidate) (candidate, bool) {
	for last := min(c.parity+mostRowsAdded, c.mostParity(j.Params)); c.cert.Damage > c.parity || !j.usable(c); {
		c.parity++
		if c.parity > last {
			return c, false
		}
		c.cert.Damage, c.cost = j.walk(c, c.parity, c.parity), int(c.costAt(j.Params, c.parity))
	}
	return c, true
}

// usable reports whether the marks in the parity of a sized candidate can be steered.
func (j *sizer) usable(c candidate) bool {
	if c.hit == 0 || j.window != 0 {
		return true
	}
	j.steps += int64(c.cost)
	_, err := c.code(j.Params)
	return err == nil
}
