package linkplan

import (
	"context"
	"math"

	"github.com/insdelgen/insdelgen/internal/base/parallel"
	"github.com/insdelgen/insdelgen/internal/link/simulate"
	"github.com/insdelgen/insdelgen/model/channel"
	"github.com/insdelgen/insdelgen/model/rng"
)

// A Trial counts the frames that the real writer and reader lose, with salvage and without spare frames.
//
// A rare loss cannot be counted at the channel's own rates. So a trial also sends at raised rates, up
// to those at which losses are common. It weights each loss by how much likelier the raised rates made a frame
// with so many errors. This is importance sampling, with the balance heuristic of Veach and Guibas.
type Trial struct {
	Frames, Lost int // at all rates

	symbols int     // in a frame
	rate    float64 // of all errors, for a symbol
	rungs   []rung  // by rising rates, from the channel's own
	runs    []run
}

// A rung counts the frames that were sent with the rates multiplied by a factor.
type rung struct {
	factor       float64
	frames, lost int
	ordinary     int // of the lost, those with no more errors than is usual at this rung
}

// A run is frames in a row that were lost, and the errors that began in the first.
type run struct{ frames, errors int }

// An effort limits a trial.
type effort struct {
	symbols int // to send
	losses  int // or their worth in precision, after which the share is known well enough
	seed    uint64
}

const (
	streamsInRound    = 4 // whatever the cores
	mostStreamSymbols = 1 << 19
	// Rates are raised until this share is lost. Beyond it, most of the time would go to hopeless frames.
	commonLoss = 0.02
	mostRate   = 0.2
	// If the effort would meet so many losses at the channel's own rates, it is all spent on those.
	countable = 30
	// A frame that is lost takes about as long as so many others.
	framesForALoss = 12
	// A raised rung has told what it can after so many losses, in each 64 rounds.
	enoughLosses = 12
	// Fewer holes and bursts than this say too little, so then each is taken to cost its frames.
	fewBursts = 30
)

// try measures the frames that p loses. It ends early once it has enough.
func (d Demand) try(ctx context.Context, p Plan, e effort, enough func(Trial) bool) Trial {
	c := d.Channel
	t := Trial{symbols: p.symbols(), rungs: []rung{{factor: 1}}}
	t.rate = c.Del.Float64() + c.Ins.Float64() + c.Sub.Float64() + c.Hole.Rate.Float64() + c.Junk.Rate.Float64()
	climbing := t.rate > 0
	for round, length := 0, 16; t.spent() < e.symbols && ctx.Err() == nil; round++ {
		at := round % len(t.rungs)
		if share, _ := t.estimate(); !climbing && share*float64(e.symbols/t.symbols) > countable {
			at = 0
		}
		for !climbing && at > 0 && t.rungs[at].lost > enoughLosses*(1+round/64) {
			at /= 2
		}
		mean := t.rungs[at].factor * t.rate * float64(t.symbols)
		noise, before := raised(c, t.rungs[at].factor), t.Lost
		for _, runs := range parallel.Map(streamsInRound, func(i int) []run {
			return p.send(ctx, noise, length, rng.New(e.seed, round, i))
		}) {
			for _, r := range runs {
				t.runs, t.Lost = append(t.runs, r), t.Lost+r.frames
				t.rungs[at].lost += r.frames
				if float64(r.errors) <= mean+math.Sqrt(mean) {
					t.rungs[at].ordinary += r.frames
				}
			}
		}
		t.rungs[at].frames += streamsInRound * length
		t.Frames += streamsInRound * length

		if share, deviation := t.estimate(); share*share > float64(e.losses)*deviation*deviation || enough(t) {
			break
		}
		// The next rung has about one standard deviation more errors.
		next := (mean + math.Sqrt(mean) + 0.25) / float64(t.symbols)
		climbing = climbing && float64(t.Lost-before) < commonLoss*streamsInRound*float64(length) && next < mostRate
		if climbing {
			t.rungs = append(t.rungs, rung{factor: next / t.rate})
		} else if round%len(t.rungs) == 0 {
			length = max(min(2*length, e.symbols/8/len(t.rungs)/streamsInRound/t.symbols, mostStreamSymbols/t.symbols), 16)
		}
	}
	return t
}

