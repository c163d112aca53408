package marker

import (
	"context"
	"sync/atomic"

	"github.com/insdelgen/insdelgen/internal/base/parallel"
	"github.com/insdelgen/insdelgen/model"
)

// lanes is the number of independent parts of a stage, whatever the cores.
const lanes = 4

// lanesOf returns the lanes of a stage in which each must do much, however little its effort.
func lanesOf(thorough bool) int {
	if thorough {
		return lanes
	}
	return lanes / 2
}

// A meter reports the progress of a whole search.
type meter struct {
	ctx   context.Context
	total int64 // the efforts of its passes
	done  atomic.Int64
}

// advance counts cells, and reports whether the search may go on. With its sketching and
// fitting, a pass does the work of about twice its effort.
func (m *meter) advance(cells int64) bool {
	return model.Step(m.ctx, "searching for a marker code", min(m.done.Add(cells), 2*m.total), 2*m.total) == nil
}

// stage shares steps among jobs, and returns their results by rising cost. A job
// calls more, which reports progress, to ask whether its sizer may go on.
func (s *searcher) stage(jobs int, steps int64, job func(i int, more func(*sizer) bool) []candidate) []candidate {
	return byCost(parallel.Map(jobs, func(i int) []candidate {
		var told int64
		return job(i, func(j *sizer) bool {
			cells := j.steps - told
			told = j.steps
			return s.advance(cells) && j.steps < steps/int64(jobs)
		})
	})...)
}

// newSizer returns an exact sizer, or a priced one. Its walks stop early if the
// search is cancelled or its steps pass the limit.
func (s *searcher) newSizer(priced bool, steps int64) *sizer {
	j := &sizer{Params: s.Params, priced: priced}
	if priced {
		j.walker = newWalker(pricedBudget(s.Params, tariff{}))
	} else {
		j.walker = newWalker(s.exact())
	}
	if s.MaxSubstitutions == 0 && s.MaxEdits >= screenedEdits {
		j.probe = newWalker(exactBudget(model.Params{MaxEdits: min(s.MaxEdits/3, 4)}))
	}
	j.stop = func(int) bool { return j.steps > steps || s.ctx.Err() != nil }
	return j
}
