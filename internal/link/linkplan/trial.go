package linkplan

import (
	"bytes"
	"context"
	"errors"
	"io"

	"github.com/insdelgen/insdelgen/internal/base/parallel"
	"github.com/insdelgen/insdelgen/internal/link/simulate"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/channel"
	"github.com/insdelgen/insdelgen/model/rng"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

// A Trial counts the frames that the real writer and reader lose, with salvage and without
// spare frames, on a seeded channel.
type Trial struct {
	Frames, Lost int
	runs         []int // how often each number of frames in a row was lost
}

// An effort limits a trial.
type effort struct {
	symbols int // to send
	losses  int // after which the share is known well enough
	seed    uint64
}

// A trial goes in rounds of this many streams, whatever the cores.
const streamsInRound = 4

// try measures the frames that p loses.
func (d Demand) try(ctx context.Context, p Plan, e effort) (t Trial) {
	// Salvage takes time for each symbol about in proportion to the parity, so a large code gets fewer.
	e.symbols /= 1 + (p.WireBytes-p.Payload)/200
	// The streams grow, so that a code that loses much is soon done with.
	for round, length, sent := 0, 16, 0; sent < e.symbols && t.Lost < e.losses && ctx.Err() == nil; round++ {
		for _, runs := range parallel.Map(streamsInRound, func(i int) []int {
			return d.send(ctx, p, length, rng.New(e.seed, round, i))
		}) {
			for _, n := range runs {
				t.runs = append(t.runs, make([]int, max(n+1-len(t.runs), 0))...)
				t.runs[n]++
				t.Lost += n
			}
		}
		t.Frames += streamsInRound * length
		sent = t.Frames * p.symbols()
		length = max(min(2*length, e.symbols/8/streamsInRound/p.symbols()), 16)
	}
	return t
}

// send sends one stream of the given number of frames, and returns each run of lost ones.
func (d Demand) send(ctx context.Context, p Plan, length int, random *rng.Source) (runs []int) {
	s := p.link
	var clean, received bytes.Buffer
	w, zeros := s.NewWriter(&clean), make([]byte, p.Payload)
	w.SetID(uint32(random.Uint64())) // whitening makes the zeros random
	for range length - 1 {
		w.Write(zeros)
	}
	w.Close()
	noisy := channel.New(d.Channel.Noise(), p.Code.Request.Alphabet, random.Uint64())
	s.Relay(&received, &clean, func(word []model.Symbol) []model.Symbol {
		word, _ = noisy.Send(word)
		return word
	})

	r := s.NewReader(ctx, ready{&received})
	for {
		_, err := io.Copy(io.Discard, r)
		lost, ok := errors.AsType[*stream.LostError](err)
		if !ok {
			break
		}
		runs = append(runs, int(lost.Count))
	}
	if stats := r.Stats(); int(stats.Frames+stats.Lost) < length {
		runs = append(runs, length-int(stats.Frames+stats.Lost))
	}
	return runs
}

// A ready tells a stream reader that it may look ahead.
type ready struct{ *bytes.Buffer }

func (r ready) Buffered() int { return r.Len() }

// High returns the upper end of the 95% interval for the share of frames lost.
func (t Trial) High() float64 {
	_, high := simulate.Interval(t.Lost, t.Frames)
	return high
}

// measured returns p's offer if it loses the given share of frames: in runs as in the
// trial, and beyond those as the channel's holes would have it.
func (d Demand) measured(p Plan, t Trial, share float64) offer {
	seen := make(loss, len(t.runs))
	for n, times := range t.runs {
		seen[n] = float64(times) / float64(t.Frames)
	}
	unseen := holesOf(d.Channel).spread(max(share-seen.share(), 0), p.symbols())
	p.Trial = &t
	return d.complete(p, seen.plus(unseen, 1))
}
