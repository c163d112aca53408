package rt

import (
	"bytes"
	"math/rand/v2"
	"testing"
)

func TestWideSteps(t *testing.T) {
	checkWideSteps(t, func(n int) []byte { return make([]byte, n) })
}

// checkWideSteps compares the wide forms with the plain ones, in slices from room.
func checkWideSteps(t *testing.T, room func(n int) []byte) {
	r := rand.New(rand.NewPCG(1, 2))
	for q := 2; q <= 256; q *= 2 {
		for n := 1; n < 60_000; n += 1 + n/200*n {
			// The greatest steps fill every lane.
			steps, want, got, back := room(n), room(n), room(n), room(n)
			copy(steps, bytes.Repeat([]byte{byte(q - 1)}, n))
			for range 2 {
				sum, moment := Moment(steps)
				if s, m := MomentWide(steps); s != sum || m != moment {
					t.Fatalf("%d symbols of %d: sum %d and moment %d, want %d and %d", n, q, s, m, sum, moment)
				}
				copy(want, steps)
				copy(got, steps)
				Accumulate(q, want)
				AccumulateWide(q, got)
				StepsWide(q, back, want)
				if !bytes.Equal(got, want) || !bytes.Equal(back, steps) {
					t.Fatalf("%d symbols of %d: the running sums or the steps differ", n, q)
				}
				for i := range steps {
					steps[i] = byte(r.IntN(q))
				}
			}
		}
	}
}
