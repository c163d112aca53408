package channel

import (
	"context"
	"io"

	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/internal/link/simulate"
	"github.com/insdelgen/insdelgen/model"
)

// A Tally counts the fates of simulated frames.
//
// Deprecated: use the simulate command with --json, which also tells what salvage adds.
type Tally struct {
	Frames, Recovered, Refused, Wrong int
	// Caught counts the refused frames that the decoder took for another codeword,
	// and that only the checksum stopped.
	Caught int
	// Beyond counts the frames that got more edits than the code is proved to survive.
	Beyond int
}

// Simulate sends random frames through a channel, each with its ends known. If the
// code cannot carry a stream, a frame is a bare message and has no checksum.
//
// Deprecated: use the simulate command with --json.
func Simulate(ctx context.Context, code *model.Code, noise Noise, frames int, seed uint64) (Tally, error) {
	t, err := simulate.Run(ctx, code, noise, simulate.Options{Frames: frames, Seed: seed, NoSalvage: true})
	f := t.Delivered()
	return Tally{t.Frames, f.Recovered, f.Refused, f.Wrong, t.Decode.Wrong - f.Wrong, t.Beyond}, err
}

// Interval returns Wilson's 95% confidence interval for the probability of an event
// that was seen count times.
func (t Tally) Interval(count int) (low, high float64) { return simulate.Interval(count, t.Frames) }

// Relay copies an undamaged binary stream of a code, and edits each codeword on the way.
//
// Deprecated: use the Relay method in package model/stream.
func Relay(dst io.Writer, src io.Reader, code *model.Code, edit func(word []model.Symbol) []model.Symbol) error {
	l, err := link.New(code)
	if err != nil {
		return err
	}
	return l.Relay(dst, src, edit)
}
