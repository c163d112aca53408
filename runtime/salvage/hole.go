package salvage

// One hole may be longer than the lattice follows, or as long as a period, which the marks do
// not show. If it is all that moved the symbols, each place can simply be tried.

// tryHoles tries holes of every length that the end allows in a word with the given start. It
// reports whether the search is over.
func (d *decoder) tryHoles(start int, open bool, accept func() bool) (over bool) {
	d.forget()
	latest := d.fitting(start, 0, 1)
	least, most := start+d.Len-len(d.input), min(d.parityLen(), d.Len-1)
	if !open {
		most = min(most, least)
	}
	for length := max(least, 2); length <= most && d.steps > d.Effort()/2; length++ {
		d.forget()
		earliest := max(d.fitting(start-length, d.Len-1, -1)+1-length, 0)
		places := span{earliest, min(latest, d.Len-length)}
		if open && length == most && latest < d.Len {
			places.first = d.Len - length // this stands for all holes too near the end to show their length
		} else if open && (d.marksIn(d.Len-earliest-length) < leastMarksAfterHole || d.lostRows(length) == d.Roots) {
			continue
		}
		if places.first <= places.last && d.slide(start, length, places, accept) {
			return true
		}
	}
	return false
}

// fitting goes from a position in a direction, reading the symbols that lie at the given
// offset, and returns the position at which it has met more wrong marks than changes explain.
func (d *decoder) fitting(offset, at, direction int) int {
	for wrong, from := 0, at; at >= 0 && at < d.Len; at += direction {
		d.steps--
		if d.misfit(d.symbol(offset+at), d.known[at]) != 0 {
			wrong += 32
			if wrong > 48+(at-from)*direction/4 {
				break
			}
		}
	}
	return at
}

// lostRows returns about the most elements that a hole takes from a column.
func (d *decoder) lostRows(length int) int {
	bits := int(int64(length) * int64(d.endBit-d.PadBits) / int64(d.Len))
	return min((bits+d.ElementBits-1)/(d.Columns*d.ElementBits)+1, d.Roots)
}

// slide tries a hole at each of the given places.
func (d *decoder) slide(start, length int, places span, accept func() bool) (over bool) {
	// Low quantiles read as after the hole, and high ones as before it.
	g := d.newGatherer()
	for at := d.Len - 1; at >= 0; at-- {
		var symbol readings
		symbol.add(uint16(d.symbol(start+at-length)&0xff), 0, quantiles/2)
		symbol.add(uint16(d.symbol(start+at)&0xff), quantiles/2, quantiles)
		d.gather(&g, at, &symbol)
	}
	d.steps -= 32 * int64(d.Len)

	// Most of the parity that the hole leaves goes to trying many places at once, and the rest
	// to changed symbols.
	lost := d.lostRows(length)
	erasures := d.Roots - (d.Roots-lost)/4*2
	from, to, tried := d.PadBits, d.PadBits, -1 // the bits of the hole, and the end of those last erased
	for at := -length; at <= places.last && d.steps > 0 && d.offers < MaxOffers/2; at++ {
		if at >= places.first && to > tried {
			window := min(from/d.ElementBits, len(d.elements)-erasures*d.Columns)
			tried = (window + erasures*d.Columns) * d.ElementBits
			if d.tryWindow(window, erasures, lost) {
				d.readMessage()
				if d.offer(accept) {
					d.found.Start, d.found.End, d.found.Edits = start, start+d.Len-length, length+2*d.changes(start, length)
					return true
				}
			}
		}
		if at >= 0 {
			count, _ := d.held(at)
			from += count
		}
		if at+length < d.Len {
			count, _ := d.held(at + length)
			to += count
		}
	}
	return false
}

// tryWindow decodes every column, with the elements from window on read as after the hole, and
// the first of them erased. The hole may have taken lost rows.
func (d *decoder) tryWindow(window, erasures, lost int) bool {
	for i := d.PadBits / d.ElementBits; i < len(d.elements); i++ {
		e := &d.elements[i]
		value := e.list[0].value
		if i < window {
			value = e.list[e.count-1].value
		}
		if value != e.value {
			d.set(i, value)
		}
	}
	d.steps -= int64(len(d.elements))
	clear(d.decoded)
	d.open = d.Columns
	for i := window; d.open > 0; i++ {
		d.doubts = d.doubts[:0]
		for k := 0; k < erasures; k++ {
			d.doubts = append(d.doubts, uint32(d.Rows-1-i/d.Columns-k))
		}
		if margin, ok := d.correct(i%d.Columns, erasures); !ok || margin+lost*int(d.changed-1) < 0 {
			return false
		}
		d.toggle(i % d.Columns)
	}
	return d.learn()
}

// changes counts the changed symbols of a decoded word, with its hole where they are fewest.
func (d *decoder) changes(start, length int) int {
	before, fewest := 0, 0 // among the symbols so far: if the hole is yet to come, and at best
	for j := 0; j < d.Len-length; j++ {
		symbol := d.symbol(start + j)
		before += min(int(d.misfit(symbol, d.known[j])), 1)
		fewest = min(fewest+min(int(d.misfit(symbol, d.known[j+length])), 1), before)
	}
	return fewest
}
