package outer

import (
	"slices"

	"github.com/insdelgen/insdelgen/gf"
)

// EncodeBits is Encode for a code from OpenBytes, on strings of bits. Zeros that
// are not sent stand before the data to make it whole symbols.
func (c *Code) EncodeBits(data []gf.Elem) []gf.Elem {
	width := c.SymbolBits()
	pad := c.DataLen*width - len(data)
	word := c.Encode(gf.Regroup(slices.Concat(make([]gf.Elem, pad), data), 1, width, c.DataLen))
	return gf.Regroup(word, width, 1, len(word)*width)[pad:]
}

// DecodeBits is to Decode as EncodeBits is to Encode.
func (c *Code) DecodeBits(received []gf.Elem, erased []uint16) ([]gf.Elem, bool) {
	width := c.SymbolBits()
	pad := c.Len()*width - len(received)
	data, ok := c.Decode(gf.Regroup(slices.Concat(make([]gf.Elem, pad), received), 1, width, c.Len()), erased)
	return gf.Regroup(data, width, 1, len(data)*width)[pad:], ok
}
