package model

// A Kind says what algebraic form an encoder has.
type Kind string

// The kinds of code.
const (
	KindLinear    Kind = "linear"    // xG, over the alphabet's field
	KindAffine    Kind = "affine"    // xG + b, over GF(2)
	KindNonlinear Kind = "nonlinear" // neither
)

// Kind returns the kind of the family's codes.
func (f Family) Kind() Kind {
	switch {
	case f.Linear:
		return KindLinear
	case f.Nonlinear:
		return KindNonlinear
	}
	return KindAffine
}
