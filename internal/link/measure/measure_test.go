package measure

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

// damage returns what arrives, and the errors that it made.
func damage(r *rand.Rand, sent []byte, del, ins, sub, hole float64, shortest, longest int) (received []byte, made Errors) {
	for i := 0; i < len(sent); i++ {
		if r.Float64() < ins {
			received, made.Inserted = append(received, byte(r.Uint32())), made.Inserted+1
		}
		switch p := r.Float64(); {
		case p < hole:
			i += shortest - 1 + r.IntN(longest-shortest+1)
			made.Holes, made.Shortest, made.Longest = made.Holes+1, shortest, longest
		case p < hole+del:
			made.Dropped++
		case p < hole+del+sub:
			received, made.Changed = append(received, sent[i]^byte(1+r.IntN(255))), made.Changed+1
		default:
			received = append(received, sent[i])
		}
	}
	return received, made
}

func samples(r *rand.Rand) map[string][]byte {
	random, counter := make([]byte, 300_000), make([]byte, 300_000)
	var log []byte
	for i := range random {
		random[i], counter[i] = byte(r.Uint32()), byte(i)
		if len(log) < len(random) {
			log = fmt.Appendf(log, "t=%d volts=%.3f amps=%.3f\n", 37*i, r.Float64(), r.Float64())
		}
	}
	return map[string][]byte{"random": random, "counter": counter, "log": log}
}

func TestErrorsAreCounted(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, name := range []string{"random", "counter", "log"} {
		sent := samples(r)[name]
		for _, c := range []struct {
			del, ins, sub, hole float64
			shortest, longest   int
		}{
			{}, {1e-3, 1e-4, 1e-3, 0, 0, 0}, {1e-2, 0, 0, 0, 0, 0}, {1e-3, 2e-3, 2e-2, 0, 0, 0},
			{0, 0, 0, 1e-3, 1, 12}, {1e-3, 0, 1e-4, 1e-4, 64, 64},
		} {
			received, want := damage(r, sent, c.del, c.ins, c.sub, c.hole, c.shortest, c.longest)
			counts, err := Align(t.Context(), sent, received)
			got := counts.Errors()
			near := func(a, b int) bool { return max(a-b, b-a) <= 2+b/12 }
			if err != nil || !near(got.Dropped, want.Dropped) || !near(got.Inserted, want.Inserted) ||
				!near(got.Changed, want.Changed) ||
				!near(got.Holes, want.Holes) || got.Shortest != want.Shortest || !near(got.Longest, want.Longest) {
				t.Errorf("%s %v: got %+v and %v, want %+v", name, c, got, err, want)
			}
		}
	}
}

func TestCapturesThatAreCutOrUnrelated(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	sent, other := samples(r)["random"], samples(r)["random"]
	c, err := Align(t.Context(), sent, slices.Concat([]byte("boot banner"), sent[5000:100_000], sent[140_000:290_000]))
	e := c.Errors()
	if err != nil || c.Before != 5000 || c.After != 10_000 || e != (Errors{Holes: 1, Shortest: 40_000, Longest: 40_000}) {
		t.Errorf("got %+v and %v", c, err)
	}
	for _, received := range [][]byte{other, nil, slices.Concat(sent[:100], other)} {
		if c, err := Align(t.Context(), sent, received); err == nil {
			t.Errorf("%d foreign bytes give %+v", len(received), c)
		}
	}
}
