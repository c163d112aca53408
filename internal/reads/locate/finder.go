package locate

import (
	"cmp"
	"slices"

	"github.com/insdelgen/insdelgen/internal/reads/consensus"
	"github.com/insdelgen/insdelgen/internal/reads/text"
)

const (
	// sweepCuts is about the number of cuts that a sweep tries in a read.
	sweepCuts = 512
	// primerDrift is how far from a primer, besides its errors, a codeword may end.
	primerDrift = 3
)

// A likeness says how much a read that gave no frame resembles a strand.
type likeness int

const (
	tooShort likeness = iota
	tooLong           // for a bare codeword, and no primers are known
	unprimed          // it has neither of the primers
	sized             // it has no primer, but about a codeword's length
	primed            // it has a primer
	enclosed          // it has both, about a codeword apart
)

// A finding is the result of searching one read.
type finding struct {
	hits []Hit // in the order of the read
	refusals
	likeness likeness
	samples  []sample
	unread   []span // between the frames of a read with several, and long enough for another
	skimmed  bool
}

// A site is where the primers, or the ends of the read, put a codeword on a strand.
type site struct {
	strand  int
	span         // by the positions of that strand
	closed  bool // both ends are known
	primers int
	errors  int // in the primers
}

// A finder searches one read at a time.
type finder struct {
	*wordDecoder
	alphabet *text.Alphabet
	beam     *consensus.Beam // nil until it is needed

	strands [][]byte  // the read, and for bases its reverse complement
	known   [2][]byte // the same, with zeros for unknown symbols
	reverse []byte
	sites   []site
	hits    []Hit
}

// find goes from the likeliest words to the least likely, since each that it tries is a
// chance for a wrong frame: the sites, every cut within the budget, and then salvage.
func (f *finder) find(j *job, around *flanks) finding {
	read := j.read
	f.begin(read.Symbols)
	from, to := read.Column()
	column := span{from, to}
	likeness := f.findSites(column, around)

	if !f.trySites(f.decodeWhole) && read.Filled != nil {
		f.tryFilled(read.Filled)
	}
	if likeness == enclosed && len(f.hits) == 0 && f.confined(read) {
		f.sweepSites()
	} else {
		f.sweep()
	}
	if len(f.hits) == 0 {
		f.trySites(f.salvage)
	}
	// Other columns of a table count only if they could hold a word, or a part of this one.
	part := span{0, len(read.Symbols)}
	if j.pieces == nil && column.len() >= f.length-f.reach && read.KnownOutside() < f.length-f.reach {
		part = column
	}
	several := part.len() >= 2*(f.length-f.reach) && (len(f.hits) > 0 || part.len() >= 2*f.length)
	switch {
	case j.pieces != nil:
		f.salvageGaps(column, j.breaks())
	case several, len(f.hits) == 0 && (len(f.sites) == 0 || !f.sites[0].closed):
		f.salvageGaps(part, nil)
	}

	for i := range f.hits {
		f.hits[i].Primed = around.given && likeness == enclosed
	}
	f.doubted = f.doubted && len(f.gaps(0, f.length-f.reach)) > 0 // else nothing is left to find
	result := finding{hits: f.hits, refusals: f.refusals, likeness: likeness}
	if several && len(f.hits) > 0 && !read.Loose && j.pieces == nil {
		result.unread = f.gaps(0, f.length-f.reach)
	}
	if !around.final {
		result.samples = f.samples(column)
	}
	return result
}

// begin takes up a read.
func (f *finder) begin(read []byte) {
	f.hits, f.refusals = nil, refusals{}
	f.strands = append(f.strands[:0], read)
	if f.alphabet.Bases() {
		f.reverse = f.alphabet.AppendOtherStrand(f.reverse[:0], read)
		f.strands = append(f.strands, f.reverse)
	}
}

// on turns the positions of a strand into those of the read, and back.
func (f *finder) on(strand int, s span) span {
	if n := len(f.strands[0]); strand == 1 {
		return span{n - s.to, n - s.from}
	}
	return s
}

