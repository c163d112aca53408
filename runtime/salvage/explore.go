package salvage

import "math/bits"

// Evidence is counted in bits.
const (
	leastEvidence = -12 // at or below it, the input is taken for noise
	triedBehind   = 24  // a hypothesis so far behind the best is not tried
	drawnBehind   = 12  // and one so far behind gets only its median alignment
)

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
	cost := func(more int) uint { return uint(min(max(usual+more, 3), 15)) }
	return prior{deleted: cost(deleted), inserted: cost(inserted), changed: cost(changed)}
}

// explore tries the median alignment of every hypothesis, and then other alignments of the
// best. It returns the best.
func (d *decoder) explore(q Query, starts span, likely int, accept func() bool) hypothesis {
	h := hypothesis{prior: d.guess(0, 1, 0), lanes: group, end: span{len(q.Input), len(q.Input)}}
	if q.Open {
		h.end = span{0, 1 << 29}
	}
	h.start = d.around(likely, starts)
	list := newShortlist(h)
	d.patience = 6
	over := d.consider(h, &list, accept)
	farGone := d.farGone
	d.patience = 3
	h.startCost = bits.Len(uint(starts.last - starts.first))
	over = over || d.seek(h, starts, likely, &list, accept)
	if over || q.Quick {
		return list[0]
	}

	h.start, h.startCost, d.patience = list[0].start, list[0].startCost, 6
	over = d.tryHoles(min(max(likely, h.start.first), h.start.last), q.Open, accept)
	withoutHoles := list[0].evidence
	if farGone && list[0].startCost == 0 {
		// Only holes that explain it far better can save the word.
		if over || !d.weigh(d.withHoles(h)) || d.likelyEnds()[0].evidence < withoutHoles+drawnBehind {
			return list[0]
		}
	}
	over = over || d.consider(d.withHoles(h), &list, accept)
	// Unless holes explain the word better, its errors may be mostly of one kind.
	for _, h.prior = range [2]prior{d.guess(-1, 4, 3), d.guess(2, 3, -2)} {
		over = over || list.close(withoutHoles, 4) && d.consider(h, &list, accept)
	}

	for k := 0; !over && k < len(list) && list.close(list[k].evidence, drawnBehind) && d.steps > 0; k++ {
		var reserve int64
		if k+1 < len(list) && list.close(list[k+1].evidence, drawnBehind) {
			reserve = d.steps / 2
		}
		over = d.weigh(list[k]) && d.attempt(reserve, accept)
	}
	return list[0]
}

// withHoles returns a hypothesis that expects a hole in a word.
func (d *decoder) withHoles(h hypothesis) hypothesis {
	h.prior, h.lanes = d.guess(3, 4, 2), d.lanesFor(h.start.last+d.Len-h.end.first)
	h.opened = uint(min(bits.Len(uint(d.Len)), 15) - 1)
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
		if list.add(h); k == 0 && h.lanes == d.lanes {
			d.hypothesis, d.knownFit = h, h.fit // the lattice is the same
		} else if !d.weigh(h) {
			continue
		}
		if over = d.attempt(d.steps, accept); over || h.startCost > 0 && h.opened == 0 {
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
	first, lanes, radius := int(int32(d.last[0])), d.last[2:2+d.lanes], min((d.Period-1)/2, 3)
	for lane, own := range lanes {
		peak := own != 0
		for k := max(lane-radius, 0); k <= min(lane+radius, len(lanes)-1); k++ {
			peak = peak && (lanes[k] < own || lanes[k] == own && k >= lane)
		}
		if peak {
			d.end = span{first + lane - radius, first + lane + radius}
			d.judge(d.fitOf(d.end))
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
	d.judge(d.forward(impossible))
	return d.evidence > leastEvidence
}

// judge records the fit of the hypothesis. Its evidence also pays for the errors that did not
// happen, as log₂(1 − p) is about −1.5·p, and pays back what holes were lent.
func (d *decoder) judge(fit int) {
	d.fit, d.knownFit = fit, fit
	d.evidence = fit + d.marks - d.startCost - 3*(d.Len>>d.deleted+d.Len>>d.inserted+d.marks>>(d.changed+1))/2
	if d.opened != 0 {
		d.evidence -= d.marksIn(max(d.start.last+d.Len-d.end.middle(), 0))
	}
}
