package tables

import (
	"github.com/insdelgen/insdelgen/gf"
	"github.com/insdelgen/insdelgen/model/outer"
)

// Powers returns the matrix with which rt.Product evaluates a polynomial at α^r for each row r
// of a code over GF(256). The polynomial has a coefficient for each root, lowest first.
func Powers(c *outer.Code) string {
	m := gf.NewMatrix(c.Roots, c.Rows())
	for k, powers := range m {
		for row := range powers {
			powers[row] = c.Field.Exp(k * row)
		}
	}
	return kernelMatrix(m)
}
