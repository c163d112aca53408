package marker

import "slices"

// A walker computes the certificate: the most damage, 1 for an erased row and 2
// for a wrong one, that the channel can cause. docs/marker.md has the argument.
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
		bit -= bitsAt(g.marks[at-1], g.width)
		return g.span(bit, end)
	}
	s := spanBefore(len(g.marks))

	// Away from the ends the moves repeat every cycle. Once the scores do too,
	// whole cycles can be skipped.
	margin := w.edits + g.period + 4
	cycle := int(min(g.cycle(), int64(len(g.marks))))
	check := len(g.marks) - margin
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
		w.stay(at, s)
		next := spanBefore(at - 1)
		w.advance(at-1, s, next)
		if tailNode >= 0 {
			if tailNode = w.nodes[tailNode].alignerDeletes; tailNode >= 0 {
				tail = w.deleted(&w.before[tailNode], tail, s, next)
			}
		}
		w.here, w.before, s = w.before, w.here, next
		if w.total(w.here[w.start].best) > limit || stop != nil && at%64 == 0 && stop(at) {
			return limit + 1
		}
	}
	w.stay(0, s)
	best := int32(0)
	for i, n := range w.nodes {
		if n.drift == 0 {
			w.here[i].leaveRow(w.unit)
			best = max(best, w.here[i].best)
		}
	}
	return w.total(best)
}

func (w *walker) total(score int32) int { return int((score + w.refund) / w.unit) }

// stay makes the moves that keep the aligner at position at. The span before it
// is s.
func (w *walker) stay(at int, s span) {
	mark := byte(endMark)
	if at < len(w.marks) {
		mark = w.marks[at]
	}
	entry := int32(0) // what an erased current row costs on entering s
	if s.enters {
		entry = w.unit
	}
	for i := range w.nodes {
		n, c := &w.nodes[i], &w.here[i]
		source := at - int(n.drift) // the channel's position
		if c.best < reached || source < 0 {
			c.best = never
			continue
		}
		if mark != free && n.bothInsert >= 0 {
			to, score := &w.here[n.bothInsert], c.best-w.channelPrice-w.alignerPrice
			to.erase(score, w.reach)
			to.inserted = max(to.inserted, score+entry)
		}
		if source == 0 {
			continue
		}
		if n.channelDeletes >= 0 {
			w.here[n.channelDeletes].merge(c, w.channelPrice)
		}
		if mark != free && mark != w.marks[source-1] && n.alignerInserts >= 0 {
			to, score := &w.here[n.alignerInserts], c.best-w.alignerPrice
			to.erase(score, w.reach)
			to.sent = max(to.sent, score+entry)
		}
	}
}

// advance makes the moves that take the aligner back over position at, whose
// span is s. The span before it is next.
func (w *walker) advance(at int, s, next span) {
	mark, unit := w.marks[at], w.unit
	here, before := w.here[:len(w.nodes)], w.before[:len(w.nodes)]
	// Both consume a symbol that was sent. This leaves each cell of here as it
	// would be after reading a wrong symbol.
	for i := range w.nodes {
		c, to, drift := &here[i], &before[i], int(w.nodes[i].drift)
		if c.best < reached {
			*to = deadCell
			continue
		}
		if s.enters {
			c.leaveRow(unit)
		}
		if drift == 0 {
			if *to = *c; s.leaves {
				to.leaveRow(unit)
			}
		}
		c.misread(s, unit)
		if drift != 0 {
			if at < drift || clash(mark, w.marks[at-drift]) {
				*to = deadCell
				continue
			}
			*to = *c
		}
		to.sent, to.inserted = to.entering(next, unit), never
	}
	for i := range w.nodes {
		n, c := &w.nodes[i], &here[i]
		if c.best < reached {
			continue
		}
		if n.channelInserts >= 0 {
			to := &before[n.channelInserts]
			to.merge(c, w.channelPrice)
			to.inserted = max(to.inserted, c.entering(next, unit)-w.channelPrice)
		}
		if mark == free || n.alignerDeletes < 0 {
			continue
		}
		to := &before[n.alignerDeletes]
		if c.sent > reached && w.marks[at+1-int(n.drift)] != mark {
			to.sent = max(to.sent, w.deleted(to, c.sent, s, next))
		}
		if c.inserted > reached {
			to.inserted = max(to.inserted, w.deleted(to, c.inserted, s, next))
		}
	}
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

// clash reports whether no symbol fits both marks.
func clash(a, b byte) bool { return a != b && a != free && b != free }
