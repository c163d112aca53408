// Package simulate measures how many frames a code loses on a noisy link. Read simulate.go first.
package simulate

import (
	"cmp"
	"context"
	"runtime"

	"github.com/insdelgen/insdelgen/internal/base/parallel"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/rng"
)

// Noise makes seeded channels, as channel.Noise does.
type Noise interface {
	Sender(alphabet int, seed uint64) func(word []model.Symbol) (received []model.Symbol, edits, changes int)
}

// Options say how long to simulate.
type Options struct {
	Frames    int
	Seed      uint64
	StopAfter int    // if not 0, stop soon after so many frames are lost even with salvage
	NoSalvage bool   // count Salvaged as Checked
	Stage     string // names the progress; "simulating" by default
}

// A frame is one message on its way.
type frame struct {
	sent     []byte         // in the form of package engine
	word     []model.Symbol // the random message, until it is encoded
	received []model.Symbol
	beyond   bool // the proved budget

	decode, checked, salvaged fate
}

// Run sends random frames through a channel, back to back. Decode is told both ends of each.
// Salvage is told only the start, as in a stream, unless the code cannot carry one. The result
// does not depend on the number of cores.
func Run(ctx context.Context, code *model.Code, noise Noise, opts Options) (Tally, error) {
	req := code.Request
	ends := newEndpoints(code, runtime.GOMAXPROCS(0))
	t := Tally{Ideal: ends.link == nil}
	send, random := noise.Sender(req.Alphabet, opts.Seed), rng.New(opts.Seed, 1)
	batch := min(max(1<<16/code.Len(), 8), 256)

	var frames []frame // the last of them only follows the others
	for t.Frames < opts.Frames && (opts.StopAfter == 0 || t.Salvaged.Lost() < opts.StopAfter) {
		if err := model.Step(ctx, cmp.Or(opts.Stage, "simulating"), int64(t.Frames), int64(opts.Frames)); err != nil {
			return Tally{}, err
		}
		count, old := min(batch, opts.Frames-t.Frames), len(frames)
		for len(frames) <= count {
			msg := make([]model.Symbol, req.MessageLen)
			for i := range msg {
				msg[i] = model.Symbol(random.Below(req.Alphabet))
			}
			frames = append(frames, frame{word: msg})
		}
		ends.each(count+1-old, func(e *endpoint, i int) { e.encode(&frames[old+i]) })
		for i := old; i <= count; i++ {
			f := &frames[i]
			var edits, changes int
			f.received, edits, changes = send(f.word)
			f.beyond = edits+2*max(changes-req.MaxSubstitutions, 0) > req.MaxEdits
		}
		ends.each(count, func(e *endpoint, i int) { e.decode(&frames[i], frames[i+1].received, !opts.NoSalvage) })
		for _, f := range frames[:count] {
			t.Frames++
			if f.beyond {
				t.Beyond++
			}
			t.Decode.add(f.decode)
			t.Checked.add(f.checked)
			t.Salvaged.add(f.salvaged)
		}
		frames = append(frames[:0], frames[count])
	}
	return t, nil
}

// each calls job for 0 to n−1 on all cores, with an endpoint that no other call is using.
func (e endpoints) each(n int, job func(e *endpoint, i int)) {
	parallel.Map(n, func(i int) struct{} {
		one := <-e.free
		job(one, i)
		e.free <- one
		return struct{}{}
	})
}
