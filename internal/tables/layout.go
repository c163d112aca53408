// Package tables builds the tables that the tuned parts of the runtime read. The generator
// emits them as constants, and the engine makes them when a lock opens.
package tables

import (
	"math/bits"

	"github.com/insdelgen/insdelgen/model"
)

// A Layout tells what each bit of a packed word holds. The data bits are, in order, those
// of another string from its bit Start on. A bit that is neither data nor fixed is written
// as zero and not read.
type Layout struct {
	Data, Fixed, Value []byte // masks over the word
	Start              int
	// The first Regular bytes repeat after PeriodBits.
	PeriodBits, Regular int
}

// MarkedLayout returns the layout of symbols of width bits, each at the low end of a cell,
// that carry dataBits in all but the low bits that the pattern fixes.
func MarkedLayout(p model.Pattern, period, width, cellBits, start, dataBits int) Layout {
	size := model.CeilDiv(p.Len*cellBits, 8)
	l := Layout{make([]byte, size), make([]byte, size), make([]byte, size), start, period * cellBits, size - 2}
	for i := range p.Len * cellBits {
		at, below, mask := i/cellBits, cellBits-1-i%cellBits, byte(0x80)>>(i%8)
		switch {
		case below == 0 && p.Fixed[at/8]>>(at%8)&1 != 0:
			l.Fixed[i/8] |= mask
			l.Value[i/8] |= mask * (p.Value[at/8] >> (at % 8) & 1)
		case below < width && dataBits > 0:
			l.Data[i/8] |= mask
			dataBits--
		default:
			l.Fixed[i/8] |= mask
		}
	}
	return l
}

// Block returns the fewest bytes, at least least, after which both the word and its data
// are as far into a byte and a period as at the start, and the bytes of data in them. It
// returns zeros if the regular part is shorter.
func (l Layout) Block(least int) (wordBytes, dataBytes int) {
	dataBits := 0
	for i, mask := range l.Data[:max(l.Regular, 0)] {
		if dataBits += bits.OnesCount8(mask); i+1 >= least && 8*(i+1)%l.PeriodBits == 0 && dataBits%8 == 0 {
			return i + 1, dataBits / 8
		}
	}
	return 0, 0
}

// A Chunk is up to eight bytes of a packed word, as one big-endian number. One load of
// eight bytes of the other string holds all its data bits.
type Chunk struct {
	At, Size           int // in bytes of the word
	Bit                int // of the other string
	Data, Fixed, Value uint64
}

// DataBits returns the number of bits that carry data.
func (c Chunk) DataBits() int { return bits.OnesCount64(c.Data) }

// Chunks cuts up the bytes from at to end, whose data start at the given bit.
func (l Layout) Chunks(at, end, bit int) (list []Chunk) {
	for at < end {
		c := l.chunk(at, min(8, end-at), bit)
		if bit%8+c.DataBits() > 64 {
			c = l.chunk(at, 7, bit)
		}
		list = append(list, c)
		at, bit = at+c.Size, bit+c.DataBits()
	}
	return list
}

func (l Layout) chunk(at, size, bit int) Chunk {
	load := func(masks []byte) (x uint64) {
		for i, mask := range masks[at : at+size] {
			x |= uint64(mask) << (56 - 8*i)
		}
		return x
	}
	return Chunk{at, size, bit, load(l.Data), load(l.Fixed), load(l.Value)}
}

// A Gap is a run of bits that carry no data, between two that do.
type Gap struct{ Low, Size int }

// Gaps lists the gaps of c from the least significant.
func (c Chunk) Gaps() (list []Gap) {
	for i := bits.TrailingZeros64(c.Data); i < 64; {
		i += bits.TrailingZeros64(^(c.Data >> i))
		if i >= 64 || c.Data>>i == 0 {
			break
		}
		size := bits.TrailingZeros64(c.Data >> i)
		list, i = append(list, Gap{i, size}), i+size
	}
	return list
}
