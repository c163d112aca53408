package marker

import (
	"github.com/insdelgen/insdelgen/gf"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

// The data bits of a plain code are the message and then the parity. Any bits of the
// last symbol that they leave are zero.

func (c *Code) encodePlain(msg []model.Symbol) []model.Symbol {
	width := c.SymbolBits()
	bits := c.Outer.EncodeBits(gf.Regroup(msg, width, 1, len(msg)*width))
	bits = append(bits, make([]model.Symbol, width)...)

	codeword := make([]model.Symbol, c.Len())
	for i, mark := range c.grid.marks {
		for range bitsAt(mark, width) {
			codeword[i], bits = codeword[i]<<1|bits[0], bits[1:]
		}
		if mark != free {
			codeword[i] = codeword[i]<<1 | model.Symbol(mark-'0')
		}
	}
	return codeword
}

func (c *Code) guessPlain(received []model.Symbol) ([]model.Symbol, bool) {
	word, script, ok := c.Pattern.Align(c.Band(), received, odd)
	if !ok {
		return nil, false
	}
	width := c.SymbolBits()
	bits := make([]model.Symbol, 0, len(word)*width)
	for i, s := range word {
		for b := range bitsAt(c.grid.marks[i], width) {
			bits = append(bits, s>>(width-1-b)&1)
		}
	}
	erased := rt.EraseRows(c.Pattern.Fixed, width, c.DataBits(), c.Outer.RowBits(), c.Reach,
		c.Ahead, script, make([]uint16, c.Band()*c.Reach))
	bits, ok = c.Outer.DecodeBits(bits[:c.DataBits()], erased)
	return gf.Regroup(bits, 1, width, c.MessageLen), ok
}

// odd returns the bit of a symbol that a mark fixes.
func odd(s model.Symbol) bool { return s&1 != 0 }
