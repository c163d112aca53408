package salvage

// Inside a word the marks fit at every start a period apart, and only decoding tells the true
// one. But the true one is mostly where the marks begin to fit.
const (
	headMarks = 12 // fit after such a start
	backMarks = 8  // and not so many before it, on the same period
	nearby    = 96 // starts so near the likeliest are tried anyway
)

// seek considers the hypothesis at the other starts than its own, the likeliest first. It
// reports whether the search is over.
func (d *decoder) seek(h hypothesis, starts span, likely int, list *shortlist, accept func() bool) (over bool) {
	width, farthest := d.startWidth(), max(likely-starts.first, starts.last-likely)
	// The other starts have steps of their own, as the likeliest may need all of those it has.
	left := d.steps
	d.steps = d.Effort()
	defer func() { d.found.Steps, d.steps = d.Effort()-d.steps, left }()
	for _, edges := range [2]bool{true, false} {
		for away := width; away < farthest+width && d.steps > 0; away += width {
			for _, h.start = range [2]span{d.around(likely-away, starts), d.around(likely+away, starts)} {
				if h.start.first <= h.start.last && (away <= 2*width || d.hasEdge(h.start)) == edges &&
					d.consider(h, list, accept) {
					return true
				}
			}
		}
		farthest = min(farthest, nearby)
	}
	return false
}

// startWidth returns how many starts share a hypothesis. Those a period apart cannot, as they
// have no alignment in common.
func (d *decoder) startWidth() int { return min(d.Period, mostStartWidth) }

// around returns the starts that share a hypothesis with the given one.
func (d *decoder) around(at int, starts span) span {
	first := at - d.startWidth()/2
	return span{max(first, starts.first), min(first+d.startWidth()-1, starts.last)}
}

// hasEdge reports whether the marks begin to fit at one of the starts.
func (d *decoder) hasEdge(starts span) bool {
	for start := starts.first; start <= starts.last; start++ {
		if d.marksFit(start, 0, 1, headMarks) && !d.marksFit(start-d.Again, d.Again-1, -1, backMarks) {
			return true
		}
	}
	return false
}

// marksFit reports whether so many marks, from a position on in a direction, fit the symbols
// that lie at the given offset.
func (d *decoder) marksFit(offset, at, direction, count int) bool {
	for ; count > 0 && at >= 0 && at < d.Len; at += direction {
		d.steps--
		if fixed, value := d.mark(at); fixed != 0 {
			if d.symbol(offset+at)&(unknown|1) != value {
				return false
			}
			count--
		}
	}
	return count == 0
}
