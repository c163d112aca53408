package linkplan

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/marker"
	"github.com/insdelgen/insdelgen/model/plan"
	"github.com/insdelgen/insdelgen/model/vt"
)

// The search walks downhill on a grid of sizes and budgets, with sketches of the codes and
// short trials. The few best then get the full search for a code, and a long trial with
// other noise, so that the luck of a short one does not carry over.
const (
	maxSketches = 30
	finalists   = 3
)

// weight returns how many sketches or finalists a request counts for. The search for a code
// takes about so many times as long past these sizes.
func weight(req model.Request) int {
	if req.MaxSubstitutions > 0 && req.MaxEdits*(req.MaxSubstitutions+1) > 16 {
		return 6
	}
	if req.MaxEdits+req.MaxSubstitutions/2 > 8 || req.MessageLen*req.SymbolBits() > 8*1200 {
		return 3
	}
	return 1
}

var (
	shortTrial = effort{symbols: 1 << 20, losses: 40, seed: 1}
	longTrial  = effort{symbols: 20 << 20, losses: 400, seed: 2}

	// From 220 bytes on, a message nearly fills some columns of a code over GF(256).
	messageBytes       = []int{12, 16, 24, 32, 48, 72, 100, 150, 190, 220, 330, 450, 680, 900, 1150, 1600, 2300, 3200, 4096}
	editCounts         = []int{1, 2, 3, 4, 5, 6, 8, 10, 12, 16}
	substitutionCounts = []int{0, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32}
)

// A point has an index into each of those lists.
type point struct{ size, edits, substitutions int }

type search struct {
	Demand
	ctx, quiet context.Context
	offers     map[point]offer
	sketches   int   // by weight
	ruledOut   bool  // every proved stream on the grid
	err        error // why the latest code could not be built
}

func newSearch(ctx context.Context, d Demand) *search {
	return &search{Demand: d, ctx: ctx, quiet: model.WithProgress(ctx, func(string, int64, int64) {}), offers: map[point]offer{}}
}

func (s *search) run() offer {
	best := s.singleEdit()
	if s.Base.Family == vt.Family.Name {
		return best
	}
	if s.takesLayouts() {
		best = better(best, s.bestLayout(best.rank))
	}
	// Where most frames have errors and such a layout needs no spare frames, no searched code comes near it.
	if best.rank >= unmet || best.Trial == nil || best.Spare > 0 || best.Trial.rate*float64(best.symbols()) < 0.2 {
		best = better(best, s.bestOnGrid(best))
	}
	if best.rank >= unmet || s.ProvedOnly {
		best, s.ruledOut = s.bestProved(best)
	}
	return best
}

// bestOnGrid returns the best offer of the searched codes, or the one that it is given.
func (s *search) bestOnGrid(best offer) offer {
	s.descend(s.start())
	points := slices.SortedFunc(maps.Keys(s.offers), func(a, b point) int {
		return cmp.Or(cmp.Compare(s.offers[a].rank, s.offers[b].rank), a.size-b.size,
			a.edits-b.edits, a.substitutions-b.substitutions)
	})
	for spent := 0; spent < finalists && len(points) > 0; points = points[1:] {
		model.Step(s.ctx, "measuring the best streams", int64(spent), finalists)
		at := points[0]
		spent += weight(s.request(at))
		// The full search and the longer trial make up a few per cent at most.
		if sketch := s.offers[at]; sketch.rank >= unmet || sketch.rank > 1.04*best.rank {
			best = better(best, offer{sketch.Plan, max(sketch.rank, unmet)})
			break
		}
		best = better(best, s.weigh(plan.Build, s.request(at), best.rank, longTrial, Trial.High))
	}
	return best
}

// singleEdit returns the best offer of the vt code, which needs no search and gains nothing
// from salvage.
func (s *search) singleEdit() offer {
	best, req := noOffer, s.bare()
	if req.Family == model.Auto {
		req.Family = vt.Family.Name
	}
	if !plan.MayTake(req, vt.Family) {
		return best
	}
	for payload := 1; payload <= s.Span; payload += 1 + payload/128 {
		if !s.KeepSize {
			req.MessageLen = req.Framing.MessageLen(req.Alphabet, payload)
		}
		p, ok := s.build(plan.Build, req)
		if !ok {
			break
		}
		o := s.proved(p)
		best = better(best, o)
		if s.KeepSize || o.FrameLoss > 0.9 || s.mostFrames(p.WireBytes) == 0 {
			break
		}
	}
	return best
}

// bare returns the request without spare frames.
func (s *search) bare() model.Request {
	req := s.Base
	req.Framing.Group, req.Framing.Spare = 0, 0
	return req
}

// marks reports whether the codes are marker codes, which alone have substitutions and a
// salvage to speak of.
func (s *search) marks() bool { return plan.MayTake(s.Base, marker.Family) }

