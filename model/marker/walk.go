package marker

import "slices"

// A walker computes the certificate: the most damage, 1 for an erased row and 2
// for a wrong one, that the channel can cause. docs/internals/marker.md has the argument.
//
// It follows the channel's alignment and the aligner's together, from the end of
// the word to its start. Going forwards, what happens at one received symbol is
// put in this order: the channel's deletions, the aligner's deletions, and then
// both consume the symbol.
type walker struct {
	*budget
	grid
	here, before []cell // at the aligner's position and at the one before
	earlier      []cell // here, one cycle ago
	steps        int64  // cells visited so far
}

func newWalker(b *budget) *walker {
	return &walker{budget: b, here: make([]cell, len(b.nodes)), before: make([]cell, len(b.nodes))}
}

// damage returns the certificate of g. It gives up, and returns more than limit,
// once the result must exceed limit or stop, which may be nil, returns true.
func (w *walker) damage(g grid, limit int, stop func(position int) bool) int {
	w.grid = g
	stay, advance := w.stay, w.advance
	if g.hit > 0 {
		stay, advance = w.stayMixed, w.advanceMixed
	}
	for i := range w.here {
		w.here[i] = deadCell
	}
	w.here[w.start].clean, w.here[w.start].best = 0, 0
	// At the end of the received word the aligner may delete any position, so
	// the path that has consumed nothing is followed apart.
	tail, tailNode := int32(0), int32(w.start)

	bit := g.bitsBefore(len(g.marks))
	spanBefore := func(at int) span {
		if at == 0 {
			return span{}
		}
		end := bit
		bit -= g.rowShare(g.marks[at-1])
		return g.span(bit, end)
	}
	s := spanBefore(len(g.marks))

	// Away from the ends the moves repeat every cycle. Once the scores do too,
	// whole cycles can be skipped.
	margin := w.edits + g.period + 4
	cycle := int(min(g.cycle(), int64(len(g.marks))))
	check := len(g.marks) - g.irregular() - margin
	w.earlier = w.earlier[:0]

	for at := len(g.marks); at > 0; at-- {
		if at == check && at-cycle >= margin {
			if slices.EqualFunc(w.here, w.earlier, cell.equal) {
				at -= (at - margin) / cycle * cycle
				bit = g.bitsBefore(at - 1)
			}
			w.earlier, check = append(w.earlier[:0], w.here...), at-cycle
		}
		w.steps += int64(len(w.nodes))
		stay(at, s)
		next := spanBefore(at - 1)
		advance(at-1, s, next)
		if tailNode >= 0 {
			tailNode = w.nodes[tailNode].alignerDeletes
			if tailNode >= 0 {
				tail = w.deleted(&w.before[tailNode], tail, s, next)
			}
		}
		w.here, w.before, s = w.before, w.here, next
		if w.total() > limit || stop != nil && at%64 == 0 && stop(at) {
			return limit + 1
		}
	}
	stay(0, s)
	for _, i := range w.agreed {
		w.here[i].leaveRow(w.unit)
	}
	return w.total()
}

// total returns the damage of the best path that is in agreement. It never falls, since such
// a path can go on without edits.
func (w *walker) total() int { return int(w.score() / w.unit) }

// score is total before rounding.
func (w *walker) score() int32 {
	best := int32(0)
	for _, i := range w.agreed {
		best = max(best, w.here[i].best)
	}
	return best + w.refund
}

// deleted records in to a deletion by the aligner, and returns the score from
// which it may delete again.
func (w *walker) deleted(to *cell, score int32, s, next span) int32 {
	score -= w.alignerPrice
	erased := w.reach
	if s.leaves {
		score, erased = score+w.unit, erased-1
	}
	entry := w.unit
	switch {
	case erased > 0:
		to.erase(score, erased)
	case s.straddles:
		to.wrong, to.best, entry = max(to.wrong, score), max(to.best, score), 2*w.unit
	default:
		to.clean, to.best, entry = max(to.clean, score), max(to.best, score), 0
	}
	if next.enters {
		score += entry
	}
	return score
}
