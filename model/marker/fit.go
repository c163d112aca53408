package marker

import (
	"slices"

	"github.com/insdelgen/insdelgen/model"
)

// steersExactly reports whether a pass has time to size its candidates by the exact walk.
func (s *searcher) steersExactly(thorough bool) bool {
	switch {
	case s.MaxSubstitutions > 0:
		return exactNodes(s.Params) <= mostExactNodes || thorough && exactNodes(s.Params) <= mostExactNodesIfThorough
	case thorough:
		return s.MaxEdits <= mostExactEditsIfThorough
	}
	return s.MaxEdits <= manyEdits
}

// slow reports whether walks take so long that few candidates can be sized.
func (s *searcher) slow() bool { return exactNodes(s.Params) > slowNodes || s.MaxEdits > manyEdits }

// window returns a number of positions that has room for the worst that p allows.
func (r rating) window(p model.Params, period int) int {
	return 2*r.stretch + 2*period + p.MaxSubstitutions*r.thin/8
}

// fit finds the best rows over one field for as many sketches as it has time for, in
// the order of their promise for the guide.
func (s *searcher) fit(sketches []sketch, guide model.Params, elementBytes int, effort int64, thorough bool) []candidate {
	// Each guess at the weight picks the next two sketches, twice over.
	weights := [...]int{waryWeight, hopefulWeight, middleWeight}
	for turn := range min(len(sketches), 2*len(weights)) {
		rank(sketches[min(2*turn, len(sketches)):], guide, elementBytes, weights[turn%len(weights)])
	}
	jobs := lanesOf(thorough)
	return s.stage(jobs, effort/3, func(lane int, more func(*sizer) bool) []candidate {
		f := fitting{
			searcher: s, sizer: s.newSizer(!s.steersExactly(thorough), maxProofSteps/lanes), more: more,
			limit: int64(model.MaxCodewordLen * s.SymbolBits()),
		}
		for i := lane; i < len(sketches); i += jobs {
			f.fitRows(sketches[i], elementBytes)
		}
		return f.found
	})
}

// A fitting is one lane of fit.
type fitting struct {
	searcher *searcher
	sizer    *sizer
	more     func(*sizer) bool

	found []candidate
	limit int64 // the most that a further one may cost
}

// fitRows adds the cheapest rows for a sketch to those found, if any are within the limit.
func (f *fitting) fitRows(sketch sketch, elementBytes int) {
	s, j := f.searcher, f.sizer
	if j.priced {
		j.window = sketch.window(s.Params, len(sketch.period))
	}
	var best candidate
	for _, shape := range s.likelyShapes(sketch, elementBytes) {
		if f.isOver(best) {
			break
		}
		bound := min(f.limit, shape.costAt(s.Params, 2*sketch.guessParity(s.Params, shape, waryWeight)))
		best = f.fitVariants(shape, best, bound)
	}
	if best.cost != 0 {
		f.found = append(f.found, best)
		redundancy := best.cost - s.MessageLen*s.SymbolBits()
		f.limit = min(f.limit, int64(best.cost+redundancy/sketchBehindDivisor))
	}
}

// isOver reports whether to stop. A lane that has nothing yet goes on past its share of the steps.
func (f *fitting) isOver(best candidate) bool {
	if f.more(f.sizer) {
		return false
	}
	return len(f.found) > 0 || best.cost != 0 || f.sizer.steps > f.searcher.effort()/lanes || f.searcher.ctx.Err() != nil
}

// fitVariants returns the cheapest variant of a shape within the bound, or else best.
func (f *fitting) fitVariants(shape, best candidate, bound int64) candidate {
	for _, c := range f.searcher.variants(shape, f.sizer.priced) {
		if best.cost != 0 {
			if !f.more(f.sizer) {
				break
			}
			bound = min(bound, int64(best.cost-1))
		}
		c, ok := f.sizer.size(c, int(bound))
		if ok && f.sizer.usable(c) {
			best = c
		}
	}
	return best
}

// likelyShapes returns the rows to try for a sketch, those with the least parity first.
func (s *searcher) likelyShapes(sketch sketch, elementBytes int) []candidate {
	parityBits := func(c candidate) int { return sketch.guessParity(s.Params, c, usualWeight) * c.rowBits() }
	list := shapes(s.Params, sketch, elementBytes)
	slices.SortStableFunc(list, func(a, b candidate) int { return parityBits(a) - parityBits(b) })
	if s.slow() {
		list = list[:min(len(list), shapesIfSlow)]
	}
	return list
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
	case s.MaxEdits > manyEdits || priced:
		return []candidate{inStep}
	}
	list := []candidate{c}
	positions := min(len(inStep.period), model.CeilDiv(c.rowBits(), positionBits(s.Params))+2)
	for by := 0; by < positions; by += 1 + positions/mostRotations {
		list = append(list, inStep.rotated(by))
	}
	return list
}