// spent returns the effort so far, in symbols.
func (t Trial) spent() int { return (t.Frames + framesForALoss*t.Lost) * t.symbols }

// raised returns the noise of c with its rates multiplied. It loses no whole frames, since those can be computed.
func raised(c channel.Spec, factor float64) channel.Noise {
	for _, p := range []*channel.Probability{&c.Del, &c.Ins, &c.Sub, &c.Hole.Rate, &c.Junk.Rate} {
		*p = channel.ProbabilityOf(factor * p.Float64())
	}
	c.Loss = channel.Probability{}
	return c.Noise()
}

// Raised returns the greatest factor by which the rates were multiplied.
func (t Trial) Raised() float64 { return t.rungs[len(t.rungs)-1].factor }

// weight returns what one frame with so many errors adds to a share at the channel's own rates.
func (t Trial) weight(errors int) float64 {
	var frames float64
	for _, r := range t.rungs {
		unharmed := math.Log1p(-min(r.factor*t.rate, 0.99)) - math.Log1p(-min(t.rate, 0.99))
		frames += float64(r.frames) * math.Exp(float64(errors)*math.Log(r.factor)+float64(t.symbols-errors)*unharmed)
	}
	return 1 / frames
}

// estimate returns the share of frames that are lost at the channel's own rates, and its standard deviation.
func (t Trial) estimate() (share, deviation float64) {
	var variance float64
	for _, r := range t.runs {
		part := float64(r.frames) * t.weight(r.errors)
		share, variance = share+part, variance+part*part
	}
	return share, math.Sqrt(variance)
}

// exposure returns how many frames at the channel's own rates have as many errors as those of the trial.
func (t Trial) exposure() (frames float64) {
	for _, r := range t.rungs {
		frames += float64(r.frames) * r.factor
	}
	return frames
}

// High returns the upper end of the 95% interval for the share of frames lost.
func (t Trial) High() float64 {
	if len(t.rungs) == 1 {
		_, high := simulate.Interval(t.Lost, t.Frames)
		return high
	}
	share, deviation := t.estimate()
	return share + 2*deviation + t.floor()
}

// floor bounds the losses that come from a few errors in a bad pattern. The weights all but miss those, since at
// raised rates such a frame has many other errors too. But a pattern takes at least two errors, so rates that are raised
// by a factor show it more often by at least the factor's square. One such loss more than was seen is allowed for.
// Any number of the lowest rungs gives such a bound, and the least is taken.
func (t Trial) floor() float64 {
	var seen, frames float64
	least := 1.0
	for i, r := range t.rungs {
		frames += float64(r.frames) * r.factor * r.factor
		if i > 0 {
			seen += float64(r.ordinary)
		}
		least = min(least, (seen+math.Sqrt(seen)+1)/frames)
	}
	return least
}

// low returns the lower end of that interval.
func (t Trial) low() float64 {
	share, deviation := t.estimate()
	return share - 2*deviation
}

// likely returns what a long trial is likely to show, given this short one.
func (t Trial) likely() float64 {
	share, deviation := t.estimate()
	return 1.1*share + deviation
}

// measured returns p's offer if it loses the given share of frames: in runs as in the
// trial, and beyond those as the channel's holes would have it.
func (d Demand) measured(p Plan, t Trial, share float64) offer {
	l := loss{0, d.Channel.Loss.Float64()}
	share += l.share()
	for _, r := range t.runs {
		l = l.plus(append(make(loss, r.frames), 1), t.weight(r.errors))
	}
	h, n := holesOf(d.Channel), p.symbols()
	l = l.plus(h.spread(max(share-l.share(), 0), n), 1)
	exposed := t.exposure() * float64(n)
	if t.Frames > 0 && h.rate*exposed < fewBursts {
		l = l.plus(h.runs(n), 1)
	}
	if junk := d.Channel.Junk.Rate.Float64(); t.Frames > 0 && junk*exposed < fewBursts {
		l = l.plus(loss{0, junk}, float64(n))
	}
	p.Trial = &t
	return d.complete(p, l)
}