func (s *search) request(at point) model.Request {
	req := s.bare()
	if s.marks() && req.Layout == "" {
		req.Family = marker.Family.Name
	}
	if !s.KeepSize {
		req.MessageLen = model.CeilDiv(8*messageBytes[at.size], req.SymbolBits())
	}
	if !s.KeepEdits {
		req.MaxEdits = editCounts[at.edits]
	}
	if !s.KeepSubstitutions {
		req.MaxSubstitutions = substitutionCounts[at.substitutions]
	}
	return req
}

// A builder is plan.Sketch or plan.Build.
type builder func(context.Context, model.Request) (*model.Code, error)

func (s *search) build(how builder, req model.Request) (p Plan, ok bool) {
	code, err := how(s.quiet, req)
	if err == nil {
		p, err = NewPlan(code)
	}
	s.err = cmp.Or(err, s.err)
	return p, err == nil
}

// weigh returns the offer of a request: the proved one, unless a trial shows a cheaper one.
// It skips the trial if no loss at all would bring the cost under limit.
func (s *search) weigh(how builder, req model.Request, limit float64, e effort, share func(Trial) float64) offer {
	p, ok := s.build(how, req)
	if !ok {
		return noOffer
	}
	o := s.proved(p)
	if s.ProvedOnly || !s.marks() || p.bareCost() >= min(limit, o.rank) || s.mostFrames(p.WireBytes) == 0 {
		return o
	}
	// Salvage takes time for each symbol about in proportion to the parity, so a large code gets fewer.
	e.symbols /= 1 + (p.WireBytes-p.Payload)/200
	t := s.try(s.quiet, p, e, func(Trial) bool { return false })
	return better(o, s.measured(p, t, share(t)))
}

// start returns a point whose budget suits the errors that a frame of middling size gets.
func (s *search) start() (at point) {
	c := s.Channel
	edits, substitutions := c.Del.Float64()+c.Ins.Float64()+c.Hole.Rate.Float64(), c.Sub.Float64()
	symbols := func() float64 { return float64(s.request(at).MessageLen) }
	room := min(1000, s.Span/16, cmp.Or(s.MaxFrame, s.Span)*3/4, cmp.Or(s.RAM, s.Span)/8)
	for !s.KeepSize && at.size+1 < len(messageBytes) && messageBytes[at.size+1] <= room && symbols()*(edits+substitutions/2) < 3 {
		at.size++
	}
	index := func(counts []int, mean float64) int {
		i, _ := slices.BinarySearch(counts, int(min(mean, 1000)))
		return min(i, len(counts)-1)
	}
	edits, substitutions = edits*symbols(), substitutions*symbols()
	if s.ProvedOnly || !s.marks() {
		edits, substitutions = edits+2*math.Sqrt(edits), substitutions+2*math.Sqrt(substitutions)
		if s.marks() && !s.KeepSubstitutions {
			at.substitutions, substitutions = index(substitutionCounts, substitutions), 0
		}
		substitutions *= 2
	} else {
		edits, substitutions = 1+edits/2, substitutions/3
		if substitutions > 8 && !s.KeepSubstitutions {
			at.substitutions, substitutions = index(substitutionCounts, substitutions), 0
		}
	}
	if !s.KeepEdits {
		at.edits = index(editCounts, edits+substitutions)
	}
	return at
}

// descend moves to the best neighbour for as long as there is a better one.
func (s *search) descend(at point) {
	moves := []point{{0, 1, 0}, {0, -1, 0}, {1, 0, 0}, {-1, 0, 0}, {1, 1, 0}, {-1, -1, 0}, {0, 0, 1}, {0, 0, -1}, {0, -1, 2}}
	best := s.visit(at, math.Inf(1))
	for from := (point{size: -1}); from != at; {
		from = at
		for _, m := range moves {
			// A move that pays is made again.
			for {
				next := point{at.size + m.size, at.edits + m.edits, at.substitutions + m.substitutions}
				if !s.allows(next, m) {
					break
				}
				o := s.visit(next, best.rank)
				if o.rank >= best.rank {
					break
				}
				at, best = next, o
			}
		}
	}
}

// allows reports whether a move keeps what is fixed, and ends on the grid.
func (s *search) allows(at, move point) bool {
	fits := func(i, step int, list []int, fixed bool) bool {
		return i >= 0 && i < len(list) && (step == 0 || !fixed)
	}
	return fits(at.size, move.size, messageBytes, s.KeepSize) && fits(at.edits, move.edits, editCounts, s.KeepEdits) &&
		fits(at.substitutions, move.substitutions, substitutionCounts,
			s.KeepSubstitutions || !s.marks() || s.Channel.Sub.IsZero())
}

func (s *search) visit(at point, limit float64) offer {
	if o, seen := s.offers[at]; seen {
		return o
	}
	if model.Step(s.ctx, "sketching streams", int64(s.sketches), maxSketches) != nil || s.sketches >= maxSketches {
		return noOffer
	}
	s.sketches += weight(s.request(at))
	likely := func(t Trial) float64 {
		return t.likely() + t.floor()*float64(shortTrial.symbols)/float64(longTrial.symbols)
	}
	s.offers[at] = s.weigh(plan.Sketch, s.request(at), limit, shortTrial, likely)
	return s.offers[at]
}
