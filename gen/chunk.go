package gen

import (
	"math/bits"

	"github.com/insdelgen/insdelgen/model/marker"
)

// A chunk is up to eight bytes of a packed marker codeword, as one big-endian
// word. Its data bits are consecutive bits of the outer word, and one load of
// eight bytes holds them all.
type chunk struct {
	at, size     int    // in bytes of the codeword
	bit          int    // of the outer word
	data         uint64 // the bits that carry data
	fixed, value uint64 // the bits that the layout or the padding fixes
}

func (c chunk) dataBits() int { return bits.OnesCount64(c.data) }

// A bitLayout tells what each bit of a packed marker codeword holds.
type bitLayout struct {
	*marker.Code
	padBits int // of the outer word, before the first bit that is sent
}

func (l bitLayout) packedLen() int { return (l.Len()*l.SymbolBits() + 7) / 8 }

// chunks cuts the bytes from at to end, whose data start at the given bit of the
// outer word, into chunks.
func (l bitLayout) chunks(at, end, bit int) (list []chunk) {
	for at < end {
		c := l.chunk(at, min(8, end-at), bit)
		if bit%8+c.dataBits() > 64 {
			c = l.chunk(at, 7, bit)
		}
		list = append(list, c)
		at, bit = at+c.size, bit+c.dataBits()
	}
	return list
}

func (l bitLayout) chunk(at, size, bit int) chunk {
	c, width := chunk{at: at, size: size, bit: bit}, l.SymbolBits()
	for i := 8 * at; i < 8*(at+size) && i < l.Len()*width; i++ {
		mask := uint64(1) << (63 - (i - 8*at))
		switch mark := l.Period[i/width%len(l.Period)]; {
		case mark != '.' && i%width == width-1:
			c.fixed |= mask
			c.value |= mask * uint64(mark-'0')
		case bit < l.padBits+l.DataBits():
			c.data |= mask
			bit++
		default:
			c.fixed |= mask
		}
	}
	return c
}

// A gap is a run of bits that carry no data, between two that do.
type gap struct{ low, size int }

// gaps lists the gaps of c from the least significant.
func (c chunk) gaps() (list []gap) {
	for i := bits.TrailingZeros64(c.data); i < 64; {
		i += bits.TrailingZeros64(^(c.data >> i))
		if i >= 64 || c.data>>i == 0 {
			break
		}
		size := bits.TrailingZeros64(c.data >> i)
		list, i = append(list, gap{i, size}), i+size
	}
	return list
}
