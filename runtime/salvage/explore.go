package salvage

import "math/bits"

// A prior gives the cost of each kind of error in bits: its probability is 2^−cost.
type prior struct {
	deleted, inserted, changed uint
	opened                     uint // a hole; zero if there are none
}

// A hypothesis is a view of what befell a word.
type hypothesis struct {
	prior
	start, end span
	lanes      int // a multiple of group
	startCost  int // log₂ of how unlikely its start is
	fit        int // log₂ of the weight of all its alignments, by the marks alone
	evidence   int // log₂ of how much likelier they make the input than noise does
}

// A span is the places from first to last.
type span struct{ first, last int }

func (s span) middle() int { return (s.first + s.last + 1) / 2 }

// A shortlist holds the hypotheses with the most evidence, the best first.
type shortlist [3]hypothesis

func newShortlist(h hypothesis) shortlist {
	h.evidence = leastEvidence
	return shortlist{h, h, h}
}

func (l *shortlist) add(h hypothesis) {
	for k := range l {
		if h.evidence > l[k].evidence {
			h, l[k] = l[k], h
		}
	}
}

// close reports whether some evidence speaks for a word, and is not so far behind the best.
func (l *shortlist) close(evidence, behind int) bool {
	return evidence > max(leastEvidence, l[0].evidence-behind)
}

// guess returns a prior whose costs differ by so much from that of an error which comes once
// more often than the code is made for.
func (d *decoder) guess(deleted, inserted, changed int) prior {
	usual := bits.Len(uint(3*d.Len/(2*d.Edits+2))) - 1
	cost := func(more int) uint { return uint(min(max(usual+more, leastCost), mostCost)) }
	return prior{deleted: cost(deleted), inserted: cost(inserted), changed: cost(changed)}
}

// The priors that a search tries. Links drop more symbols than they insert.
func (d *decoder) mixedErrors() prior   { return d.guess(0, 1, 0) }
func (d *decoder) mostlyDrops() prior   { return d.guess(-1, 4, 3) }
func (d *decoder) mostlyChanges() prior { return d.guess(2, 3, -2) }
func (d *decoder) besideAHole() prior   { return d.guess(3, 4, 2) }

// explore tries the median alignment of every hypothesis, and then other alignments of the
// best. It returns the best.
func (d *decoder) explore(q Query, starts span, likely int, accept func() bool) hypothesis {
	h := hypothesis{prior: d.mixedErrors(), lanes: group, start: d.around(likely, starts), end: span{len(q.Input), len(q.Input)}}
	if q.Open {
		h.end = span{0, anyEnd}
	}
	list := newShortlist(h)

	d.patience = likelyPatience
	if d.consider(h, &list, accept) {
		return list[0]
	}
	farGone := d.farGone
	if d.Scattered && !q.Quick && list[0].evidence > leastEvidence && d.tryOneSided(h, &list, accept) {
		return list[0]
	}

	d.patience, h.startCost = unlikelyPatience, bits.Len(uint(starts.last-starts.first))
	if d.seek(h, starts, likely, &list, accept) || q.Quick {
		return list[0]
	}

	d.patience, h.start, h.startCost = likelyPatience, list[0].start, list[0].startCost
	if d.tryHoles(min(max(likely, h.start.first), h.start.last), q.Open, accept) {
		return list[0]
	}
	hopeless := farGone && list[0].startCost == 0 && !d.holesExplain(h, list[0].evidence)
	if !hopeless && !d.tryOtherPriors(h, &list, accept) {
		d.drawAlignments(&list, accept)
	}
	return list[0]
}

// tryOneSided considers errors that nearly all shift the word one way, with steps of their own. With a short period, a
// cluster of such errors looks like fewer of the other kind, and that puts all the rest of the word a period off.
func (d *decoder) tryOneSided(h hypothesis, list *shortlist, accept func() bool) (over bool) {
	left := d.steps
	defer func() { d.steps = left }()
	for _, h.prior = range [3]prior{d.guess(-1, 7, 3), d.guess(7, -1, 3), d.mostlyChanges()} {
		d.steps = d.Effort() / 2
		if d.consider(h, list, accept) {
			return true
		}
	}
	return false
}

// holesExplain reports whether holes give far more evidence than there is without them.
func (d *decoder) holesExplain(h hypothesis, without int) bool {
	return d.weigh(d.withHoles(h)) && d.likelyEnds()[0].evidence >= without+drawnBehind
}

