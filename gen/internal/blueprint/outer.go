package blueprint

import (
	"fmt"

	"github.com/insdelgen/insdelgen/internal/engine/tables"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/outer"
)

const (
	// minKernelData is the fewest elements of data that get a kernel and its tables.
	minKernelData = 16
	// liveWords is about the number of words that fit in machine registers.
	liveWords = 10
)

// A Kernel is a way to compute parity with vector instructions.
type Kernel int

// The kernels.
const (
	NoKernel Kernel = iota
	ProductKernel
	PairKernel
)

// An Outer is an outer code, and how its word is held and its parity computed.
type Outer struct {
	*outer.Code
	Bytewise bool // its word is bytes, even over GF(65536)
	Span     int  // entries of the word for one element
	// The entries before the parity, with the zeros that fill the first row, and those of the parity.
	DataEntries, ParityEntries int

	// Of a word that holds the message as a string of bits.
	PadBits     int // zeros before the message
	PadBytes    int // the whole bytes of those
	HeadSymbols int // symbols that share a byte with the others

	ByteField bool // it is Reed-Solomon over GF(256)
	Small     bool // and so short that a 32-bit target uses plain loops
	PairField bool // it is Reed-Solomon over GF(65536), in pairs of bytes
	Kernel    Kernel
	Register  *Register // nil if the division multiplies by logarithms
}

// A Register is a shift register for each column. Several run side by side, because each
// step of one waits for the step before.
type Register struct {
	tables.Register
	Span, Abreast int
}

// outer adds an outer code, with the field of its roots and the tables of its parity.
func (b *Blueprint) outer(c *outer.Code, bytewise bool) {
	o := &Outer{Code: c, Bytewise: bytewise, Span: 1, ByteField: c.IsOverBytes()}
	if bytewise {
		o.Span = c.SymbolBits() / 8
	}
	o.DataEntries, o.ParityEntries = (c.Pad()+c.DataLen)*o.Span, c.ParityLen()*o.Span
	o.Small = o.ByteField && c.Columns == 1 && c.Roots > 1
	o.PairField = o.Span == 2
	b.Outer = o
	b.size("outerAlphabet", c.Alphabet, "")
	b.size("rootOrder", c.Field.Size()-1, "non-zero elements in the field of the roots")
	b.size("firstRoot", c.FirstRoot, "")
	b.size("roots", c.Roots, "of "+c.String())
	b.size("rows", c.Rows(), "")
	b.size("columns", c.Columns, "")
	b.size("span", o.Span, "entries of an outer word for one element")
	b.size("padLen", c.Pad(), "zeros that fill the first row")
	b.size("dataLen", o.DataEntries, "entries before the parity")
	b.size("parityLen", o.ParityEntries, "")
	b.size("outerLen", o.DataEntries+o.ParityEntries, "")
	b.table("rootField", outer.FieldTable(c.Field), fmt.Sprintf("holds the powers and logarithms of GF(%d).", c.Field.Size()))
	if o.ByteField {
		var generator []byte
		for _, a := range c.Generator()[1:] {
			generator = append(generator, byte(a))
		}
		b.table("byteField", outer.ByteTable(), "holds the powers and logarithms of GF(256), in a form that is quick to use.")
		b.table("generator", string(generator), "holds the coefficients of the generator polynomial after the first.")
	}

	if o.PairField {
		b.table("towerField", tables.Tower(), "holds GF(65536) as pairs over GF(256).")
	}

	if r, ok := tables.NewRegister(c); ok {
		most := min(max(liveWords/r.Words, 1), c.Columns)
		o.Register = &Register{r, o.Span, model.CeilDiv(c.Columns, model.CeilDiv(c.Columns, most))}
		b.table("parityTable", r.Table(), "is the generator matrix, folded into the steps of a shift register.")
	} else {
		b.table("generatorTable", c.GeneratorTable(), "holds the logarithms of the coefficients of the generator polynomial.")
	}

	switch {
	case !b.Kernels || c.DataLen < minKernelData:
	case o.ByteField:
		matrix, helper := tables.Product(c)
		o.Kernel = ProductKernel
		b.kernelTable("parityMatrix", matrix, "is the generator matrix of a column, without the identity.")
		b.kernelTable("productTable", helper, "holds the products of each byte and each half of a coefficient, and the order of the sums.")
		if folds := tables.Folds(c); folds != "" {
			b.kernelTable("foldTable", folds, "holds the products of each coefficient and each half of a byte.")
		}
	case o.PairField && c.Roots <= tables.MaxPairRoots:
		o.Kernel = PairKernel
		b.kernelTable("parityMatrix", tables.PairMatrix(c), "is the end of a column's generator matrix, over the tower, without the identity.")
		if narrow := tables.NarrowPairTable(c); narrow != "" {
			b.kernelTable("narrowTable", narrow, "holds the multiples of the generator polynomial with which AVX2 divides.")
		}
	}
}

// HasHelper reports whether the table productTable exists.
func (o *Outer) HasHelper() bool { return o.Kernel == ProductKernel }

// bitwise adds an outer code whose data are the bits of the message.
func (b *Blueprint) bitwise(c *outer.Code) {
	b.outer(c, true)
	o := b.Outer
	o.PadBits = 8*o.DataEntries - b.MessageLen*b.SymbolBits()
	o.PadBytes, o.HeadSymbols = o.PadBits/8, -o.PadBits&7/b.SymbolBits()
	b.size("padBytes", o.PadBytes, "whole bytes of zeros before the message")
	b.size("headSymbols", o.HeadSymbols, "symbols that share a byte with those zeros")
}
