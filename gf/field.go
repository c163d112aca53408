// Package gf does finite-field arithmetic at generation time: fields,
// polynomials and matrices. Read field.go first.
package gf

import (
	"fmt"
	"sync"
)

// MaxSize is the size of the largest field, extensions included.
const MaxSize = 1 << 16

// An Elem is a field element: its coefficients, read as base-p digits.
type Elem = uint16

// A Field is a finite field with a fixed generator α.
//
// The modulus is always the least primitive polynomial, read as an integer.
// Codewords depend on that choice, so it can never change.
type Field struct {
	size, char int
	modulus    int
	exp        []Elem // α^i, twice over, so that a sum of two logs is an index
	log        []int32
	successor  []Elem // 1 + α^i
}

// New returns GF(q), for a prime power q up to 256 or a power of two up to
// 65536.
func New(q int) (*Field, error) {
	p, degree := primePower(q)
	if p == 0 {
		return nil, fmt.Errorf("%d is not a prime power up to 256 or a power of two up to %d", q, MaxSize)
	}
	return cached(fieldKey{size: p}, func() *Field { return primeField(p) }).Extend(degree)
}

// Supported reports whether New accepts q.
func Supported(q int) bool {
	p, _ := primePower(q)
	return p != 0
}

// primePower writes a supported q as p^degree, and otherwise returns zeros.
func primePower(q int) (p, degree int) {
	if q < 2 || q > MaxSize {
		return 0, 0
	}
	for p = 2; q%p != 0; p++ {
	}
	rest := q
	for ; rest%p == 0; rest /= p {
		degree++
	}
	if rest != 1 || q > 256 && p != 2 {
		return 0, 0
	}
	return p, degree
}

// Extend returns the extension of f of the given degree. Its elements are
// polynomials over f read as base-|f| digits, so an element of f keeps its
// integer form.
func (f *Field) Extend(degree int) (*Field, error) {
	size := 1
	for i := 0; i < degree && size <= MaxSize; i++ {
		size *= f.size
	}
	switch {
	case degree < 1 || size > MaxSize:
		return nil, fmt.Errorf("GF(%d^%d) is not a field of at most %d elements", f.size, degree, MaxSize)
	case degree == 1:
		return f, nil
	}
	return cached(fieldKey{f, size}, func() *Field { return extension(f, size) }), nil
}

type fieldKey struct {
	base *Field
	size int
}

var (
	fieldsMu sync.Mutex
	fields   = map[fieldKey]*Field{}
)

func cached(key fieldKey, build func() *Field) *Field {
	fieldsMu.Lock()
	defer fieldsMu.Unlock()
	if fields[key] == nil {
		fields[key] = build()
	}
	return fields[key]
}

func primeField(p int) *Field {
	for g := 1; ; g++ {
		if exp := powers(p, func(a int) int { return a * g % p }); exp != nil {
			return newField(p, 2*p-g, exp) // the modulus is x − g
		}
	}
}

func extension(base *Field, size int) *Field {
	q := base.size
	for low := 1; ; low++ {
		// Multiplying by x carries a digit out of the top, and x^degree = −low.
		timesX := func(a int) int {
			carry, shifted, product := Elem(a/(size/q)), a%(size/q)*q, 0
			if carry == 0 {
				return shifted
			}
			for place := 1; place < size; place *= q {
				digit := base.Sub(Elem(shifted/place%q), base.Mul(carry, Elem(low/place%q)))
				product += int(digit) * place
			}
			return product
		}
		if low%q == 0 {
			continue
		}
		if exp := powers(size, timesX); exp != nil {
			return newField(base.char, size+low, exp)
		}
	}
}

// powers returns the orbit of 1 under the bijection next, or nil if it misses
// a non-zero element.
func powers(size int, next func(int) int) []Elem {
	exp := []Elem{1}
	for a := next(1); a != 1; a = next(a) {
		exp = append(exp, Elem(a))
	}
	if len(exp) != size-1 {
		return nil
	}
	return exp
}

func newField(char, modulus int, exp []Elem) *Field {
	f := &Field{size: len(exp) + 1, char: char, modulus: modulus, exp: append(exp, exp...)}
	f.log = make([]int32, f.size)
	f.successor = make([]Elem, len(exp))
	for i, a := range exp {
		f.log[a] = int32(i)
		f.successor[i] = Elem(int(a) - int(a)%char + (int(a)+1)%char)
	}
	return f
}

// Size returns the number of elements.
func (f *Field) Size() int { return f.size }

// Char returns the characteristic.
func (f *Field) Char() int { return f.char }

// Modulus returns the minimal polynomial of α over the field that f extends,
// with its coefficients as digits: 0x11D for GF(256).
func (f *Field) Modulus() int { return f.modulus }

// Exp returns α^i, for i ≥ 0.
func (f *Field) Exp(i int) Elem { return f.exp[i%(f.size-1)] }

// Log returns the logarithm of a non-zero a to base α.
func (f *Field) Log(a Elem) int { return int(f.log[a]) }

// Add returns a + b.
func (f *Field) Add(a, b Elem) Elem {
	if f.char == 2 || a == 0 || b == 0 {
		return a ^ b
	}
	return f.Mul(a, f.successor[f.log[f.Div(b, a)]])
}

// Neg returns −a.
func (f *Field) Neg(a Elem) Elem {
	if f.char == 2 {
		return a
	}
	return f.Mul(a, Elem(f.char-1))
}

// Sub returns a − b.
func (f *Field) Sub(a, b Elem) Elem { return f.Add(a, f.Neg(b)) }

// Mul returns a·b.
func (f *Field) Mul(a, b Elem) Elem {
	if a == 0 || b == 0 {
		return 0
	}
	return f.exp[f.log[a]+f.log[b]]
}

// Div returns a/b. It panics if b is zero.
func (f *Field) Div(a, b Elem) Elem {
	if b == 0 {
		panic("gf: division by zero")
	}
	if a == 0 {
		return 0
	}
	return f.exp[f.log[a]-f.log[b]+int32(f.size-1)]
}

// AddScaled adds c·src to dst, element by element.
func (f *Field) AddScaled(dst, src []Elem, c Elem) {
	if c == 0 {
		return
	}
	dst = dst[:len(src)]
	times := f.exp[f.log[c]:]
	if log := f.log; f.char == 2 {
		for i, a := range src {
			if a != 0 {
				dst[i] ^= times[log[a]]
			}
		}
		return
	}
	for i, a := range src {
		if a != 0 {
			dst[i] = f.Add(dst[i], times[f.log[a]])
		}
	}
}
