package channel

import (
	"context"
	"math"
	"slices"

	"github.com/insdelgen/insdelgen/internal/parallel"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/rng"
	"github.com/insdelgen/insdelgen/model/stream"
)

// A Tally counts the fates of simulated frames.
type Tally struct {
	Frames, Recovered, Refused, Wrong int
	// Caught counts the refused frames that the decoder took for another codeword,
	// and that only the checksum stopped.
	Caught int
	// Beyond counts the frames that got more than MaxEdits edits.
	Beyond int
}

// Simulate sends random frames through a channel, each with its ends known. If the
// code cannot carry a stream, a frame is a bare message and has no checksum.
func Simulate(ctx context.Context, code *model.Code, noise Noise, frames int, seed uint64) (Tally, error) {
	req, t := code.Request, Tally{Frames: frames}
	s, _ := stream.New(code)
	channel, random := New(noise, req.Alphabet, seed), rng.New(seed, 1)
	batch := min(max(1<<20/code.Len(), 2), 256)
	for done := 0; done < frames; done += batch {
		if err := model.Step(ctx, "simulating", int64(done), int64(frames)); err != nil {
			return Tally{}, err
		}
		sent := make([][]model.Symbol, min(batch, frames-done))
		for i := range sent {
			sent[i] = make([]model.Symbol, req.MessageLen)
			for j := range sent[i] {
				sent[i][j] = model.Symbol(random.Below(req.Alphabet))
			}
			if s != nil {
				sent[i] = s.Seal(sent[i])
			}
		}
		words := parallel.Map(len(sent), func(i int) []model.Symbol { return code.Encode(sent[i]) })
		for i, word := range words {
			var edits int
			if words[i], edits = channel.Send(word); edits > req.MaxEdits {
				t.Beyond++
			}
		}
		for i, got := range parallel.Map(len(sent), func(i int) []model.Symbol {
			msg, _, _ := code.Decode(words[i])
			return msg
		}) {
			switch {
			case got == nil:
				t.Refused++
			case slices.Equal(got, sent[i]):
				t.Recovered++
			case s != nil && !s.IsSealed(got):
				t.Refused++
				t.Caught++
			default:
				t.Wrong++
			}
		}
	}
	return t, nil
}

// Interval returns Wilson's 95% confidence interval for the probability of an event
// that was seen count times.
func (t Tally) Interval(count int) (low, high float64) {
	const z = 1.959964
	k, n := float64(count), float64(t.Frames)
	centre, half := (k+z*z/2)/(n+z*z), z/(n+z*z)*math.Sqrt(k*(n-k)/n+z*z/4)
	if low, high = centre-half, centre+half; count == 0 {
		low = 0
	}
	if count == t.Frames {
		high = 1
	}
	return low, high
}