// keep records the frame that was just taken.
func (f *finder) keep(strand int, at span) {
	f.taken.strand, f.taken.span = strand, f.on(strand, at)
	i, _ := slices.BinarySearchFunc(f.hits, f.taken.from, func(h Hit, from int) int { return cmp.Compare(h.from, from) })
	f.hits = slices.Insert(f.hits, i, f.taken)
}

// findSites lists the sites of a column, the best first.
func (f *finder) findSites(column span, around *flanks) likeness {
	f.sites = f.sites[:0]
	room := column.len() - f.length + f.reach // for a primer
	if room < 0 {
		return tooShort
	}
	for strand := range f.strands {
		whole := f.on(strand, column)
		if f.near(whole.len(), f.reach) {
			f.sites = append(f.sites, site{strand: strand, span: whole, closed: true})
		}
		if s, ok := f.primedSite(strand, whole, room, around); ok {
			f.sites = append(f.sites, s)
		}
	}
	slices.SortStableFunc(f.sites, func(a, b site) int { return cmp.Or(b.primers-a.primers, a.errors-b.errors) })
	switch {
	case len(f.sites) > 0 && f.sites[0].closed && f.sites[0].primers == 2:
		// The primers may resemble each other's complements, but one strand fits them better.
		best := f.sites[0]
		f.sites = slices.DeleteFunc(f.sites, func(s site) bool { return s.primers < 2 || s.errors > best.errors+1 })
		return enclosed
	case len(f.sites) > 0 && f.sites[0].primers > 0:
		return primed
	case len(f.sites) > 0:
		return sized
	case around.left != nil || around.right != nil:
		return unprimed
	}
	return tooLong
}

// primedSite returns where the primers put a codeword in a piece of a strand, if one of them
// ends within room of its end of the piece.
func (f *finder) primedSite(strand int, whole span, room int, around *flanks) (site, bool) {
	word := f.strands[strand][whole.from:whole.to]
	before, leftErrors, left := around.left.find(word, room, false)
	after, rightErrors, right := around.right.find(word, room, true)
	s := site{strand, span{whole.from + before, whole.to - after}, false, 2, leftErrors + rightErrors}
	switch {
	case left && right:
	case left:
		s.to, s.primers, s.errors = whole.to, 1, leftErrors
	case right:
		s.from, s.primers, s.errors = whole.from, 1, rightErrors
	default:
		return site{}, false
	}
	s.closed = f.near(s.len(), f.reach) && (s.primers == 2 || around.left == nil || around.right == nil)
	if !s.closed && left {
		s.to = min(s.from+f.length, whole.to)
	} else if !s.closed {
		s.from = max(s.to-f.length, whole.from)
	}
	return s, true
}

// trySites keeps the first frame that try takes at a site.
func (f *finder) trySites(try func(word []byte) bool) bool {
	for _, s := range f.sites {
		if try(f.strands[s.strand][s.from:s.to]) {
			f.keep(s.strand, s.span)
			return true
		}
	}
	return false
}

// tryFilled tries the other reading of a line with gaps.
func (f *finder) tryFilled(word []byte) {
	if f.decodeWhole(word) || f.alphabet.Bases() && f.decodeWhole(f.alphabet.AppendOtherStrand(nil, word)) {
		f.keep(0, span{0, len(f.strands[0])})
	}
}

// confined reports whether the primers leave no room for a word within the budget beside them.
func (f *finder) confined(read text.Read) bool {
	s := f.sites[0]
	from, to := read.Column()
	column := f.on(s.strand, span{from, to})
	return max(s.from-column.from, column.to-s.to)+read.KnownOutside() < f.length-f.slack
}

// samples returns the flanks of the codewords whose ends are certain.
func (f *finder) samples(column span) (samples []sample) {
	for _, hit := range f.hits {
		word, at, whole := f.strands[hit.strand], f.on(hit.strand, hit.span), f.on(hit.strand, column)
		if !hit.Salvaged && at.from >= whole.from && at.to <= whole.to {
			samples = append(samples, sample{
				reversed(word[max(whole.from, at.from-learnedPrimer):at.from]),
				slices.Clone(word[at.to:min(whole.to, at.to+learnedPrimer)]),
			})
		}
	}
	return samples
}
