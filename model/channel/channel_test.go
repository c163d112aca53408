package channel

import (
	"math"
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
	for _, text := range []string{"", "del", "del=2", "del=-1", "del=1e-999999999", "del=NaN", "del=0.6,sub=0.6", "del=0.1,del=0.1", "loss=0.1"} {
		if new(Rates).UnmarshalText([]byte(text)) == nil {
			t.Errorf("%q is accepted", text)
		}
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
	if p := r.Tails(code.Len(), 2)[2].Float64(); err != nil || p < low || p > high || tally.Refused > tally.Beyond || tally.Wrong != 0 {
		t.Errorf("predicted %g, and got %+v, %v", p, tally, err)
	}
	// A short binary code has no checksum, and is misled.
	if tally, _ = Simulate(t.Context(), contract.Build(t, repetition.Family, contract.Request(2, 3, 1)), Noise{Edits: 3}, 500, 1); tally.Wrong == 0 {
		t.Errorf("got %+v, want wrong frames", tally)
	}
}
