package salvage

// The margin of a column's values is the bits of its parity, less log₂ of how unlikely they are.
// Wrong values reach a margin of m with a chance of about 2^−m.
const (
	finalMargin   = 40 // no other word is worth seeking
	sureMargin    = 20 // the lattice need not confirm the estimate
	keptMargin    = 4  // the other columns may build on it
	offeredMargin = -4 // of the last column
)

// attempt decodes under the hypothesis that was weighed last: the median alignment, and then
// others until only reserve steps are left. It reports whether the search is over.
func (d *decoder) attempt(reserve int64, accept func() bool) (over bool) {
	d.sweep()
	if d.farGone {
		return false
	}
	for median := true; d.steps > 0 && (median || d.steps > reserve); {
		open := d.open
		d.refitted = false
		for column := 0; column < d.Columns && d.steps > 0 && !d.refitted; column++ {
			if d.decoded[column] == 0 && d.tryColumn(column, median, d.open == open, accept) {
				return true
			}
		}
		median = d.open < open
		if !median || d.steps <= 0 {
			continue
		}
		if !d.refitted {
			d.knownFit = d.refit(impossible)
		}
		// If no alignment has the new columns, one of them is wrong. Start again.
		median = d.knownFit != impossible
		if !median && !d.weigh(d.hypothesis) {
			break
		}
		d.sweep()
	}
	return false
}

// tryColumn decodes a column as one alignment reads it, and offers the message if that was the
// last. It reports whether the search is over. Values that are not sure are left for later,
// unless knownFit is current.
func (d *decoder) tryColumn(column int, median, current bool, accept func() bool) (over bool) {
	var seed uint32
	if !median {
		d.seed++
		seed = d.seed
	}
	hopeful := 0
	if d.Columns == 1 {
		hopeful = -d.Roots // the estimate counts a lost symbol in both its elements
	}
	blank := d.draw(column, seed)
	for try := 0; d.steps > 0; try++ {
		erasures := d.erasures(try, blank, seed)
		if erasures < 0 {
			break
		}
		margin, ok := d.correct(column, erasures)
		if !ok || margin < hopeful || margin < sureMargin && !current {
			continue
		}
		d.toggle(column)
		if margin < sureMargin {
			margin = d.verify(column)
		}
		if margin != impossible {
			if d.open > 0 {
				break
			}
			d.readMessage()
			if d.offer(accept) || margin >= finalMargin || d.offers == MaxOffers {
				return true
			}
		}
		d.toggle(column)
	}
	return false
}

// erasures returns how many doubts to erase in a try, or −1 if there are no more tries. Erasing
// more leaves room for fewer errors elsewhere (Forney's generalised minimum distance).
func (d *decoder) erasures(try, blank int, seed uint32) int {
	least, most := max(min(blank, d.Roots)-1, 0), len(d.doubts)
	switch {
	case seed != 0 && try == 0:
		// A drawn alignment gets one try. Those that erase little were measured to do best.
		x := scramble(seed) >> 16
		errors := (0xffff - x*x>>16*x>>16) * uint32((d.Roots-least)/2+1) >> 16
		return min(d.Roots-2*int(errors), most)
	case seed != 0:
		return -1
	case try == 0:
		for least < most && d.doubts[least]>>16 < erasedTrust {
			least++
		}
		return least
	}
	stride := 2 * (1 + (most-least)/mostErasureTries)
	if count := most - (d.Roots-most)&1 - stride*(try-1); count >= least {
		return count
	}
	return -1
}

// verify returns the margin that the lattice gives the column decoded last, or impossible if
// that is too small, or these values were judged lately.
func (d *decoder) verify(column int) (margin int) {
	hash := scramble(uint32(d.open)<<16 | uint32(d.deleted<<8|d.opened) + uint32(d.start.first+d.end.first)<<4)
	for i := column; i < len(d.elements); i += d.Columns {
		hash = (hash ^ uint32(d.elements[i].value)) * fnvPrime
	}
	d.steps -= int64(d.Rows)
	if d.judged[hash>>27] == hash {
		return impossible
	}
	d.judged[hash>>27] = hash

	least, parity := keptMargin, d.Roots*d.ElementBits
	if d.open == 0 {
		least = d.leastMargin
	}
	fit := d.refit(d.knownFit - parity + least)
	margin = fit - d.knownFit + parity
	if margin < least {
		return impossible
	}
	if d.open > 0 {
		d.knownFit, d.refitted = fit, true
	}
	return margin
}

// refit fills the lattice with the decoded columns known, and returns the fit as forward does.
func (d *decoder) refit(floor int) int {
	if !d.learn() {
		return impossible
	}
	return d.forward(floor)
}
