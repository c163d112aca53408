package tables

import (
	"encoding/binary"

	"github.com/insdelgen/insdelgen/gf"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/outer"
)

const (
	// MaxRegisterWords is the longest shift register, in 64-bit words, that gets a table.
	MaxRegisterWords = 64
	// MaxPlanes is the most parts into which a register cuts its feedback.
	MaxPlanes = 4
	// maxPlanesLen is the size of a table above which a wide element is cut into more planes.
	maxPlanesLen = 24 << 10
)

// A Register divides by the generator polynomial in characteristic 2. Coefficient
// i of the remainder, from the highest, is in lane i/Words of word i%Words, so a
// step shifts only one word and renames the others.
type Register struct {
	*outer.Code
	LaneBytes, Words int
	Planes           []Plane
}

// A Plane is some bits of the feedback, which are looked up together.
type Plane struct {
	Shift, Bits int
	start       int // of its entries in the table
}

// NewRegister returns the register of a code, or false if it must multiply by logarithms.
func NewRegister(c *outer.Code) (Register, bool) {
	r := Register{Code: c, LaneBytes: model.CeilDiv(c.SymbolBits(), 8)}
	r.Words = model.CeilDiv(c.ParityRows*r.LaneBytes, 8)
	for count := r.LaneBytes; r.Planes == nil || r.LaneBytes == 2 && count <= MaxPlanes && r.tableLen() > maxPlanesLen; count++ {
		r.Planes = nil
		for shift := 0; shift < c.SymbolBits(); shift += r.Planes[len(r.Planes)-1].Bits {
			r.Planes = append(r.Planes, Plane{shift, model.CeilDiv(c.SymbolBits()-shift, count-len(r.Planes)), r.tableLen()})
		}
	}
	return r, c.Field.Char() == 2 && r.Words <= MaxRegisterWords
}

func (r Register) tableLen() (size int) {
	for _, p := range r.Planes {
		size += 8 * r.Words << p.Bits
	}
	return size
}

// Stride returns the bytes in the table from one value of a plane to the next. The words
// of a long register stand together, to share cache lines. Those of a short one stand
// apart, so that an address needs no multiplication.
func (r Register) Stride() int {
	if r.Words <= 2 {
		return 8
	}
	return 8 * r.Words
}

// Offset returns where the table holds what the value zero of a plane adds to a word.
func (r Register) Offset(word int, p Plane) int {
	if r.Words <= 2 {
		return p.start + 8*word<<p.Bits
	}
	return p.start + 8*word
}

// Table returns what each value of each plane adds to each word.
func (r Register) Table() string {
	g, table := r.Generator()[1:], make([]byte, r.tableLen())
	for word := range r.Words {
		for _, p := range r.Planes {
			for b := range 1 << p.Bits {
				var entry uint64
				for i := word; i < len(g); i += r.Words {
					entry |= uint64(r.Field.Mul(gf.Elem(b<<p.Shift), g[i])) << (i / r.Words * 8 * r.LaneBytes)
				}
				binary.LittleEndian.PutUint64(table[r.Offset(word, p)+b*r.Stride():], entry)
			}
		}
	}
	return string(table)
}
