// Package tables builds the tables that the tuned parts of the runtime read. The generator
// emits them as constants, and the engine makes them when a lock opens. Read layout.go first.
package tables

import (
	"math/bits"
	"slices"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/marker"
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

// MixedLayout returns the layout of a code with substitutions, up to its parity.
func MixedLayout(c *marker.Code) Layout {
	m := c.Mixed
	n := m.PackedLen - m.ParityLen
	return Layout{
		Data: m.Data[:n], Fixed: m.Fixed[:n], Value: m.Value[:n], PeriodBits: len(c.Period) * m.CellBits, Regular: m.Regular,
	}
}

// Block returns the fewest bytes, at least least, after which both the word and its data
// are as far into a byte and a period as at the start, and the bytes of data in them. It
// returns zeros if the regular part is shorter.
func (l Layout) Block(least int) (wordBytes, dataBytes int) {
	dataBits := 0
	for i, mask := range l.Data[:max(l.Regular, 0)] {
		dataBits += bits.OnesCount8(mask)
		if i+1 >= least && 8*(i+1)%l.PeriodBits == 0 && dataBits%8 == 0 {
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

// Offset returns how far to shift the eight bytes that hold the data bits to the left, to put
// the last of those in its place.
func (c Chunk) Offset() int {
	if c.Data == 0 {
		return 0
	}
	return bits.TrailingZeros64(c.Data) - (64 - c.Bit%8 - c.DataBits())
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

// A Lift moves the bits in Mask up by Shift. Where they land is clear, or moves too.
type Lift struct {
	Mask  uint64
	Shift int
}

// Factor returns the number that makes the lift x += x & Mask * Factor.
func (l Lift) Factor() uint64 { return 1<<l.Shift - 1 }

// Opening returns where the data bits start out, side by side and with the last in its place,
// and the lifts that take them to their places.
func (c Chunk) Opening() (start uint64, lifts []Lift) {
	start = (1<<c.DataBits() - 1) << bits.TrailingZeros64(c.Data)
	return start, plan(start, c.Data, true)
}

// Closing returns the lifts that bring the data bits up to the first of them.
func (c Chunk) Closing() []Lift {
	return plan(c.Data, ^(^uint64(0)>>c.DataBits())>>bits.LeadingZeros64(c.Data), false)
}

// plan returns lifts from one set of bits to another: one for each gap, or if those are fewer,
// one for each power of two. No bits meet if gaps open by the largest first, and close by the smallest.
func plan(from, to uint64, opening bool) (lifts []Lift) {
	var places, ways []int
	for ; from != 0; from, to = from&(from-1), to&(to-1) {
		places = append(places, bits.TrailingZeros64(from))
		ways = append(ways, bits.TrailingZeros64(to)-bits.TrailingZeros64(from))
	}
	lift := func(shift int, moves func(way int) bool) {
		l := Lift{Shift: shift}
		for i, way := range ways {
			if moves(way) {
				l.Mask, places[i], ways[i] = l.Mask|1<<places[i], places[i]+shift, way-shift
			}
		}
		if l.Mask != 0 {
			lifts = append(lifts, l)
		}
	}
	distinct := slices.Compact(slices.Sorted(slices.Values(append([]int{0}, ways...))))
	if len(distinct)-1 <= bits.Len(uint(slices.Max(distinct))) {
		for i, way := range distinct[1:] {
			lift(way-distinct[i], func(way int) bool { return way > 0 })
		}
		return lifts
	}
	shifts := []int{1, 2, 4, 8, 16, 32}
	if opening {
		slices.Reverse(shifts)
	}
	for _, shift := range shifts {
		lift(shift, func(way int) bool { return way&shift != 0 })
	}
	return lifts
}
