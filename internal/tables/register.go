package tables

import (
	"encoding/binary"

	"github.com/insdelgen/insdelgen/gf"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/outer"
)

// A Register divides by the generator polynomial in characteristic 2. Coefficient
// i of the remainder, from the highest, is in lane i/Words of word i%Words, so a
// step shifts only one word and renames the others.
type Register struct {
	*outer.Code
	LaneBytes, Words int
}

// maxRegisterWords is the longest shift register, in 64-bit words, that gets a table.
const maxRegisterWords = 64

// NewRegister returns the register of a code, or false if it must multiply by logarithms.
func NewRegister(c *outer.Code) (Register, bool) {
	laneBytes := model.CeilDiv(c.SymbolBits(), 8)
	words := model.CeilDiv(c.ParityRows*laneBytes, 8)
	return Register{c, laneBytes, words}, c.Field.Char() == 2 && words <= maxRegisterWords
}

// planeLen returns the number of values of one byte of an element.
func (r Register) planeLen(plane int) int { return min(r.Alphabet>>(8*plane), 256) }

// Stride returns the bytes in the table from one value of a feedback byte to the next.
// The words of a long register stand together, to share cache lines. Those of a short
// one stand apart, so that an address needs no multiplication.
func (r Register) Stride() int {
	if r.Words <= 2 {
		return 8
	}
	return 8 * r.Words
}

// Offset returns where the table holds what a zero byte of the feedback adds to a word.
func (r Register) Offset(word, plane int) int {
	start := 8 * r.Words * plane * r.planeLen(0)
	if r.Words <= 2 {
		return start + 8*word*r.planeLen(plane)
	}
	return start + 8*word
}

// Table returns what each byte of the feedback adds to each word.
func (r Register) Table() string {
	g := r.Generator()[1:]
	table := make([]byte, 8*r.Words*(r.planeLen(0)+(r.LaneBytes-1)*r.planeLen(1)))
	for word := range r.Words {
		for plane := range r.LaneBytes {
			for b := range r.planeLen(plane) {
				var entry uint64
				for i := word; i < len(g); i += r.Words {
					entry |= uint64(r.Field.Mul(gf.Elem(b<<(8*plane)), g[i])) << (i / r.Words * 8 * r.LaneBytes)
				}
				binary.LittleEndian.PutUint64(table[r.Offset(word, plane)+b*r.Stride():], entry)
			}
		}
	}
	return string(table)
}
