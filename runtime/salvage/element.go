package salvage

// Order the alignments at each position by the symbols that they have used up. The one at a
// given quantile of that order, position after position, is itself an alignment: a low
// quantile makes its deletions early and its insertions late. So a value and a range of
// quantiles say all that is needed of an alignment's reading.

const quantiles = 255

// A reading is the value that the alignments at quantiles from to to−1 read.
type reading struct {
	value    uint16
	from, to uint8
}

// readings are in order of quantile. Between them lie alignments that lose or change a symbol.
type readings struct {
	list  [4]reading
	count uint8
}

// An Element is what is known of an element of the outer word.
type Element struct {
	readings        // if it is in doubt
	zone     uint8  // 0 if it is not; neighbours that one edit puts in doubt share it
	value    uint16 // on trial
}

// add appends a reading, and keeps the likeliest.
func (r *readings) add(value uint16, from, to uint8) {
	n := int(r.count)
	switch {
	case from >= to:
		return
	case n > 0 && r.list[n-1].value == value && r.list[n-1].to == from:
		r.list[n-1].to = to
		return
	case n == len(r.list):
		least, width := n, to-from
		for k, old := range r.list {
			if old.to-old.from < width {
				least, width = k, old.to-old.from
			}
		}
		if least == n {
			return
		}
		copy(r.list[least:], r.list[least+1:])
		n--
	}
	r.list[n], r.count = reading{value, from, to}, uint8(n+1)
}

// widest returns the share of the likeliest reading.
func (r *readings) widest() (share uint8) {
	for _, one := range r.list[:r.count] {
		share = max(share, one.to-one.from)
	}
	return share
}

// A gatherer joins what is read at the positions into elements, from the last to the first.
type gatherer struct {
	bit      int    // of the outer word, where the positions so far start
	index    int    // of the current element
	mask     uint16 // of an element's bits
	value    uint   // those that are beyond doubt, and any of the next one above them
	doubted  bool
	bulk     bool // the syndromes are left to sum
	changed  int  // how many values that concerns
	readings      // of its other bits, if doubted
	zone     uint8
	doubtSum int  // the expected number of wrong elements, times quantiles
	calm     bool // the element before was almost beyond doubt
}

func (d *decoder) newGatherer() gatherer {
	return gatherer{bit: d.endBit, index: (d.endBit - 1) / d.ElementBits, mask: uint16(d.order)}
}

// gather adds the readings of a position.
func (d *decoder) gather(g *gatherer, at int, doubts *readings) {
	count, below := d.held(at)
	size, low := d.ElementBits, -g.bit&(d.ElementBits-1)
	g.bit -= count
	if count > 0 {
		g.join(doubts, below, uint(low))
	}
	if low+count >= size {
		d.settle(g)
		if low+count > size {
			g.join(doubts, below+uint(size-low), 0)
		}
	}
	d.settleFirst(g, at)
}

// gatherSymbols adds the positions from first on, whose symbols are beyond doubt.
func (d *decoder) gatherSymbols(g *gatherer, first int, symbols []byte) {
	size, bit, value := d.ElementBits, g.bit, g.value
	for i := len(symbols) - 1; i >= 0; i-- {
		count, below := d.held(first + i)
		low := -bit & (size - 1)
		bit -= count
		value |= uint(symbols[i]) >> (below & 1) << (low & 15)
		switch {
		case low+count < size:
		case g.bulk && !g.doubted && g.index < len(d.elements): // as settle would, without the call
			e := &d.elements[g.index]
			g.store(e, uint16(value)&g.mask)
			g.index, value = g.index-1, value>>(size&31)
		default:
			g.value = value
			d.settle(g)
			value = g.value
		}
	}
	g.bit, g.value = bit, value
	d.settleFirst(g, first)
}

// settleFirst stores the element with which the padding ends, if the position is the first.
func (d *decoder) settleFirst(g *gatherer, at int) {
	if at == 0 && g.bit&(d.ElementBits-1) != 0 {
		d.settle(g)
	}
}

// store gives an element a value beyond doubt, and leaves the syndromes to sum.
func (g *gatherer) store(e *Element, value uint16) {
	if e.value != value {
		g.changed++
	}
	e.zone, e.value, g.calm = 0, value, true
}

// join puts the high bits of a symbol's readings, as many as fit, above the low bits of the current element.
func (g *gatherer) join(symbol *readings, below, low uint) {
	old := readings{[4]reading{{to: quantiles}}, 1}
	if g.doubted {
		old = g.readings
	}
	g.count, g.doubted = 0, true
	for _, a := range old.list[:old.count] {
		for _, b := range symbol.list[:symbol.count] {
			g.add(a.value|b.value>>below<<low&g.mask, max(a.from, b.from), min(a.to, b.to))
		}
	}
}

// settle stores the current element, unless its column is decoded.
func (d *decoder) settle(g *gatherer) {
	index, value, doubted := g.index, uint16(g.value)&g.mask, g.doubted
	g.index, g.value, g.doubted = index-1, g.value>>(d.ElementBits&31), false
	if index >= len(d.elements) || d.open < d.Columns && d.decoded[uint32(index)%uint32(d.Columns)] != 0 {
		return
	}
	e := &d.elements[index]
	if !doubted {
		if !g.bulk {
			d.set(index, value)
		}
		g.store(e, value)
		return
	}
	if g.calm || g.zone == 0 {
		g.zone = g.zone%255 + 1
	}
	doubt := quantiles - int(g.widest())
	e.readings, e.zone, g.calm, g.doubtSum = g.readings, g.zone, doubt <= calmDoubt, g.doubtSum+doubt
	for k := range e.list {
		e.list[k].value |= value
	}
}
