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
		if d.words == 2 && d.span == 1 {
			space[0], space[1] = d.divideShort(data[first:])
		} else {
			d.divide(space[:d.words+1], data[first:])
		}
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

// divideShort is divide for bytes and two words, the commonest case, in machine registers.
func (d *divider) divideShort(column []byte) (first, second uint64) {
	entries := d.planes[0].entries
	for at := 0; at < len(column); at += d.rowLen {
		entry := entries[2*int(byte(first)^column[at]):][:2]
		first, second = second^entry[0], first>>8^entry[1]
	}
	return first, second
}
