package rt

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"
)

// The packed steps must agree with the plain ones on any word, codeword or not.
func TestPackedStepsAgreeWithPlainOnes(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 3))
	for _, width := range []int{1, 2, 4} {
		q := 1 << width
		for n := 3; n < 3000; n += 1 + n/300*n/4 {
			if q == 2 && n&(n-1) == 0 {
				continue
			}
			pack := func(symbols []byte) []byte {
				packed := make([]byte, (n*width+7)/8+PackedSpare)
				Pack(width, packed, symbols)
				return packed
			}
			isCheck := map[int]bool{0: q > 2}
			for weight := 1; weight < n; weight *= q {
				isCheck[n-weight] = true
			}
			var steps, opened, msg []byte
			for i := range n {
				s := byte(max(r.IntN(q), n%2*(q-1)*min(r.IntN(9), 1)))
				steps = append(steps, s)
				if isCheck[i] {
					opened = append(opened, 0)
				} else {
					opened, msg = append(opened, s), append(msg, s)
				}
			}
			same := func(what string, got, want []byte) {
				if !bytes.Equal(got, pack(want)) {
					t.Fatalf("%d symbols of %d: %s gives %x, want %x", n, q, what, got, pack(want))
				}
			}

			got, spare := pack(nil), pack(nil)
			OpenChecks(width, n, got, pack(append(slices.Clone(msg), 1, 1)[:min(len(msg)+2, n)]))
			same("OpenChecks", got, opened)
			_, moment := Moment(opened)
			SetChecks(q, n, opened, moment)
			SetPackedChecks(width, n, got, PackedLack(width, n, got, spare))
			same("SetPackedChecks", got, opened)

			for _, steps := range [][]byte{opened, steps} {
				got := pack(nil)
				if CloseChecks(width, n, got, pack(steps)) != ChecksFit(q, n, steps, 0) {
					t.Fatalf("%d symbols of %d: CloseChecks misjudges %v", n, q, steps)
				}
				same("CloseChecks", got, msg)
			}
			if q > 2 {
				got, word := pack(steps), slices.Clone(steps)
				Accumulate(q, word)
				AccumulatePacked(width, n, got)
				same("AccumulatePacked", got, word)
				StepsPacked(width, n, got)
				same("StepsPacked", got, steps)
			}
		}
	}
}
