package simulate_test

import (
	"runtime"
	"testing"

	"github.com/insdelgen/insdelgen/internal/link/simulate"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/channel"
	"github.com/insdelgen/insdelgen/model/plan"
)

func run(t *testing.T, family string, message, edits int, noise channel.Noise, opts simulate.Options) simulate.Tally {
	code, err := plan.Sketch(t.Context(), model.Request{
		Params:  model.Params{Alphabet: 256, MessageLen: message, MaxEdits: edits},
		Choices: model.Choices{Family: family, Decoder: model.FewestEdits},
	})
	if err != nil {
		t.Fatal(err)
	}
	tally, err := simulate.Run(t.Context(), code, noise, opts)
	if err != nil {
		t.Fatal(err)
	}
	return tally
}

func TestTheLayersAreCountedApart(t *testing.T) {
	got := run(t, "marker", 64, 2, channel.Noise{Edits: 3}, simulate.Options{Frames: 500})
	if got.Beyond != 500 || got.Decode.Recovered > 25 || got.Checked.Recovered != got.Decode.Recovered ||
		got.Salvaged.Recovered < 490 || got.Ideal {
		t.Errorf("salvage should recover what Decode cannot: %+v", got)
	}
	// Three copies of four bytes have no room for a checksum.
	got = run(t, "repetition", 4, 2, channel.Noise{Substitutions: 1, Edits: 1}, simulate.Options{Frames: 200})
	if !got.Ideal || got.Checked.Wrong != 0 || got.Salvaged.Recovered <= got.Decode.Recovered || got.Delivered() != got.Decode {
		t.Errorf("an ideal checksum should judge: %+v", got)
	}
}

// Past its budget, Decode takes a word for another.
func TestWrongMessagesOfDecodeAreShown(t *testing.T) {
	got := run(t, "vt", 40, 1, channel.Noise{Edits: 3}, simulate.Options{Frames: 300, NoSalvage: true})
	if got.Decode.Wrong == 0 || got.Checked.Wrong != 0 || got.Checked.Refused != got.Decode.Lost() ||
		got.Salvaged != got.Checked {
		t.Errorf("got %+v", got)
	}
}

func TestTheResultIsTheSameOnAnyCores(t *testing.T) {
	noise := channel.Noise{Edits: 3, Substitutions: 2, Loss: channel.ProbabilityOf(0.1)}
	opts := simulate.Options{Frames: 100000, Seed: 3, StopAfter: 100}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := run(t, "marker", 64, 2, noise, opts)
	runtime.GOMAXPROCS(3)
	if three := run(t, "marker", 64, 2, noise, opts); one != three || one.Salvaged.Lost() < 100 || one.Frames > 1000 {
		t.Errorf("got %+v and %+v", one, three)
	}
}
