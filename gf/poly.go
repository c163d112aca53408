package gf

import "slices"

// A Poly is a polynomial, highest coefficient first, which is the order in
// which a codeword is sent.
type Poly []Elem

// MulPoly returns a·b.
func (f *Field) MulPoly(a, b Poly) Poly {
	product := make(Poly, len(a)+len(b)-1)
	for i, c := range b {
		f.AddScaled(product[i:], a, c)
	}
	return product
}

// Rem returns a modulo the monic polynomial m, as len(m)−1 coefficients.
func (f *Field) Rem(a, m Poly) Poly {
	degree := len(m) - 1
	r := slices.Concat(make(Poly, max(degree-len(a), 0)), a)
	for ; len(r) > degree; r = r[1:] {
		f.AddScaled(r, m, f.Neg(r[0]))
	}
	return r
}

// Eval returns p(x).
func (f *Field) Eval(p Poly, x Elem) Elem {
	var y Elem
	for _, c := range p {
		y = f.Add(f.Mul(y, x), c)
	}
	return y
}
