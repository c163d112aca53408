package salvage

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/insdelgen/insdelgen/gf"
)

// The syndromes of known errors, from package gf, must give those errors back at every split
// of the parity into erasures and errors.
func TestErrorsAndErasuresUpToTheParity(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, c := range []struct{ size, rows, roots int }{{256, 255, 9}, {256, 20, 10}, {65536, 700, 13}} {
		f, _ := gf.New(c.size)
		table := make([]byte, 4*c.size)
		for i := range c.size {
			power, log := f.Exp(i%(c.size-1)), f.Log(gf.Elem(i))
			table[2*i], table[2*i+1], table[2*(c.size+i)], table[2*(c.size+i)+1] = byte(power),
				byte(power>>8), byte(log), byte(log>>8)
		}
		part := func() []uint16 { return make([]uint16, c.roots+1) }
		a := algebra{
			field{string(table), c.size - 1}, part(), part(), part()[:c.roots], part(),
			part(), part(), part(), make([]uint16, chienBatch),
		}
		for trial := range 100 * (c.roots + 1) {
			erased := trial % (c.roots + 1)
			rows, errors := r.Perm(c.rows)[:erased+(c.roots-erased)/2], map[uint16]uint16{}
			clear(a.modified)
			for i, row := range rows {
				value := gf.Elem(1 + r.IntN(c.size-1))
				if i < erased && r.IntN(3) == 0 {
					value = 0
				}
				errors[uint16(row)] = uint16(value)
				for k := range a.modified {
					a.modified[k] ^= uint16(f.Mul(value, f.Exp(k*row%(c.size-1))))
				}
			}
			a.rows = a.rows[:0]
			for _, row := range rows[:erased] {
				a.erase(uint16(row))
			}
			degree := a.findLocator()
			if degree != len(rows)-erased || !a.findRows(degree, c.rows) {
				t.Fatalf("GF(%d): %d of %v are erased, and %d more are found", c.size, erased, rows, degree)
			}
			a.findEvaluator(degree)
			if slices.ContainsFunc(a.rows, func(row uint16) bool { want, ok := errors[row]; return !ok || a.fix(row) != want }) {
				t.Fatalf("GF(%d): wrong fixes at %v for %v", c.size, a.rows, errors)
			}
		}
	}
}
