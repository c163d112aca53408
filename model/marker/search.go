package marker

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/insdelgen/insdelgen/model"
)

// A searcher looks for one kind of code, plain or mixed. Its request has the budgets of the walk.
type searcher struct {
	model.Request
	*meter
	exact   func() *budget
	reserve bool // it runs only if those before it find nothing

	// The certified candidates over GF(256) and over GF(65536), by rising cost.
	small, large []candidate
}

// search makes a quick pass for each kind of code that can serve req, and a thorough one for
// those that are not well behind.
func search(ctx context.Context, req model.Request, _ int) (model.Scheme, error) {
	if req.Layout != "" {
		return certifyGiven(ctx, req)
	}
	kinds := newSearchers(ctx, req, true)
	quick, err := runAll(kinds, req.Params, (*searcher).quickPass)
	if ctx.Err() != nil {
		return nil, err
	}
	if err == nil {
		kinds = slices.DeleteFunc(kinds, func(s *searcher) bool {
			best, ok := s.best()
			return !ok || best.cost/s.SymbolBits()-quick.Len() > (quick.Len()-req.MessageLen)/kindBehindDivisor
		})
	}
	code, err := runAll(kinds, req.Params, (*searcher).thoroughPass)
	if err != nil {
		return nil, err
	}
	// The thorough pass may have found that GF(65536) saves too little to be worth its tables.
	if quick != nil && quick.Len() < code.Len() && req.Codeword != 0 && (model.Family{}).Prefix(req)+code.Len() > req.Codeword {
		return quick, nil
	}
	return code, nil
}

// quickSearch is the first half of search.
func quickSearch(ctx context.Context, req model.Request, limit int) (model.Scheme, error) {
	if req.Layout != "" {
		return certifyGiven(ctx, req)
	}
	code, err := runAll(newSearchers(ctx, req, false), req.Params, (*searcher).quickPass)
	if err != nil {
		return search(ctx, req, limit)
	}
	return code, nil
}

// newSearchers returns a searcher for each kind of code that can serve req. A plain code wins from
// about three edits for each substitution, so far from that one kind is only a reserve, and comes last.
func newSearchers(ctx context.Context, req model.Request, thorough bool) (kinds []*searcher) {
	m := &meter{ctx: ctx}
	add := func(mixed, reserve bool) {
		s := &searcher{Request: req, meter: m, reserve: reserve}
		s.Params = walked(req.Params, mixed)
		s.exact = sync.OnceValue(func() *budget { return exactBudget(s.Params) })
		kinds = append(kinds, s)
		if !reserve {
			m.total += s.quickEffort()
			if thorough {
				m.total += s.effort()
			}
		}
	}
	switch k, s := req.MaxEdits, req.MaxSubstitutions; {
	case s == 0:
		add(false, false)
	case k+2*s > model.MaxEdits:
		add(true, false)
	case k < s:
		add(true, false)
		add(false, true)
	default:
		add(false, false)
		add(true, k >= 8*s)
	}
	return kinds
}

// runAll runs a pass of each searcher, and returns the shortest code for p that any has found.
func runAll(kinds []*searcher, p model.Params, pass func(*searcher)) (shortest *Code, err error) {
	err = fmt.Errorf("found no layout that can be certified for %s", budgetName(p))
	for _, s := range kinds {
		if s.reserve && shortest != nil {
			break
		}
		pass(s)
		if s.ctx.Err() != nil {
			return nil, s.ctx.Err()
		}
		if best, ok := s.best(); ok {
			if code, failed := best.code(p); failed != nil {
				err = failed
			} else if shortest == nil || code.Len() < shortest.Len() {
				shortest = code
			}
		}
	}
	if shortest == nil {
		return nil, err
	}
	return shortest, nil
}

// wins reports whether the best of a costs at most 1000/permille of the best of b.
func wins(a, b []candidate, permille int64) bool {
	return len(b) == 0 || len(a) > 0 && int64(a[0].cost)*permille <= int64(b[0].cost)*1000
}

// best returns the candidate to use.
func (s *searcher) best() (candidate, bool) {
	switch {
	case len(s.small)+len(s.large) == 0:
		return candidate{}, false
	case wins(s.large, s.small, largeWinsPermille):
		return s.large[0], true
	}
	return s.small[0], true
}

// effort returns the cells that a thorough pass may visit: enough for some thousands of
// walks, within what a user will wait for.
func (s *searcher) effort() int64 {
	k := int64(s.MaxEdits)
	most := int64(mostEffort)
	if k > manyEdits {
		most = mostEffortIfRough
	} else if s.MessageLen*s.SymbolBits() > longMessageBits {
		most = mostEffortIfLong
	}
	walk := (int64(s.MessageLen) + positionsForAnEdit*k) * int64(exactNodes(s.Params))
	if s.MaxSubstitutions > 0 {
		return min(mostEffortIfMixed, mixedWalksInAPass*walk)
	}
	return min(most, plainWalksInAPass*walk)
}

func (s *searcher) quickEffort() int64 { return s.effort() / quickPassDivisor }

func (s *searcher) quickPass() { s.pass(s.quickEffort(), false) }

func (s *searcher) thoroughPass() { s.pass(s.effort(), true) }

// pass sketches periods, fits rows to them, and refines the best together with those of the pass
// before. A field that is well behind is not refined.
func (s *searcher) pass(effort int64, thorough bool) {
	share := func(own, other []candidate) int64 {
		if len(own) == 0 && len(other) > 0 && s.slow() {
			return effort / 4
		}
		return effort
	}
	// The sparse marks that suit a long message with many edits may take too long to
	// size. Those for a shorter message are denser.
	var small, large []candidate
	for _, part := range []int{1, shorterGuide} {
		guide := s.Request
		guide.MessageLen = model.CeilDiv(s.MessageLen, part)
		sketches := breed(s.meter, guide, breedingStepsPerCell*effort)
		small = s.fit(sketches, guide.Params, 1, share(s.small, s.large), thorough)
		if len(small) == 0 || small[0].columns > 1 && small[0].cost > smallFieldOnlyBits {
			large = s.fit(sketches, guide.Params, 2, share(s.large, s.small), thorough)
		}
		if len(small)+len(large) > 0 {
			break
		}
	}
	small, large = byCost(small, s.small), byCost(large, s.large)
	refine := func(kept *[]candidate, fitted []candidate, steps int64) bool {
		*kept = byCost(s.refine(fitted, steps, thorough), *kept)
		return len(*kept) > 0
	}
	switch {
	case wins(small, large, levelPermille), s.slow() && !wins(large, small, largeWinsPermille):
		if !refine(&s.small, small, effort) {
			refine(&s.large, large, effort)
		}
	case wins(large, small, largeAlonePermille), s.slow():
		if !refine(&s.large, large, effort) {
			refine(&s.small, small, effort)
		}
	default:
		refine(&s.small, small, effort*2/3)
		refine(&s.large, large, effort/3)
	}
}

// byCost joins lists of candidates, and sorts them by rising cost.
func byCost(lists ...[]candidate) []candidate {
	all := slices.Concat(lists...)
	slices.SortStableFunc(all, func(a, b candidate) int { return a.cost - b.cost })
	return all
}