// tryOtherPriors considers holes, and unless those explain the word better, errors that are mostly
// of one kind. It reports whether the search is over.
func (d *decoder) tryOtherPriors(h hypothesis, list *shortlist, accept func() bool) (over bool) {
	withoutHoles := list[0].evidence
	if d.consider(d.withHoles(h), list, accept) {
		return true
	}
	for _, p := range [2]prior{d.mostlyDrops(), d.mostlyChanges()} {
		h.prior = p
		if list.close(withoutHoles, holesAhead) && d.consider(h, list, accept) {
			return true
		}
	}
	return false
}

// drawAlignments spends the steps that are left on the best hypotheses, half of them on each in turn.
func (d *decoder) drawAlignments(list *shortlist, accept func() bool) {
	for k := 0; k < len(list) && list.close(list[k].evidence, drawnBehind) && d.steps > 0; k++ {
		var reserve int64
		if k+1 < len(list) && list.close(list[k+1].evidence, drawnBehind) {
			reserve = d.steps / 2
		}
		if d.weigh(list[k]) && d.attempt(reserve, accept) {
			return
		}
	}
}

// withHoles returns a hypothesis that expects a hole in a word.
func (d *decoder) withHoles(h hypothesis) hypothesis {
	h.prior, h.lanes = d.besideAHole(), d.lanesFor(h.start.last+d.Len-h.end.first)
	h.opened = uint(min(bits.Len(uint(d.Len)), mostCost) - 1)
	// A hole goes on with probability 7/8. It skips marks that other ways match, and would fall
	// out of the cells' range meanwhile, so it is lent 2^density a position.
	density := uint64(256 * d.marks / d.Len)
	d.lasting = (1<<16 + 168*density + 88*density*density>>8) * 224
	return h
}

// consider weighs a hypothesis, and tries its median alignment for each likely end. It reports
// whether the search is over.
func (d *decoder) consider(h hypothesis, list *shortlist, accept func() bool) (over bool) {
	if d.steps <= 0 || !d.weigh(h) {
		return false
	}
	for k, h := range d.likelyEnds() {
		if !list.close(h.evidence, triedBehind) || d.steps <= 0 {
			break
		}
		if h.opened != 0 {
			h.lanes = d.lanesFor(h.start.last + d.Len - h.end.last)
		}
		list.add(h)
		if k == 0 && h.lanes == d.lanes {
			d.hypothesis, d.knownFit = h, h.fit // the lattice is the same
		} else if !d.weigh(h) {
			continue
		}
		over = d.attempt(d.steps, accept)
		if over || h.startCost > 0 && h.opened == 0 {
			return over // an unlikely start gets one end
		}
	}
	return false
}

// likelyEnds splits a hypothesis with an open end by the peaks of the last row. Ends a period
// apart fit the marks almost equally, and their alignments have nothing in common.
func (d *decoder) likelyEnds() shortlist {
	ends := newShortlist(d.hypothesis)
	if d.end.first == d.end.last {
		ends.add(d.hypothesis)
		return ends
	}
	first, lanes, radius := int(int32(d.last[0])), d.last[2:2+d.lanes], min((d.Period-1)/2, mostEndRadius)
	for lane, own := range lanes {
		peak := own != 0
		for k := max(lane-radius, 0); k <= min(lane+radius, len(lanes)-1); k++ {
			peak = peak && (lanes[k] < own || lanes[k] == own && k >= lane)
		}
		if peak {
			d.end = span{first + lane - radius, first + lane + radius}
			d.record(d.fitOf(d.end))
			ends.add(d.hypothesis)
		}
	}
	return ends
}

// weigh takes up a hypothesis, and fills the lattice from the marks alone. It reports whether
// a word could be there.
func (d *decoder) weigh(h hypothesis) bool {
	d.forget()
	d.hypothesis = h
	d.record(d.forward(impossible))
	return d.evidence > leastEvidence
}

// record notes the fit of the hypothesis. Its evidence also pays for the errors that did not
// happen, as log₂(1 − p) is about −1.5·p, and pays back what holes were lent.
func (d *decoder) record(fit int) {
	d.fit, d.knownFit = fit, fit
	d.evidence = fit + d.marks - d.startCost - 3*(d.Len>>d.deleted+d.Len>>d.inserted+d.marks>>(d.changed+1))/2
	if d.opened != 0 {
		d.evidence -= d.marksIn(max(d.start.last+d.Len-d.end.middle(), 0))
	}
}
