package tables

import (
	"slices"

	"github.com/insdelgen/insdelgen/gf"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/outer"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

// Product returns the matrix and the helper with which rt.Product computes the parity of
// a code over GF(256).
func Product(c *outer.Code) (matrix, helper string) {
	return kernelMatrix(parityOfRows(c, c.Rows()-c.ParityRows)), productTable(c.Columns)
}

// parityOfRows returns the parity of a one in each of the last n rows of data.
func parityOfRows(c *outer.Code, n int) gf.Matrix {
	m, power := make(gf.Matrix, n), slices.Concat(gf.Poly{1}, make(gf.Poly, c.ParityRows-1))
	for i := n - 1; i >= 0; i-- {
		power = c.Field.Rem(append(power, 0), c.Generator())
		m[i] = slices.Clone(power)
	}
	return m
}

func byteField() *gf.Field { return model.Params{Alphabet: 256}.Field() }

// gfniPowers returns the first powers of x+1 in GFNI's field, modulo 0x11B.
func gfniPowers(n int) (powers []byte) {
	for b := byte(1); len(powers) < n; b ^= b<<1 ^ b>>7*0x1b {
		powers = append(powers, b)
	}
	return powers
}

// toGFNI returns the map from GF(256) to GFNI's field that takes x to x+1.
func toGFNI() (image [256]byte) {
	for i, b := range gfniPowers(255) {
		image[byteField().Exp(i)] = b
	}
	return image
}

// kernelMatrix returns a matrix over GF(256) in the form that rt.Product reads.
func kernelMatrix(m gf.Matrix) string {
	image, blockLen := toGFNI(), model.CeilDiv(len(m), 4)*4*16
	table := make([]byte, model.CeilDiv(len(m[0]), 16)*blockLen)
	for i, row := range m {
		for j, a := range row {
			table[j/16*blockLen+16*i+j%16] = image[a]
		}
	}
	return string(table)
}

// Folds returns the table of that name for rt.FoldedProduct. It returns nothing if the code has more
// columns or parity than that allows, or too little data to gain.
func Folds(c *outer.Code) string {
	if c.Columns > rt.MaxFoldColumns || c.ParityLen() > rt.MaxFoldParity || c.DataLen < c.ParityLen()+192 {
		return ""
	}
	table, f := make([]byte, 256*32), byteField()
	for a, coefficient := range toGFNI() {
		for i := range 32 {
			table[32*int(coefficient)+i] = byte(f.Mul(gf.Elem(a), gf.Elem(i%16<<(i/16*4))))
		}
	}
	return string(table)
}

// productTable returns the helper that rt.Product reads.
func productTable(columns int) string {
	var halves [32]gf.Elem // whose images are the low nibbles, and then the high ones
	f, image := byteField(), toGFNI()
	for i := range halves {
		halves[i] = gf.Elem(slices.Index(image[:], byte(i%16<<(i/16*4))))
	}
	var table []byte
	for b := range gf.Elem(256) {
		for _, half := range halves {
			table = append(table, byte(f.Mul(b, half)))
		}
	}
	for i := range 192 {
		table = append(table, byte(16*(i%columns)+i/columns))
	}
	return string(append(table, gfniPowers(1024)...))
}
