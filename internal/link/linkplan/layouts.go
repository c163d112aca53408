package linkplan

import (
	"math"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/marker"
	"github.com/insdelgen/insdelgen/model/plan"
)

// The search for a code makes it short under the proof. A link that counts on salvage does better with a
// long frame, sparse marks and more parity than the proof needs. This file tries such layouts.

const (
	columnBytes = 255
	layoutMarks = "011"
	// More rows may turn a stream with spare frames into one without, so a walk looks so many steps past its best.
	rowsLookedAhead = 3
	// The long trials together send at most so many symbols, which takes about half a minute on two cores.
	layoutSymbols = 480 << 20
	// A trial that could stop whenever it looked good would flatter, so it stops early only with this margin.
	earlyMargin = 1.2
)

var (
	layoutColumns = []int{8, 16, 4, 2} // the likeliest first
	layoutSketch  = effort{symbols: 3 << 20, losses: 100, seed: 3}
	layoutTrial   = effort{symbols: 360 << 20, losses: 400, seed: 4}
)

// takesLayouts reports whether such layouts may serve. Their sizes are tuned for bytes, and their short
// periods hide holes, so those must be rare.
func (s *search) takesLayouts() bool {
	return s.Channel.Hole.Rate.Float64() < 1e-5 && !s.ProvedOnly && s.marks() && s.Base.Alphabet == 256 &&
		s.Base.Layout == "" && s.Base.Codeword == 0 && s.MaxFrame == 0
}

// firstLayout returns a guess at the best layout. Its numbers are a fit to the best ones for rates from 10⁻⁴ to 10⁻².
func (s *search) firstLayout(columns int) marker.Given {
	c := s.Channel
	shifts, changes := c.Del.Float64()+c.Ins.Float64()+c.Hole.Rate.Float64(), c.Sub.Float64()
	period := min(6+0.4/math.Sqrt(shifts+changes/5), float64(2*columns+7))
	errors := 8 * columnBytes * (shifts + changes)
	rows := min(4+2.2*math.Sqrt(errors)+0.4*errors, columnBytes/2)
	return marker.Given{Gap: int(period) - len(layoutMarks), Marks: layoutMarks, Rows: int(rows), Columns: columns}
}

// layoutPlan returns the plan of a layout, which fills its columns unless the size is fixed.
func (s *search) layoutPlan(g marker.Given) (Plan, bool) {
	req := s.bare()
	req.Layout = g.String()
	if !s.KeepSize {
		req.MessageLen = g.Columns * (columnBytes - g.Rows)
	}
	code, err := plan.Build(s.quiet, req)
	// Columns that are mostly empty only add parity.
	if err != nil || 3*req.MessageLen < g.Columns*columnBytes {
		return Plan{}, false
	}
	p, err := NewPlan(code)
	return p, err == nil && s.mostFrames(p.WireBytes) > 0
}

// sketchLayout returns the likely offer of a layout. It makes no trial unless that could cost less than limit.
func (s *search) sketchLayout(g marker.Given, limit float64) offer {
	p, ok := s.layoutPlan(g)
	if !ok || s.ctx.Err() != nil {
		return noOffer
	}
	if lossless := s.measured(p, Trial{}, 0); lossless.rank >= min(limit, unmet) {
		return noOffer
	}
	t := s.try(s.quiet, p, layoutSketch, func(t Trial) bool { return t.low() > commonLoss })
	return s.measured(p, t, t.likely()+t.floor()*float64(layoutSketch.symbols)/float64(layoutTrial.symbols))
}

func rowStep(g marker.Given) int { return 1 + g.Rows/12 }

// walkRows returns the number of rows that looks best, from a first guess.
func (s *search) walkRows(first marker.Given, limit float64) (best offer, at marker.Given) {
	best, at = noOffer, first
	for g, misses := first, 0; misses <= rowsLookedAhead; g.Rows += rowStep(g) {
		misses++
		if o := s.sketchLayout(g, min(limit, best.rank)); o.rank < best.rank {
			best, at, misses = o, g, 1
		}
	}
	for g := first; at == g && g.Rows > rowStep(g); {
		g.Rows -= rowStep(g)
		if o := s.sketchLayout(g, min(limit, best.rank)); o.rank < best.rank {
			best, at = o, g
		}
	}
	return best, at
}

// bestLayout returns the best offer of such layouts, if any costs less than limit.
func (s *search) bestLayout(limit float64) offer {
	sketch, g := offer{rank: min(limit, unmet)}, marker.Given{}
	for i, columns := range layoutColumns {
		model.Step(s.ctx, "sketching layouts", int64(i), int64(len(layoutColumns)))
		if o, at := s.walkRows(s.firstLayout(columns), sketch.rank); o.rank < sketch.rank {
			sketch, g = o, at
		}
	}
	best := noOffer
	if sketch.Code == nil {
		return best
	}
	// A short trial seldom meets the losses that have few errors, so it flatters a stream without spare frames.
	if sketch.Spare == 0 {
		g.Rows += rowStep(g)
	}
	e := layoutTrial
	for left := layoutSymbols; left >= e.symbols/3 && s.ctx.Err() == nil; g.Rows += rowStep(g) {
		model.Step(s.ctx, "measuring the best layouts", int64(layoutSymbols-left), layoutSymbols)
		p, ok := s.layoutPlan(g)
		if !ok || p.bareCost() >= min(limit, best.rank) {
			break
		}
		// It is enough once the upper end gives the sketch's group, or the lower end cannot.
		asGood := func(t Trial, share float64) bool {
			o := s.measured(p, t, share)
			return o.rank < unmet && o.overhead <= sketch.overhead*1.01
		}
		t := s.try(s.quiet, p, effort{min(e.symbols, left), e.losses, e.seed + uint64(g.Rows)}, func(t Trial) bool {
			return t.Frames*t.symbols >= e.symbols/8 && (asGood(t, earlyMargin*t.High()) ||
				!asGood(t, t.likely()/2+t.floor()*float64(t.spent())/float64(e.symbols)))
		})
		best, left = better(best, s.measured(p, t, t.High())), left-max(t.spent(), e.symbols/8)
	}
	return best
}
