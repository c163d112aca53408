package marker

import (
	"slices"

	"github.com/insdelgen/insdelgen/model"
)

// steersExactly reports whether a pass has time to judge its candidates by the exact walk.
func (s *searcher) steersExactly(thorough bool) bool {
	switch {
	case s.MaxSubstitutions > 0:
		return exactNodes(s.Params) <= 900 || thorough && exactNodes(s.Params) <= 2500
	case thorough:
		return s.MaxEdits <= 20
	}
	return s.MaxEdits <= 8
}

// slow reports whether walks take so long that few candidates can be judged.
func (s *searcher) slow() bool { return exactNodes(s.Params) > 1000 || s.MaxEdits > 8 }

// window returns a number of positions that has room for the worst that p allows.
func (r rating) window(p model.Params, period int) int {
	return 2*r.stretch + 2*period + p.MaxSubstitutions*r.thin/8
}

// fit finds the best rows over one field for as many sketches as it has time for, in
// the order of their promise for the guide.
func (s *searcher) fit(sketches []sketch, guide model.Params, elementBytes int, effort int64, thorough bool) []candidate {
	for turn := range min(len(sketches), 6) {
		rank(sketches[min(2*turn, len(sketches)):], guide, elementBytes, [...]int{8, 4, 6}[turn%3])
	}
	jobs := lanesOf(thorough)
	return s.stage(jobs, effort/3, func(lane int, more func(*judge) bool) (found []candidate) {
		j := s.newJudge(!s.steersExactly(thorough), maxProofSteps/lanes)
		limit := int64(model.MaxCodewordLen * s.SymbolBits())
		for i := lane; i < len(sketches); i += jobs {
			sketch, best := sketches[i], candidate{}
			if j.priced {
				j.window = sketch.window(s.Params, len(sketch.period))
			}
			list := shapes(s.Params, sketch, elementBytes)
			slices.SortStableFunc(list, func(a, b candidate) int {
				return sketch.guessParity(s.Params, a, 7)*a.rowBits() - sketch.guessParity(s.Params, b, 7)*b.rowBits()
			})
			if s.slow() { // the time is better spent on other sketches
				list = list[:min(len(list), 6)]
			}
			for _, c := range list {
				if !more(j) && (len(found) > 0 || best.cost != 0 || j.steps > s.effort()/lanes || s.ctx.Err() != nil) {
					break
				}
				bound := min(limit, c.costAt(s.Params, 2*sketch.guessParity(s.Params, c, 8)))
				for _, c := range s.variants(c, j.priced) {
					if best.cost != 0 && !more(j) {
						break
					} else if best.cost != 0 {
						bound = min(bound, int64(best.cost-1))
					}
					if c, ok := j.judge(c, int(bound)); ok && j.usable(c) {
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
// with the rows. With prices or many edits there is time for only one.
func (s *searcher) variants(c candidate, priced bool) []candidate {
	inStep, ok := c.inStep(s.Params, 0)
	switch {
	case c.hit > 0 && !priced && countMarks(c.period) == len(c.period):
		return []candidate{c, c.complemented(), c.rotated(1)}
	case !ok:
		return []candidate{c}
	case s.MaxEdits > 8 || priced:
		return []candidate{inStep}
	}
	list := []candidate{c}
	positions := min(len(inStep.period), model.CeilDiv(c.rowBits(), positionBits(s.Params))+2)
	for by := 0; by < positions; by += 1 + positions/24 {
		list = append(list, inStep.rotated(by))
	}
	return list
}
