package channel

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/internal/contract"
	"github.com/insdelgen/insdelgen/model/repetition"
)

func rates(t *testing.T, text string) (r Rates) {
	if err := r.UnmarshalText([]byte(text)); err != nil {
		t.Fatal(err)
	}
	return r
}

func TestTailsByEnumeration(t *testing.T) {
	const symbols, del, ins, sub = 5, 0.1, 0.25, 0.05
	var want [20]float64
	for fates := range contract.Words(6, symbols) {
		p, edits := 1.0, 0
		for _, fate := range fates {
			p *= []float64{1 - ins, ins}[fate%2] * []float64{1 - del - sub, del, sub}[fate/2]
			edits += int(fate%2 + fate/2)
		}
		for k := range edits {
			want[k] += p
		}
	}
	for k, got := range rates(t, "del=0.1, ins=.25,sub=5e-2").Tails(symbols, len(want)-1) {
		if math.Abs(got.Float64()-want[k]) > 1e-12*want[k] {
			t.Errorf("more than %d edits: %g, want %g", k, got.Float64(), want[k])
		}
	}
}

// One minus a sum in floating point would give zero here.
func TestTinyTails(t *testing.T) {
	got := rates(t, "del=1e-30").Tails(1000, 2)[2].Float64()
	if want := 1000 * 999 * 998 / 6 * 1e-90; math.Abs(got/want-1) > 1e-12 {
		t.Errorf("got %g, want %g", got, want)
	}
}

func TestBadRates(t *testing.T) {
	for _, text := range []string{
		"", "del", "del=2", "del=-1", "del=1e-999999999", "del=NaN", "del=0.6,sub=0.6", "del=0.1,del=0.1", "loss=0.1",
	} {
		if new(Rates).UnmarshalText([]byte(text)) == nil {
			t.Errorf("%q is accepted", text)
		}
	}
}

func spec(t *testing.T, text string) (s Spec) {
	if err := s.UnmarshalText([]byte(text)); err != nil {
		t.Fatal(err)
	}
	return s
}

func TestSpecAsText(t *testing.T) {
	for text, want := range map[string]string{
		"del=0.1%": "del=0.001", "sub=0": "del=0", "loss=100 %, hole=1e-5:64": "hole=1e-05:64-64,loss=1",
		"hole=.1%:1-12,sub=1e-2,ins=2%,del=1e-300": "del=1e-300,ins=0.02,sub=0.01,hole=0.001:1-12",
	} {
		if got := spec(t, text).String(); got != want || spec(t, got).String() != want {
			t.Errorf("%q reads as %q, want %q", text, got, want)
		}
	}
	for _, text := range []string{
		"del=101%", "del=%", "del=1%%", "hole=1e-3", "hole=1e-3:0-4", "hole=1e-3:5-4", "hole=1e-3:1-", "hole=:3",
		"hole=1e-3:99999999999", "hole=0.6:2,del=0.6", "loss=1,loss=1", "holes=1:1",
	} {
		if new(Spec).UnmarshalText([]byte(text)) == nil {
			t.Errorf("%q is accepted", text)
		}
	}
}

// The link runs symbol by symbol, first until it has forgotten its start and then through a word.
func TestBeyondByAMarkovChain(t *testing.T) {
	const del, ins, sub, hole, loss = 0.05, 0.1, 0.2, 0.07, 0.03
	for _, c := range []struct{ symbols, least, most int }{{12, 1, 3}, {9, 2, 9}, {4, 3, 8}, {7, 1, 1}} {
		type state struct{ skipping, edits, changes int }
		now := map[state]float64{{}: 1}
		for at := -300; at < c.symbols; at++ {
			next := map[state]float64{}
			add := func(s state, p float64) {
				if at < 0 {
					s.edits, s.changes = 0, 0
				}
				next[s] += p
			}
			for s, p := range now {
				if s.skipping > 0 {
					add(state{s.skipping - 1, s.edits + 1, s.changes}, p)
					continue
				}
				for extra, p := range []float64{p * (1 - ins), p * ins} {
					add(state{0, s.edits + extra, s.changes}, p*(1-del-sub-hole))
					add(state{0, s.edits + extra + 1, s.changes}, p*del)
					add(state{0, s.edits + extra, s.changes + 1}, p*sub)
					for length := c.least; length <= c.most; length++ {
						add(state{length - 1, s.edits + extra + 1, s.changes}, p*hole/float64(c.most-c.least+1))
					}
				}
			}
			now = next
		}
		text := fmt.Sprintf("del=%g,ins=%g,sub=%g,hole=%g:%d-%d,loss=%g", del, ins, sub, hole, c.least, c.most, loss)
		for k, row := range spec(t, text).BeyondTable(c.symbols, 6, 3) {
			for budget, got := range row {
				want := loss
				for s, p := range now {
					if s.edits+2*max(s.changes-budget, 0) > k {
						want += (1 - loss) * p
					}
				}
				if math.Abs(got.Float64()-want) > 1e-10 {
					t.Errorf("%+v, %d edits and %d substitutions: %g, want %g", c, k, budget, got.Float64(), want)
				}
			}
		}
	}
}

