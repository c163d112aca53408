package measure

import (
	"bytes"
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
			made.Holes = Runs{made.Holes.Count + 1, shortest, longest}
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
				!near(got.Holes.Count, want.Holes.Count) || got.Holes.Shortest != want.Holes.Shortest ||
				!near(got.Holes.Longest, want.Holes.Longest) || got.Junk.Count > got.Total()/100 || counts.Clustered() {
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
	if err != nil || c.Before != 5000 || c.After != 10_000 || e != (Errors{Holes: Runs{1, 40_000, 40_000}}) {
		t.Errorf("got %+v and %v", c, err)
	}
	for _, received := range [][]byte{other, nil, slices.Concat(sent[:100], other)} {
		if c, err := Align(t.Context(), sent, received); err == nil {
			t.Errorf("%d foreign bytes give %+v", len(received), c)
		}
	}
}

func TestJunkIsToldFromSingleBytes(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	sent := samples(r)["random"]
	for _, want := range []Runs{{300, 28, 28}, {300, 4, 40}, {30, 500, 900}} {
		received, _ := damage(r, sent, 1e-3, 1e-3, 0, 0, 0, 0)
		for range want.Count {
			junk := bytes.Repeat([]byte("log "), 300)[:want.Shortest+r.IntN(want.Longest-want.Shortest+1)]
			received = slices.Insert(received, r.IntN(len(received)), junk...)
		}
		c, err := Align(t.Context(), sent, received)
		e := c.Errors()
		near := func(a, b int) bool { return max(a-b, b-a) <= 2+b/5 }
		if err != nil || !near(e.Junk.Count, want.Count) || !near(e.Junk.Shortest, want.Shortest) || !near(e.Inserted, 300) {
			t.Errorf("got %+v and %v, want %+v", e, err, want)
		}
	}
}

func TestClustersAreNoticed(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	sent := samples(r)["random"]
	bursts := slices.Clone(sent)
	for range 40 {
		for at, i := r.IntN(len(sent)-8), 0; i < 8; i++ {
			bursts[at+i] ^= 0x55
		}
	}
	rough, _ := damage(r, sent[:50_000], 5e-3, 0, 0, 0, 0, 0)
	calm, _ := damage(r, sent[50_000:], 5e-4, 0, 0, 0, 0, 0)
	for name, received := range map[string][]byte{"bursts of changed bytes": bursts, "a bad spell": append(rough, calm...)} {
		if c, err := Align(t.Context(), sent, received); err != nil || !c.Clustered() {
			t.Errorf("%s: no clusters are found, and the error is %v", name, err)
		}
	}
}
