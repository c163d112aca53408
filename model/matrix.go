package model

import (
	"iter"

	"github.com/insdelgen/insdelgen/gf"
)

// An Affine is a code's encoder as a map x ↦ xG + b.
type Affine struct {
	// Field is the alphabet for a linear code. Otherwise it is 2, and Digits bits
	// stand for a symbol, most significant first.
	Field, Digits int
	Rows          int
	Offset        []gf.Elem // b

	code *Code
}

// Affine returns the encoder's matrix form. It panics for a nonlinear code, which has none.
func (c *Code) Affine() Affine {
	if c.Family.Kind() == KindNonlinear {
		panic("model: a nonlinear code has no matrix")
	}
	a := Affine{Field: c.Request.Alphabet, Digits: 1, code: c}
	if c.Family.Kind() == KindAffine {
		a.Field, a.Digits = 2, c.Request.SymbolBits()
	}
	a.Rows = c.Request.MessageLen * a.Digits
	a.Offset = a.encode(make([]Symbol, c.Request.MessageLen))
	return a
}

func (a Affine) encode(msg []Symbol) []gf.Elem {
	word := a.code.Encode(msg)
	if a.Digits > 1 {
		return gf.Regroup(word, a.Digits, 1, len(word)*a.Digits)
	}
	return word
}

// Generator yields the rows of G one by one, since all of them may not fit in memory.
func (a Affine) Generator() iter.Seq2[int, []gf.Elem] {
	return func(yield func(int, []gf.Elem) bool) {
		for i := range a.Rows {
			msg := make([]Symbol, a.Rows/a.Digits)
			msg[i/a.Digits] = 1 << (a.Digits - 1 - i%a.Digits)
			row := a.encode(msg)
			for j, b := range a.Offset {
				row[j] ^= b // b is zero unless the field is GF(2)
			}
			if !yield(i, row) {
				return
			}
		}
	}
}