func TestTheChannelMeetsBeyond(t *testing.T) {
	const words = 40000
	s := spec(t, "del=1%,ins=0.5%,sub=3%,hole=0.4%:2-70,loss=2%")
	link, beyond := New(s.Noise(), 4, 1), 0
	for range words {
		if _, edits, changes := link.Carry(make([]model.Symbol, 50)); edits+2*max(changes-2, 0) > 3 {
			beyond++
		}
	}
	if want := s.Beyond(50, 3, 2).Float64(); math.Abs(float64(beyond)/words-want) > 0.01 {
		t.Errorf("%d of %d words are beyond the budget, want a share of %g", beyond, words, want)
	}
}

func TestCountedSubstitutions(t *testing.T) {
	link, hit := New(Noise{Substitutions: 3}, 2, 1), make([]int, 10)
	for range 1000 {
		received, edits, changes := link.Carry(make([]model.Symbol, len(hit)))
		ones := 0
		for i, s := range received {
			ones, hit[i] = ones+int(s), hit[i]+int(s)
		}
		if len(received) != len(hit) || ones != 3 || edits != 0 || changes != 3 {
			t.Fatalf("got %v, with %d edits and %d changes", received, edits, changes)
		}
	}
	if slices.Min(hit) < 250 || slices.Max(hit) > 350 {
		t.Errorf("the places are not even: %v", hit)
	}
}

func TestCountsAndBursts(t *testing.T) {
	word := make([]model.Symbol, 50)
	for i := range word {
		word[i] = model.Symbol(1000 + i)
	}
	counted, bursty, arrived := New(Noise{Edits: 5}, 256, 1), New(Noise{Burst: 64, BurstEvery: 10}, 256, 1), 0
	for range 1000 {
		if received, edits := counted.Send(word); edits != 5 || contract.Distance(word, received, 9) != 5 {
			t.Fatalf("%v is not 5 edits away", received)
		}
		received, _ := bursty.Send(word)
		arrived += len(received)
	}
	if lost := 50*1000 - arrived; lost > 6400 || lost <= 6400-64 {
		t.Errorf("100 bursts of 64 lose %d symbols", lost)
	}
}

func TestSimulationMeetsThePrediction(t *testing.T) {
	r := rates(t, "del=0.02,ins=0.01,sub=0.005")
	code := contract.Build(t, repetition.Family, contract.Request(256, 16, 2))
	tally, err := Simulate(t.Context(), code, Noise{Rates: r}, 20000, 1)
	low, high := tally.Interval(tally.Beyond)
	p := r.Tails(code.Len(), 2)[2].Float64()
	if err != nil || p < low || p > high || tally.Refused > tally.Beyond || tally.Wrong != 0 {
		t.Errorf("predicted %g, and got %+v, %v", p, tally, err)
	}
	// A short binary code has no checksum, and is misled.
	tally, _ = Simulate(t.Context(), contract.Build(t, repetition.Family, contract.Request(2, 3, 1)), Noise{Edits: 3}, 500, 1)
	if tally.Wrong == 0 {
		t.Errorf("got %+v, want wrong frames", tally)
	}
}
