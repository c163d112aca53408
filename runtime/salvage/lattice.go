package salvage

import "math/bits"

// Row i of the lattice weighs the ways in which the first i positions can have used up j
// received symbols, for a window of j that follows the likeliest. Its first cell is the least
// j, and then comes a lane for each, between two zeros. With holes, as many lanes and a zero
// follow for the ways that are in one. A symbol that fits the known bits has weight 1, and a
// row is scaled by a power of two.

const (
	closed     = 3 // the cost in bits of a hole's end
	impossible = -1 << 30
)

// layOut divides the cells: the first row of every segment is kept, and the other rows of
// one segment at a time.
func (d *decoder) layOut() {
	d.rowLen = 3 + d.lanes
	if d.opened != 0 {
		d.rowLen += 1 + d.lanes
	}
	d.segment = d.Len + 1
	if (d.Len+2)*d.rowLen > len(d.cells) {
		d.segment = squareRoot(d.Len)
	}
}

func (d *decoder) slot(n int) []uint32 { return d.cells[n*d.rowLen:][:d.rowLen] }

// forward fills the lattice, and returns log₂ of the weight of all alignments. It returns
// impossible once that falls below floor, or the input looks like noise.
func (d *decoder) forward(floor int) (fit int) {
	d.layOut()
	row := d.slot(0)
	clear(row)
	first := d.start.middle() - d.centre()
	row[0] = uint32(int32(first))
	for j := d.start.first; j <= d.start.last; j++ {
		row[2+j-first] = 1 << 30
	}
	noise := -d.patience * int(d.inserted) // the fit at which the input is far likelier to be noise
	for at, kept := 0, d.segment+1; at < d.Len; kept++ {
		copy(d.slot(0), row)
		if d.segment <= d.Len {
			copy(d.slot(kept), row)
		}
		for from, end := at, min(at+d.segment, d.Len); at < end; {
			next, up, passed := d.advance(d.cells[(at-from)*d.rowLen:], at, end)
			at, row, fit, noise = next, d.slot(next-from), fit-up, noise-passed
			if fit < max(floor, noise) {
				return impossible
			}
		}
	}
	d.last, d.scale = row, fit-31
	return d.fitOf(d.end)
}

// refill computes again the rows of the segment that starts at a position.
func (d *decoder) refill(at int) {
	copy(d.slot(0), d.slot(d.segment+1+at/d.segment))
	for from, end := at, at+d.segment-1; at < end; {
		at, _, _ = d.advance(d.cells[(at-from)*d.rowLen:], at, end)
	}
}

// ending returns the weight with which a lane of the last row ends the word within end.
// Any symbols that it leaves before there were inserted.
func (d *decoder) ending(lane int, end span) uint64 {
	j := int(int32(d.last[0])) + lane
	if j > end.last {
		return 0
	}
	return uint64(d.last[2+lane]) << 24 >> (uint(min(max(end.first-j, 0), 64)) * d.inserted)
}

// fitOf returns log₂ of the weight of the alignments that end within end.
func (d *decoder) fitOf(end span) int {
	var sum uint64
	for lane := 0; lane < d.lanes; lane++ {
		sum += d.ending(lane, end)
	}
	if sum == 0 {
		return impossible
	}
	return d.scale + bits.Len64(sum) - 24
}
