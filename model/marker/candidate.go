package marker

import (
	"slices"
	"sort"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/outer"
)

// maxParity is the most rows of parity that the search tries.
const maxParity = 4096

// A candidate is a layout and an outer code under search. The parameters that go with it are
// those of the walk, so they have substitutions only if it is for a mixed code.
type candidate struct {
	period       []byte
	elementBytes int // 1 for GF(256), 2 for GF(65536)
	columns      int
	reach, ahead int
	hit          int

	// Set by sizer.size.
	parity int // rows
	cost   int // bits up to the last data bit: finer than the length
	cert   certificate
}

func (c candidate) rowBits() int { return 8 * c.elementBytes * c.columns }

// mostParity returns the parity rows that the field has room for.
func (c candidate) mostParity(p model.Params) int {
	elements := model.CeilDiv(p.MessageLen*p.SymbolBits(), 8*c.elementBytes)
	if c.columns < 1 || c.columns > elements {
		return 0
	}
	rows := 1<<(8*c.elementBytes) - 1
	most := min(rows-model.CeilDiv(elements, c.columns), maxParity)
	if c.hit == 0 {
		return most
	}
	// The rows also hold the bits that are fixed, and those in the parity have to be steered.
	cell, most := CellBits(p.SymbolBits()), min(most, (rows+1)>>max(c.fixedPlanes(p), 1))
	periodBits, fixedBits := int64(cell*len(c.period)), int64((cell-p.SymbolBits())*len(c.period)+countMarks(c.period))
	return sort.Search(max(most, 0), func(i int) bool {
		length := lengthOf(c.period, p.SymbolBits(), c.dataBits(p, i+1))
		return length*int64(cell) > int64(rows)*int64(c.rowBits()) ||
			int64(i+1)*int64(c.rowBits())*fixedBits > maxSteered*15/16*periodBits
	})
}

// fixedPlanes returns at least the number d of an element's bits that every row of a mixed code
// fixes. A polynomial of degree q/2^d maps GF(q) to the span of those bits, so with more roots than
// that they depend on each other, and cannot all be steered.
func (c candidate) fixedPlanes(p model.Params) int {
	cell := CellBits(p.SymbolBits())
	positions, step, marked := 8*c.elementBytes/cell, gcd(len(c.period), c.rowBits()/cell), 0
	for first := range step {
		at := first
		for at < len(c.period) && c.period[at] != free {
			at += step
		}
		if at >= len(c.period) {
			marked++
		}
	}
	return positions*(cell-p.SymbolBits()) + min(marked*model.CeilDiv(positions, step), positions)
}

// positionBits returns the most bits that a position has in the rows.
func positionBits(p model.Params) int {
	if p.MaxSubstitutions > 0 {
		return CellBits(p.SymbolBits())
	}
	return p.SymbolBits()
}

func (c candidate) dataBits(p model.Params, parity int) int {
	return dataBitsOf(p, c.hit > 0, parity, c.rowBits())
}

// costAt returns the cost with the given parity.
func (c candidate) costAt(p model.Params, parity int) int64 {
	width, dataBits := p.SymbolBits(), c.dataBits(p, parity)
	length := lengthOf(c.period, width, dataBits)
	n := int64(len(c.period))
	return int64(dataBits) + length/n*int64(countMarks(c.period)) + int64(countMarks(c.period[:length%n]))
}

// code builds the candidate's code.
func (c candidate) code(p model.Params) (*Code, error) {
	written := min(int64(len(c.period)), lengthOf(c.period, p.SymbolBits(), c.dataBits(p, c.parity)))
	spec := outer.Spec{Alphabet: 1 << (8 * c.elementBytes), Extension: 1, Roots: c.parity, Columns: c.columns}
	return newCode(p, c.layout(int(written)), spec, c.cert)
}

// layout returns the lock's section, with the given number of the period's positions.
func (c candidate) layout(positions int) layoutSection {
	return layoutSection{Layout{string(c.period[:positions]), c.reach, c.ahead}, c.hit}
}

// shapes returns the rows worth trying for s: the smallest that the field
// allows, and for each reach the smallest that hide what one edit misreads.
func shapes(p model.Params, s sketch, elementBytes int) (list []candidate) {
	c := candidate{period: s.period, elementBytes: elementBytes, columns: 1, hit: min(p.MaxSubstitutions, 1)}
	gapBits, elementBits := s.gap*positionBits(p), 8*elementBytes
	for c.mostParity(p) < 2*(p.MaxEdits+p.MaxSubstitutions)+s.stretch*positionBits(p)/c.rowBits() {
		c.columns++
		if c.rowBits() > p.MessageLen*p.SymbolBits() || c.columns > mostColumns {
			return nil
		}
	}
	least := c.columns
	for _, c.reach = range [...]int{3, 2, 4, 5, 6, 1} {
		hiding := model.CeilDiv(gapBits-1, elementBits*max(c.reach-1, 1))
		inStep := gapBits / (elementBits * c.reach) // enough if the marks lie between rows
		if (c.reach-2)*least*elementBits > 2*gapBits {
			continue
		}
		for _, c.columns = range slices.Compact([]int{
			max(hiding, least), max(hiding-1, least), max(inStep, least), least + least/8,
		}) {
			for c.ahead = 1; c.ahead >= 0; c.ahead-- {
				if c.columns >= hiding/2 && (c.ahead == 1 || p.MaxEdits <= manyEdits) {
					list = append(list, c.withHits()...)
				}
			}
		}
	}
	return list
}

// withHits returns c with each number of rows that a wrong mark might well erase.
func (c candidate) withHits() (list []candidate) {
	if c.hit == 0 {
		return []candidate{c}
	}
	for c.hit = min(c.reach, 2); c.hit <= min(c.reach, 3); c.hit++ {
		list = append(list, c)
	}
	return list
}

// complemented returns c with every mark flipped. That matters only to freeOddColumns.
func (c candidate) complemented() candidate {
	c.period = slices.Clone(c.period)
	for i, mark := range c.period {
		if mark != free {
			c.period[i] ^= '0' ^ '1'
		}
	}
	return c
}

// rotated returns c with its period started at another position.
func (c candidate) rotated(by int) candidate {
	c.period = slices.Concat(c.period[by:], c.period[:by])
	return c
}
