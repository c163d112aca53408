package engine

import (
	"github.com/insdelgen/insdelgen/internal/engine/tables"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

// A divider runs a shift register over each column.
type divider struct {
	words, laneBits, span, rowLen int
	planes                        [tables.MaxPlanes]plane
}

// A plane has the words that each value of some bits of the feedback adds. One that the register
// lacks has no bits, and adds zeros.
type plane struct {
	shift, mask int
	entries     []uint64
}

func newDivider(r tables.Register, span int) *divider {
	d, table := &divider{words: r.Words, laneBits: 8 * r.LaneBytes, span: span, rowLen: r.Columns * span}, r.Table()
	for i := range d.planes {
		d.planes[i].entries = make([]uint64, r.Words)
	}
	for i, p := range r.Planes {
		entries := make([]uint64, r.Words<<p.Bits)
		for k := range entries {
			entries[k] = rt.TableWord(table[r.Offset(k%r.Words, p)+k/r.Words*r.Stride():])
		}
		d.planes[i] = plane{p.Shift, 1<<p.Bits - 1, entries}
	}
	return d
}

func (d *divider) computeParity(parity, data []byte) {
	for first := 0; first < d.rowLen; first += d.span {
		var space [tables.MaxRegisterWords + 1]uint64
		d.divide(space[:d.words+1], data[first:])
		rt.StoreRemainder(d.laneBits, d.span, d.rowLen, parity[first:], space[:d.words]...)
	}
}

// divide leaves the register in all but the last of the words.
func (d *divider) divide(words []uint64, column []byte) {
	n := len(words) - 1
	for at := 0; at < len(column); at += d.rowLen {
		feedback := int(column[at])
		if d.span == 2 {
			feedback = feedback<<8 | int(column[at+1])
		}
		feedback ^= int(words[0] & 0xffff)
		entry := func(p *plane) []uint64 { return p.entries[feedback>>(p.shift&15)&p.mask*n:][:n] }
		a, b, c, e := entry(&d.planes[0]), entry(&d.planes[1]), entry(&d.planes[2]), entry(&d.planes[3])
		words[n] = words[0] >> (d.laneBits & 63)
		for i, next := range words[1:][:n] {
			words[i] = next ^ a[i] ^ b[i] ^ c[i] ^ e[i]
		}
	}
}

// The commonest registers have a byte in a lane, and fit in those of the machine.

// A twoWords divides three columns at once, since each step waits for the one before. More would not fit in the registers.
type twoWords struct {
	entries [2][256]uint64
	rowLen  int
}

func (d *twoWords) computeParity(parity, data []byte) {
	if d.rowLen < 3 {
		for column := range d.rowLen {
			var w0, w1 uint64
			for at := column; at < len(data); at += d.rowLen {
				w0, w1 = d.step(w0, w1, data[at])
			}
			rt.StoreRemainder(8, 1, d.rowLen, parity[column:], w0, w1)
		}
		return
	}
	for next := 0; next < d.rowLen; next += 3 {
		first := min(next, d.rowLen-3) // the last columns may be done twice
		w := d.divide(data[first:])
		for i := range 3 {
			rt.StoreRemainder(8, 1, d.rowLen, parity[first+i:], w[2*i], w[2*i+1])
		}
	}
}

func (d *twoWords) divide(data []byte) [6]uint64 {
	var a0, a1, b0, b1, c0, c1 uint64
	for at := uint(2); at < uint(len(data)); at += uint(d.rowLen) {
		a0, a1 = d.step(a0, a1, data[at-2])
		b0, b1 = d.step(b0, b1, data[at-1])
		c0, c1 = d.step(c0, c1, data[at])
	}
	return [6]uint64{a0, a1, b0, b1, c0, c1}
}

func (d *twoWords) step(first, second uint64, b byte) (uint64, uint64) {
	b ^= byte(first)
	return second ^ d.entries[0][b], first>>8 ^ d.entries[1][b]
}

// A fourWords divides a column at a time.
type fourWords struct {
	rowLen  int
	entries [256][4]uint64
}

func (d *fourWords) computeParity(parity, data []byte) {
	for first := range d.rowLen {
		var w0, w1, w2, w3 uint64
		for at := first; at < len(data); at += d.rowLen {
			entry := &d.entries[byte(w0)^data[at]]
			w0, w1, w2, w3 = w1^entry[0], w2^entry[1], w3^entry[2], w0>>8^entry[3]
		}
		rt.StoreRemainder(8, 1, d.rowLen, parity[first:], w0, w1, w2, w3)
	}
}

// dividerOf returns the quickest way to run a register.
func dividerOf(r tables.Register, span int) func(parity, data []byte) {
	if span > 1 || r.Words > 4 {
		return newDivider(r, span).computeParity
	}
	r.Words += r.Words % 2
	entries := newDivider(r, span).planes[0].entries
	if r.Words == 2 {
		d := &twoWords{rowLen: r.Columns}
		for i, entry := range entries {
			d.entries[i%2][i/2] = entry
		}
		return d.computeParity
	}
	d := &fourWords{rowLen: r.Columns}
	for i, entry := range entries {
		d.entries[i/4][i%4] = entry
	}
	return d.computeParity
}
