package salvage

import "math/bits"

const (
	quantileMass = 1 << 16
	wholeMass    = quantiles * quantileMass
)

// A flow is the probability of each way, on its path back through the lattice. It is indexed
// by the low byte of the count of symbols used up.
type flow struct {
	mass, inHole [256]uint32
	span                // outside it there is no mass
	chance       uint64 // spread evenly over 1 to 2^16 from one position to the next
	edits        uint64 // their expected number so far, times wholeMass
}

// sweep goes back through the lattice that forward filled. It gives the elements of the open
// columns their readings, and returns where the word likeliest lies and its edits.
func (d *decoder) sweep() (start, end, edits int) {
	var f flow
	end = d.pour(&f)

	g := d.newGatherer()
	g.bulk = d.open == d.Columns && len(d.elements) > leastElementsToSum && (d.ElementBits == 8 || !d.filled)
	for first := (d.Len - 1) / d.segment * d.segment; first >= 0; first -= d.segment {
		if first+d.segment < d.Len {
			d.refill(first)
		}
		for at := min(first+d.segment, d.Len) - 1; at >= first; at-- {
			if f.first == f.last {
				at = d.retreatOverSymbols(&f, &g, at, first)
			}
			if at < first {
				break
			}
			var doubts readings
			f.chance = chanceAt(at)
			d.retreat(&f, &doubts, d.slot(at-first), d.known[at])
			if d.open > 0 {
				d.gather(&g, at, &doubts)
			}
		}
	}
	d.steps -= 8 * int64(d.Len)
	d.filled = true
	if g.bulk {
		d.sum()
		d.steps -= d.bulkSteps(&g)
	}

	edits = int((f.edits + wholeMass/2) / wholeMass)
	// Few edits may put a long stretch in doubt, but then few alignments cover it.
	parity := d.Roots * d.Columns
	d.farGone = d.opened == 0 && d.Period > 2 && edits > parity/2+farGoneEdits && g.doubtSum/quantiles > parity+farGoneElements

	start = f.first
	for j := f.first; j <= f.last; j++ {
		if f.mass[uint8(j)] > f.mass[uint8(start)] {
			start = j
		}
	}
	return start, end, edits
}

// bulkSteps returns what a sweep that left the syndromes to sum counts for that.
func (d *decoder) bulkSteps(g *gatherer) int64 {
	if d.ElementBits == 8 {
		return int64(d.Roots * (len(d.elements) + 256) / 4)
	}
	return int64(d.Roots) * int64(g.changed)
}

// pour starts a flow at the last row, and returns the likeliest end.
func (d *decoder) pour(f *flow) (end int) {
	var sum uint64
	best, first := 0, int(int32(d.last[0]))
	for lane := 0; lane < d.lanes; lane++ {
		sum += d.ending(lane, d.end)
		if d.ending(lane, d.end) > d.ending(best, d.end) {
			best = lane
		}
	}
	rest := uint32(wholeMass)
	f.chance = 1 << 15
	for lane := 0; lane < d.lanes; lane++ {
		mass := f.share(rest, d.ending(lane, d.end), sum)
		f.mass[uint8(first+lane)], rest, sum = mass, rest-mass, sum-d.ending(lane, d.end)
	}
	f.span = span{first, first + d.lanes - 1}
	return max(first+best, d.end.first)
}

// share returns mass·part/sum. So that few ways need following, less than a quantile becomes a
// quantile or nothing, in the right proportion.
func (f *flow) share(mass uint32, part, sum uint64) uint32 {
	drop := uint(max(bits.Len64(sum)-24, 0)) & 63
	least := min(mass, quantileMass)
	part, sum = uint64(mass)*(part>>drop), sum>>drop
	if part == 0 || part<<16 < sum*uint64(least)*f.chance {
		return 0
	}
	return max(uint32(part/sum), least)
}

// chanceAt returns the chance of a flow at a position. The factor is 2^16 over the golden ratio.
func chanceAt(at int) uint64 { return uint64(uint16(at+1)*40503) + 1 }

