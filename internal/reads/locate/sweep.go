package locate

import (
	"slices"

	"github.com/insdelgen/insdelgen/runtime/rt"
)

// A sweep tries cuts: pieces of a read that might be a damaged codeword. From each start
// it tries the full length N, and N ± K, N ± (K − 2) and so on, where K is the slack. A
// piece of any other length has an edit to spare, so the cut that is one shorter decodes
// too. Hence a sweep finds every word within the budget, unless the judge first takes a
// wrong frame that overlaps it.

// gaps returns the pieces of the read that hold no frame yet, and at least least symbols.
// They reach into the frames beside them by margin.
func (f *finder) gaps(margin, least int) (gaps []span) {
	from, n := 0, len(f.strands[0])
	for i := 0; i <= len(f.hits); i++ {
		gap := span{from, n}
		if i < len(f.hits) {
			gap.to, from = min(f.hits[i].from+margin, n), max(from, f.hits[i].to-margin)
		}
		if gap.len() >= least {
			gaps = append(gaps, gap)
		}
	}
	return gaps
}

// margin returns how many symbols of its neighbour a frame's cut may have taken in.
func (s sizes) margin() int { return min(2*s.slack, (s.length-s.slack-1)/2) }

// sweep tries every cut outside the frames that were found. Cuts of the full length come
// first on both strands: few of them decode by chance, whatever the code.
func (f *finder) sweep() {
	for _, full := range []bool{true, false} {
		for strand := range f.strands {
			for _, gap := range f.gaps(f.margin(), f.length-f.slack) {
				gap = f.on(strand, gap)
				f.sweepPiece(strand, gap, gap.to, full)
			}
		}
	}
}

// sweepSites tries the cuts near the sites, whose primers may be misplaced by their errors.
func (f *finder) sweepSites() {
	for _, full := range []bool{true, false} {
		for _, s := range f.sites {
			// A length that is off may mean that a primer has matched a part of the codeword.
			off := max(s.len()-f.length-f.slack, f.length-f.slack-s.len(), 0)
			if drift := primerDrift + s.errors + off; len(f.hits) == 0 {
				piece := span{max(s.from-drift, 0), min(s.to+drift, len(f.strands[0]))}
				f.sweepPiece(s.strand, piece, piece.to, full)
			}
		}
	}
}

// sweepPiece tries the cuts of a piece of a strand that start by last: those of the full
// length, or the others.
func (f *finder) sweepPiece(strand int, piece span, last int, full bool) {
	word := append(f.known[strand][:0], f.strands[strand][piece.from:piece.to]...)
	f.known[strand] = word
	rt.Sanitize(f.code.Request.Alphabet, word)
	shortest, longest := f.length-f.slack, f.length+f.slack
	if full {
		shortest, longest = f.length, f.length
	}
	for start := 0; start <= min(last-piece.from, len(word)-shortest); start++ {
		for end := start + shortest; end <= min(start+longest, len(word)); end += 2 {
			if (full || end-start != f.length) && f.decode(word[start:end], sweepCuts) {
				cut := f.tighten(word, span{start, end})
				f.keep(strand, span{piece.from + cut.from, piece.from + cut.to})
				start = max(start, cut.to-f.margin()-1)
				break
			}
		}
	}
}

// salvageGaps salvages what is left of a part of the read, where no primers say where a
// word lies. Known ends help most, so words between line breaks come first, and last the
// gaps that the other words have narrowed to one.
func (f *finder) salvageGaps(part span, breaks []int) {
	gaps := func() (gaps []span) {
		for _, gap := range f.gaps(0, f.length-f.reach) {
			gap = (span{max(gap.from, part.from), min(gap.to, part.to)})
			if gap.len() >= f.length-f.reach {
				gaps = append(gaps, gap)
			}
		}
		return gaps
	}
	tried := map[span]bool{}
	whole := func(s span) bool {
		if tried[s] || !f.near(s.len(), f.reach) {
			return false
		}
		tried[s] = true
		for strand, symbols := range f.strands {
			at := f.on(strand, s)
			if word := symbols[at.from:at.to]; f.decodeWhole(word) || f.salvage(word) {
				f.keep(strand, at)
				return true
			}
		}
		return false
	}

	for _, gap := range gaps() {
		from, _ := slices.BinarySearch(breaks, gap.from+1)
		to, _ := slices.BinarySearch(breaks, gap.to)
		ends := slices.Concat([]int{gap.from}, breaks[from:to], []int{gap.to})
		for i := 0; i < len(ends)-1; i++ {
			// The end that gives the length nearest to a codeword's.
			j, _ := slices.BinarySearch(ends, ends[i]+f.length)
			if j == len(ends) || j-1 > i && ends[j]+ends[j-1] > 2*(ends[i]+f.length) {
				j--
			}
			if whole(span{ends[i], ends[j]}) {
				i = j - 1
			}
		}
	}
	for strand := range f.strands {
		for _, gap := range gaps() {
			if gap.len() > f.length {
				f.salvagePiece(strand, f.on(strand, gap))
			}
		}
	}
	for _, gap := range gaps() {
		whole(gap)
	}
}

// salvagePiece lets the salvager place words by their marks. Merged words follow each
// other closely, so it looks first where the one before has ended.
func (f *finder) salvagePiece(strand int, piece span) {
	word, likely := f.strands[strand][:piece.to], piece.from
	if len(f.sites) > 0 && f.sites[0].strand == strand && f.sites[0].from >= piece.from {
		likely = f.sites[0].from
	}
	for first, final := piece.from, piece.to-f.length+f.reach; first <= final; {
		last := min(likely+f.length/2, final)
		start, end, edits, ok := f.salvager.SalvageFrame(f.frame, word, first, min(likely, last), last, true, f.acceptSalvaged)
		first, likely = last+1, likely+f.length
		if ok {
			f.taken.Edits, end = edits, min(end, piece.to)
			f.keep(strand, span{start, end})
			first, likely = max(end, start+1), max(end, start+1)
		}
	}
}
