package marker

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/internal/parallel"
	"github.com/insdelgen/insdelgen/model/rng"
)

const (
	// lanes is the number of independent parts of a stage, whatever the cores.
	lanes = 4
	// maxAnnealedEdits is the most for which the exact walk can steer the search.
	maxAnnealedEdits = 20
	// maxPolishedBytes is the longest codeword whose marks may be aperiodic.
	maxPolishedBytes = 1400
)

// A searcher holds what the stages of one search share.
type searcher struct {
	model.Request
	ctx    context.Context
	exact  *budget // nil if it would be too large
	effort int64   // cells for the whole search
}

// search sketches periods, fits rows to them, anneals the best under the
// certificate itself, and at last lets each mark of a short word go its own way.
func search(ctx context.Context, req model.Request, _ int) (model.Scheme, error) {
	s := searcher{Request: req, ctx: ctx, effort: effort(req.Params)}
	if req.MaxEdits <= maxExactEdits {
		s.exact = exactBudget(req.MaxEdits)
	}
	// The sparse marks that suit a long message with many edits may take too long to
	// judge. Those for a shorter message are denser.
	var small, large []candidate
	for _, share := range []int{1, 32} {
		guide := req
		guide.MessageLen = model.CeilDiv(req.MessageLen, share)
		sketches, err := breed(ctx, guide, 3*s.effort)
		if err != nil {
			return nil, err
		}
		if small = s.fit(sketches, guide.Params, 1); len(small) == 0 || small[0].columns > 1 && req.MessageLen*req.SymbolBits() > 8*200 {
			large = s.fit(sketches, guide.Params, 2)
		}
		if len(small)+len(large) > 0 {
			break
		}
	}
	// The tables of GF(65536) are far larger, so it has to save 1%. A field that
	// is well behind is not refined.
	wins := func(a, b []candidate, permille int64) bool {
		return len(b) == 0 || len(a) > 0 && int64(a[0].cost)*permille <= int64(b[0].cost)*1000
	}
	switch {
	case wins(small, large, 1000):
		small, large = s.refine(small, s.effort), nil
	case wins(large, small, 1020):
		small, large = nil, s.refine(large, s.effort)
	default:
		small, large = s.refine(small, s.effort*2/3), s.refine(large, s.effort/3)
	}
	best := small
	if wins(large, small, 1010) {
		best = large
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if len(best) == 0 {
		return nil, errors.New("found no layout that can be certified")
	}
	return best[0].code(req.Params)
}

// effort returns the cells that a search may visit: enough for some thousands of
// walks, within what a user will wait for.
func effort(p model.Params) int64 {
	k := int64(p.MaxEdits)
	most := int64(120_000_000)
	if k > 8 || p.MessageLen*p.SymbolBits() > 8<<10 {
		most = 500_000_000
	}
	return min(most, 12_000*(int64(p.MessageLen)+24*k)*(k*k*k+8))
}

// newJudge returns an exact judge, or a priced one. Its walks stop early if the
// search is cancelled or its steps pass the limit.
func (s *searcher) newJudge(priced bool, steps int64) *judge {
	j := &judge{Params: s.Params, priced: priced}
	if priced {
		j.walker = newWalker(pricedBudget(s.MaxEdits, tariff{}))
	} else {
		j.walker = newWalker(s.exact)
	}
	j.stop = func(int) bool { return j.steps > steps || s.ctx.Err() != nil }
	return j
}

// stage shares steps among jobs, and returns their results by rising cost. A job
// calls more, which reports progress, to ask whether its judge may go on.
func (s *searcher) stage(name string, jobs int, steps int64, job func(i int, more func(*judge) bool) []candidate) []candidate {
	var done atomic.Int64
	results := slices.Concat(parallel.Map(jobs, func(i int) []candidate {
		var told int64
		return job(i, func(j *judge) bool {
			total := done.Add(j.steps - told)
			told = j.steps
			return model.Step(s.ctx, name, min(total, steps), steps) == nil && j.steps < steps/int64(jobs)
		})
	})...)
	slices.SortStableFunc(results, func(a, b candidate) int { return a.cost - b.cost })
	return results
}

// fit finds the best rows over one field for as many sketches as it has time for, in
// the order of their promise for the guide.
func (s *searcher) fit(sketches []sketch, guide model.Params, elementBytes int) []candidate {
	for turn := range min(len(sketches), 6) {
		rank(sketches[min(2*turn, len(sketches)):], guide, elementBytes, [...]int{8, 4, 6}[turn%3])
	}
	return s.stage("fitting marker rows", lanes, s.effort/5, func(lane int, more func(*judge) bool) (found []candidate) {
		j := s.newJudge(s.MaxEdits > maxAnnealedEdits, maxProofSteps/lanes)
		limit := int64(model.MaxCodewordLen * s.SymbolBits())
		for i := lane; i < len(sketches); i += lanes {
			sketch, best := sketches[i], candidate{}
			if j.priced {
				j.window = 2*sketch.stretch + 2*len(sketch.period)
			}
			list := shapes(s.Params, sketch, elementBytes)
			slices.SortStableFunc(list, func(a, b candidate) int {
				return sketch.guessParity(s.Params, a, 7)*a.rowBits() - sketch.guessParity(s.Params, b, 7)*b.rowBits()
			})
			for _, c := range list {
				if !more(j) && (len(found) > 0 || best.cost != 0 || j.steps > s.effort/lanes) {
					break
				}
				bound := min(limit, c.costAt(s.Params, 2*sketch.guessParity(s.Params, c, 8)))
				for _, c := range s.variants(c) {
					if best.cost != 0 {
						bound = min(bound, int64(best.cost-1))
					}
					if c, ok := j.judge(c, int(bound)); ok {
						best = c
					}
				}
			}
			if best.cost != 0 {
				found = append(found, best)
				limit = min(limit, int64(best.cost+(best.cost-s.MessageLen*s.SymbolBits())/6))
			}
		}
		return found
	})
}

// variants returns the forms of c to try: itself, and rotations that are in step
// with the rows. With many edits there is time for only one.
func (s *searcher) variants(c candidate) []candidate {
	inStep, ok := c.inStep(s.SymbolBits())
	switch {
	case !ok:
		return []candidate{c}
	case s.MaxEdits > 8:
		return []candidate{inStep}
	}
	list := []candidate{c}
	positions := min(len(inStep.period), model.CeilDiv(c.rowBits(), s.SymbolBits())+2)
	for by := 0; by < positions; by += 1 + positions/24 {
		list = append(list, inStep.rotated(by))
	}
	return list
}

// refine improves the best of the fitted candidates, and returns certified ones.
func (s *searcher) refine(fitted []candidate, steps int64) []candidate {
	if len(fitted) == 0 || s.MaxEdits > maxAnnealedEdits {
		return s.prove(fitted)
	}
	polish := s.MaxEdits <= 8 && fitted[0].cost <= 8*maxPolishedBytes && fitted[0].cost/s.SymbolBits() < maxPeriod
	if polish {
		steps = steps * 2 / 3
	}
	// Each round draws on fewer of the best.
	rounds := []int{16, 8, 4}
	if s.MaxEdits > 8 {
		rounds = []int{4, 2}
	}
	for round, width := range rounds {
		from := fitted[:min(len(fitted), width)]
		fitted = s.stage("annealing marker layouts", max(width, lanes), steps/int64(len(rounds)), func(i int, more func(*judge) bool) []candidate {
			return []candidate{s.anneal(from[i%len(from)], false, rng.New(s.Seed, round, i, 1), more)}
		})
	}
	if polish {
		return []candidate{s.polish(fitted, steps/2)}
	}
	return fitted
}

// prove certifies at full length the best candidates that were judged on a
// window: by the exact walk if that ends in time, and otherwise by the priced one.
func (s *searcher) prove(fitted []candidate) []candidate {
	return s.stage("proving marker layouts", lanes, maxProofSteps, func(lane int, more func(*judge) bool) []candidate {
		if lane >= len(fitted) {
			return nil
		}
		j := s.newJudge(true, maxProofSteps/lanes)
		c, ok := j.judge(fitted[lane], int(fitted[lane].costAt(s.Params, 2*fitted[lane].parity)))
		if more(j); !ok {
			return nil
		}
		if s.exact != nil && lane < 2 {
			tight := c
			tight.cert.Prices = nil
			if tight, ok = s.newJudge(false, maxProofSteps).judge(tight, c.cost); ok {
				c = tight
			}
		}
		return []candidate{c}
	})
}

// anneal walks at random among neighbours that cost at most a little more, and
// returns the best that it met.
func (s *searcher) anneal(c candidate, full bool, random *rng.Source, more func(*judge) bool) candidate {
	j := s.newJudge(false, maxProofSteps/lanes)
	best := c
	for more(j) {
		slack := 0
		if random.Below(8) == 0 {
			slack = random.Below(2*c.rowBits() + 1)
			if full {
				slack = random.Below(3)
			}
		}
		j.steps += 16
		if next, ok := j.judge(c.mutate(s.MaxEdits, full, random), min(c.cost+slack, best.cost+3*c.rowBits())); ok {
			if c = next; c.cost < best.cost {
				best = c
			}
		}
	}
	return best
}

// polish writes short layouts out in full and anneals their marks one by one.
// Near the ends, and where the rows fall well, fewer will do. A periodic layout
// is easier to review, so it wins a tie.
func (s *searcher) polish(periodic []candidate, steps int64) candidate {
	width := s.SymbolBits()
	full := slices.Clone(periodic)
	for i, c := range full {
		full[i].period = layOut(nil, c.period, width, c.dataBits(s.Params, c.parity))
	}
	for round, keep := range []int{lanes, 1} {
		from := full[:keep]
		full = s.stage("polishing marker layouts", lanes, steps/2, func(i int, more func(*judge) bool) []candidate {
			return []candidate{s.anneal(from[i%keep], true, rng.New(s.Seed, round, i, 2), more)}
		})
	}
	if length := model.CeilDiv(full[0].cost, width); length < model.CeilDiv(periodic[0].cost, width) && length <= maxPeriod {
		return full[0]
	}
	return periodic[0]
}
