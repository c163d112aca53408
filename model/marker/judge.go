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
}

func (j *judge) walk(c candidate, parity, limit int) int {
	width, dataBits := j.SymbolBits(), c.dataBits(j.Params, parity)
	if j.window != 0 {
		dataBits = min(dataBits, j.window*width+4*c.reach*c.rowBits())
	}
	g := newGrid(j.marks, c.layout(0), c.period, width, dataBits, c.rowBits())
	j.steps += int64(len(g.marks))/8 + 32
	return j.damage(g, limit, j.stop)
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

// usable reports whether the marks in the parity of a judged candidate can be steered.
func (j *judge) usable(c candidate) bool {
	if c.hit == 0 || j.window != 0 {
		return true
	}
	j.steps += int64(c.cost)
	_, err := c.code(j.Params)
	return err == nil
}
