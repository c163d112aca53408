package marker

import (
	"slices"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/rng"
)

// maxPolishedBytes is the longest codeword whose marks may be aperiodic.
const maxPolishedBytes = 1400

// refine improves the best of the fitted candidates, and returns certified ones.
func (s *searcher) refine(fitted []candidate, steps int64, thorough bool) []candidate {
	if len(fitted) == 0 {
		return nil
	}
	if !s.steersExactly(thorough) {
		return s.prove(fitted, thorough)
	}
	polish := thorough && exactNodes(s.Params) <= fastNodes && fitted[0].cost <= 8*maxPolishedBytes &&
		fitted[0].cost/s.SymbolBits() < maxPeriod
	if polish {
		steps = steps * 2 / 3
	}
	// Each round draws on fewer of the best.
	rounds := []int{16, 8, 4}
	if exactNodes(s.Params) > fastNodes || !thorough {
		rounds = []int{4, 2}
	}
	for round, width := range rounds {
		from := fitted[:min(len(fitted), width)]
		fitted = s.stage(max(width, lanes), steps/int64(len(rounds)), func(i int, more func(*sizer) bool) []candidate {
			return []candidate{s.anneal(from[i%len(from)], false, steps/2, rng.New(s.Seed, round, i, 1), more)}
		})
	}
	if polish {
		return []candidate{s.polish(fitted, steps/2)}
	}
	return fitted
}

// prove certifies at full length the best candidates that were sized on a window. A thorough
// pass takes the exact walk if that ends in time, and otherwise the priced one stands.
func (s *searcher) prove(fitted []candidate, thorough bool) []candidate {
	return s.stage(min(lanesOf(thorough), len(fitted)), maxProofSteps, func(lane int, more func(*sizer) bool) []candidate {
		j := s.newSizer(true, maxProofSteps/lanes)
		c, ok := j.size(fitted[lane], int(fitted[lane].costAt(s.Params, 2*fitted[lane].parity)))
		if ok {
			c, ok = j.settle(c)
		}
		more(j)
		if !ok {
			return nil
		}
		if thorough && lane < 2 && fitsExactWalk(s.Params) {
			tight, steps := c, int64(maxProofSteps)
			tight.cert.Prices = nil
			if s.MaxSubstitutions > 0 {
				steps /= 4
			}
			tight, ok = s.newSizer(false, steps).size(tight, c.cost)
			if ok && j.usable(tight) {
				c = tight
			}
		}
		return []candidate{c}
	})
}

// anneal walks at random among neighbours that cost at most a little more, and
// returns the best that it met. It gives up a walk once it has made most steps.
func (s *searcher) anneal(c candidate, full bool, most int64, random *rng.Source, more func(*sizer) bool) candidate {
	j := s.newSizer(false, most)
	best, r, screens := c, rater{k: s.MaxEdits}, !full && s.MaxEdits >= screenedEdits
	var stretch int
	if screens {
		stretch = r.rate(c.period).stretch
	}
	for c.cert.Prices = nil; more(j); {
		slack := 0
		if random.Below(uphillOdds) == 0 {
			slack = random.Below(2*c.rowBits() + 1)
			if full {
				slack = random.Below(3)
			}
		}
		j.steps += stepsOfAMove
		next, limit := c.mutate(s.Params, full, random), min(c.cost+slack, best.cost+rowsAboveBest*c.rowBits())
		nextStretch := 0
		if screens {
			// A walk costs far more than a rating, and the damage grows about as the stretch does.
			if s.SymbolBits()*len(next.period) <= countMarks(next.period) {
				continue
			}
			nextStretch = r.rate(next.period).stretch
			j.steps, r.steps = j.steps+r.steps/8, 0
			parity := int64(c.parity*c.columns) * int64(nextStretch) / (int64(stretch) * int64(next.columns))
			if random.Below(unscreenedOdds) > 0 && next.costAt(s.Params, int(min(max(parity-1, 1), maxParity))) > int64(limit) {
				continue
			}
		}
		if next, ok := j.size(next, limit); ok {
			c, stretch = next, nextStretch
			if c.cost < best.cost && j.usable(c) {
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
		full = s.stage(lanes, steps/2, func(i int, more func(*sizer) bool) []candidate {
			return []candidate{s.anneal(from[i%keep], true, steps/2, rng.New(s.Seed, round, i, 2), more)}
		})
	}
	if length := model.CeilDiv(full[0].cost, width); length < model.CeilDiv(periodic[0].cost, width) && length <= maxPeriod {
		return full[0]
	}
	return periodic[0]
}
