package salvage

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// plainFit sums the weights of all alignments in floating point, with no window and no scaling.
func plainFit(d *decoder) float64 {
	power := func(cost uint) float64 { return math.Exp2(-float64(cost)) }
	n := len(d.input)
	ways, inHole := make([]float64, n+1), make([]float64, n+1)
	ways[0] = 1
	for at := range d.Len {
		fixed, value := d.mark(at)
		next := make([]float64, n+1)
		for j := range next {
			if d.opened != 0 {
				inHole[j] = (inHole[j]*float64(d.lasting)/(1<<24) + ways[j]*power(d.opened)) * power(fixed)
			}
			if j > 1 {
				next[j] = ways[j-2] * power(d.inserted)
			}
			if j > 0 {
				next[j] += ways[j-1]
				if fixed != 0 && uint(d.input[j-1]&1) != value {
					next[j] *= power(1 + d.changed)
				}
			}
			next[j] += ways[j]*power(d.deleted+fixed) + inHole[j]*power(closed)
		}
		ways = next
	}
	sum := 0.0
	for j, weight := range ways {
		sum += weight * power(uint(n-j)*d.inserted)
	}
	return math.Log2(sum)
}

// The moving window, the scaling and the segments must lose nothing that matters.
func TestLatticeAgainstAPlainSum(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for trial := range 60 {
		const length = 400
		fixed, value, word := make([]byte, length/8), make([]byte, length/8), make([]byte, length)
		for i := range word {
			word[i] = byte(r.Uint32())
			if r.IntN(4) != 0 {
				fixed[i/8], value[i/8] = fixed[i/8]|1<<(i%8), value[i/8]|word[i]&1<<(i%8)
			}
		}
		hole := trial % 2 * (5 + trial/3)
		word = slices.Delete(word, 200, 200+hole)
		for range trial % 12 {
			at := r.IntN(len(word))
			word = slices.Replace(word, at, at+r.IntN(2), []byte{byte(r.Uint32())}[:r.IntN(2)]...)
		}
		d := decoder{
			Code: Code{
				Width: 8, Len: length, Edits: 3, Fixed: string(fixed), Value: string(value),
				ElementBits: 8, Rows: 380, Columns: 1, Roots: 60,
			}, input: word, patience: 6,
		}
		cells, elements, numbers := d.Sizes()
		d.carve(Work{Cells: make([]uint32, cells), Elements: make([]Element, elements), Numbers: make([]uint16, numbers)})
		d.forget()
		h := hypothesis{prior: d.guess(0, 1, 0), lanes: group, end: span{len(word), len(word)}}
		if hole > 0 {
			h = d.withHoles(h)
		}
		d.weigh(h)
		if want := plainFit(&d); math.Abs(float64(d.fit)+0.5-want) > 0.6 {
			t.Errorf("trial %d: the fit is %d, want %.2f", trial, d.fit, want)
		}
	}
}
