package gf

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func mustField(t *testing.T, q int) *Field {
	t.Helper()
	f, err := New(q)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// schoolbook adds and multiplies digit by digit, without the field's tables.
func schoolbook(f *Field, a, b int) (sum, product int) {
	p, q := f.Char(), f.Size()
	combine := func(x, y, c int) (z int) { // x + c·y
		for place := 1; place <= q; place *= p {
			z += (x/place%p + c*(y/place%p)) % p * place
		}
		return z
	}
	for place := q / p; place > 0; place /= p {
		product *= p
		product = combine(product, f.Modulus(), p-product/q)
		product = combine(product, a, b/place%p)
	}
	return combine(a, b, 1), product
}

func TestArithmeticMatchesSchoolbook(t *testing.T) {
	count := 0
	for q := -1; q <= MaxSize+1; q++ {
		if !Supported(q) {
			continue
		}
		count++
		f := mustField(t, q)
		step := 1 + q/257*(q/251)/2 // exhaustive up to 256
		for a := 0; a < q; a += min(step, 251) {
			for b := 0; b < q; b += min(step, 509) {
				sum, product := schoolbook(f, a, b)
				x, y := Elem(a), Elem(b)
				if int(f.Add(x, y)) != sum || int(f.Mul(x, y)) != product || f.Sub(Elem(sum), y) != x {
					t.Fatalf("GF(%d): wrong sum, difference or product of %d and %d", q, a, b)
				}
				if b != 0 && f.Div(Elem(product), y) != x {
					t.Fatalf("GF(%d): %d/%d is not %d", q, product, b, a)
				}
			}
		}
	}
	// 54 primes and 16 higher powers up to 256, then 2^9 to 2^16.
	if count != 54+16+8 {
		t.Errorf("%d fields are supported", count)
	}
}

func TestModuliAreFrozen(t *testing.T) {
	for q, want := range map[int]int{4: 7, 9: 14, 16: 0x13, 256: 0x11D, 65536: 0x1002D} {
		if got := mustField(t, q).Modulus(); got != want {
			t.Errorf("GF(%d) has modulus %#x, want %#x", q, got, want)
		}
	}
}

func TestExtensionContainsItsBase(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, c := range [][2]int{{3, 5}, {4, 3}, {9, 2}, {16, 4}, {251, 2}, {256, 2}} {
		base := mustField(t, c[0])
		f, err := base.Extend(c[1])
		if err != nil {
			t.Fatal(err)
		}
		for range 5000 {
			a, b := Elem(r.IntN(c[0])), Elem(r.IntN(c[0]))
			if f.Add(a, b) != base.Add(a, b) || f.Mul(a, b) != base.Mul(a, b) {
				t.Fatalf("GF(%d^%d) disagrees with its base on %d and %d", c[0], c[1], a, b)
			}
			x, y := Elem(r.IntN(f.Size())), Elem(r.IntN(f.Size()))
			if f.Mul(x, f.Add(y, a)) != f.Add(f.Mul(x, y), f.Mul(x, a)) {
				t.Fatalf("GF(%d^%d) is not distributive", c[0], c[1])
			}
		}
	}
	if _, err := mustField(t, 41).Extend(3); err == nil {
		t.Error("GF(41^3) was accepted")
	}
}

func TestPolynomials(t *testing.T) {
	f := mustField(t, 7)
	m := f.MulPoly(Poly{1, 5}, Poly{1, 4}) // (x − 2)(x − 3)
	if !slices.Equal(m, Poly{1, 2, 6}) {
		t.Fatalf("product = %v", m)
	}
	for _, a := range []Poly{{3}, {3, 1, 4, 1, 5, 2, 6}} {
		r := f.Rem(a, m)
		if len(r) != 2 || f.Eval(r, 2) != f.Eval(a, 2) || f.Eval(r, 3) != f.Eval(a, 3) {
			t.Errorf("%v mod %v = %v", a, m, r)
		}
	}
}

func TestReduce(t *testing.T) {
	f := mustField(t, 5)
	m := Matrix{{0, 2, 4, 1}, {0, 1, 2, 3}, {0, 1, 2, 0}}
	if pivots := f.Reduce(m); !slices.Equal(pivots, []int{1, 3}) {
		t.Errorf("pivots = %v", pivots)
	}
	if got := f.MulVec([]Elem{2, 3, 4}, m); !slices.Equal(got, []Elem{0, 2, 4, 3}) {
		t.Errorf("reduced to %v", m)
	}
}