// retreatOverSymbols is retreat and gather for the common case, a flow of one way that just reads a symbol. It goes
// back from a position of the segment that starts at first, and returns the position at which that no longer holds.
func (d *decoder) retreatOverSymbols(f *flow, g *gatherer, at, first int) int {
	from := at
	// The way reads the symbol at offset+at.
	offset, inserted, deleted := f.first-1-at, d.inserted&31, d.deleted&31
	if offset+at >= len(d.input) {
		return at
	}
	rows, rowLen, lanes, outside := d.cells, d.rowLen, d.lanes, uint(byte(d.outside))
	for least := max(first, -offset); at >= least && f.inHole[uint8(offset+at+1)] == 0; at-- {
		row, known, symbol := rows[(at-first)*rowLen:], uint(d.known[at]), uint(d.input[offset+at])
		lane := offset + at - int(int32(row[0]))
		if uint(lane) >= uint(lanes) || (symbol^known)&(known>>8)|symbol&outside != 0 {
			break
		}
		near := (*[3]uint32)(row[1+lane:])
		others := near[0]>>inserted + near[2]>>deleted
		if d.opened != 0 {
			others += row[4+lanes+lane] >> closed
		}
		if uint64(others)<<24 >= uint64(near[1])*chanceAt(at) {
			break
		}
	}
	if at == from {
		return at
	}
	j := offset + at + 1
	f.mass[uint8(f.first)], f.mass[uint8(j)] = 0, f.mass[uint8(f.first)]
	f.span = span{j, j}
	if d.open > 0 {
		d.gatherSymbols(g, at+1, d.input[j:j+from-at])
	}
	return at
}

// retreat moves the flow back over a position, whose row is given, and lists its readings.
func (d *decoder) retreat(f *flow, symbol *readings, row []uint32, known uint16) {
	count := knownCount(known)
	first, lanes, holes := int(int32(row[0])), row[2:2+d.lanes], row[3+d.lanes:]
	var sum uint32
	d.steps -= 12
	for j := f.first; j <= f.last; j++ {
		mass, inHole := f.mass[uint8(j)], f.inHole[uint8(j)]
		if mass|inHole == 0 {
			continue
		}
		// These are the terms of step.
		received := d.symbol(j - 1)
		misfit := d.misfit(received, known)
		read, inserted := weight(lanes, j-1-first)>>(misfit&63), weight(lanes, j-2-first)>>((misfit+d.inserted)&63)
		deleted := weight(lanes, j-first) >> ((d.deleted + count) & 63)
		var opened, hole uint64
		if len(holes) != 0 {
			opened = weight(lanes, j-first) >> (d.opened & 63)
			hole = weight(holes, j-first)>>24*d.lasting + opened
		}
		skipped := hole >> ((count + closed) & 63)

		byHole := f.share(mass, skipped, read+inserted+deleted+skipped)
		byDeletion := f.share(mass-byHole, deleted, read+inserted+deleted)
		byInsertion := f.share(mass-byHole-byDeletion, inserted, read+inserted)
		d.steps -= 12
		arrived := mass - byDeletion - byHole
		if misfit == 0 && received != unknown {
			symbol.add(uint16(received), uint8((sum+1<<15)>>16), uint8((sum+arrived+1<<15)>>16))
		} else if received != unknown {
			f.edits += 2 * uint64(arrived)
		}
		sum += mass + inHole
		f.edits += uint64(byDeletion + byInsertion + byHole + inHole)
		f.mass[uint8(j-2)] += byInsertion
		f.mass[uint8(j-1)] += arrived - byInsertion
		inHole += byHole
		if inHole != 0 {
			left := f.share(inHole, opened, hole)
			f.inHole[uint8(j)], byDeletion = inHole-left, byDeletion+left
		}
		f.mass[uint8(j)] = byDeletion
	}
	// A way outside the window has no weight, so only rounding can have led there.
	for f.first -= 2; f.first < f.last && (f.first < first || f.mass[uint8(f.first)]|f.inHole[uint8(f.first)] == 0); f.first++ {
		f.mass[uint8(f.first)], f.inHole[uint8(f.first)] = 0, 0
	}
	for f.first < f.last && f.mass[uint8(f.last)]|f.inHole[uint8(f.last)] == 0 {
		f.last--
	}
}

// weight returns a lane with 24 more bits, or zero outside the window.
func weight(lanes []uint32, lane int) uint64 {
	if uint(lane) >= uint(len(lanes)) {
		return 0
	}
	return uint64(lanes[lane]) << 24
}
