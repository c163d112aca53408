package locate

import (
	"iter"
	"slices"

	"github.com/insdelgen/insdelgen/internal/reads/consensus"
	"github.com/insdelgen/insdelgen/model"
)

// This file gives the reads that failed alone a second chance, together.

const (
	// So many bases of each primer stay with a read, so that a sloppy cut is no error in the codeword.
	anchorLen = 4
	// A shorter codeword has too few pieces to cluster by, and the search for a longer one is too slow.
	minAgreedLen, maxAgreedLen = 40, 2000
	// The reads of known strands are dropped once the failed ones take so much, and whenever that has doubled.
	firstPruning = 8 << 20
	// Failed reads past this many bytes, which is about ten million, are not kept.
	maxFailedBytes = 512 << 20
	// Of a group without a consensus, so many reads have their near codewords listed. That takes the square of the length.
	mostReadsListed, maxListedLen = 2, 400
)

// beamWidths are those of the passes. One of the passes also lists the codewords near single reads.
var beamWidths = []int{4, 32, 256}

const listingPass = 1

// Known gives the number of the frames that were found, and their messages.
type Known func() (count int, messages iter.Seq[[]byte])

// agrees reports whether a consensus can be formed of this code's reads.
func (s *Search) agrees() bool {
	return s.link.Code.Request.Alphabet == 4 && minAgreedLen <= s.length && s.length <= maxAgreedLen
}

// keepFailed keeps a piece of a read that gave no frame, if it may be one strand.
func (s *Search) keepFailed(read []byte) {
	if s.agrees() && len(read) >= s.length-s.reach && len(read) < 2*s.length+4*maxPrimer && s.failed.Bytes() < maxFailedBytes {
		s.failed.Add(read)
	}
}

// pruneFailed keeps the memory in step with the strands that are missing, and not with the reads.
func (s *Search) pruneFailed() {
	if s.failed.Bytes() >= max(firstPruning, 2*s.pruned) && s.flanks.final {
		s.eachUnexplained(func(read, _ []byte) { s.failed.Add(read) })
		s.pruned = s.failed.Bytes()
	}
}

// eachUnexplained empties the store of failed reads. It passes on those that are of no known strand, each with its
// codeword and anchors. A bare read could be of either strand, so then the caller must try both.
func (s *Search) eachUnexplained(pass func(read, cut []byte)) {
	count, messages := s.known()
	index, codec, word := consensus.NewIndex(count, s.length), s.link.NewCodec(), make([]byte, s.length)
	for message := range messages {
		codec.EncodeFrame(word, message)
		index.Add(word)
	}
	for batch := range s.failed.Drain() {
		for i, cut := range withFinders(s, len(batch), func(f *finder, i int) []byte {
			return f.cutUnexplained(batch[i], &s.flanks, index)
		}) {
			if cut != nil {
				pass(batch[i], cut)
			}
		}
	}
}

// cutUnexplained returns the codeword of a read between its anchors. It returns nil if the read has no such
// place, or is of a known strand.
func (f *finder) cutUnexplained(read []byte, around *flanks, index *consensus.Index) []byte {
	f.begin(read)
	f.findSites(span{0, len(read)}, around)
	sites := slices.DeleteFunc(f.sites, func(s site) bool { return !s.closed })
	if len(sites) == 0 || slices.ContainsFunc(sites, func(s site) bool { return index.Knows(f.strands[s.strand][s.from:s.to]) }) {
		return nil
	}
	site, strand := sites[0], f.strands[sites[0].strand]
	before, after := around.anchors()
	if site.primers > 0 && site.from >= len(before) && site.to+len(after) <= len(strand) {
		return slices.Clone(strand[site.from-len(before) : site.to+len(after)])
	}
	return slices.Concat(before, strand[site.from:site.to], after)
}

// anchors returns the ends of the primers that stand beside a codeword.
func (f *flanks) anchors() (before, after []byte) {
	if f.left != nil {
		before = reversed(f.left.outwards[:anchorLen])
	}
	if f.right != nil {
		after = f.right.outwards[:anchorLen]
	}
	return before, after
}

// shape returns what all strands have in common: the anchors, and any marks.
func (s *Search) shape() *consensus.Shape {
	word := slices.Repeat([]byte{consensus.AnyBase}, s.length)
	if marked, ok := s.link.Code.Scheme.(interface{ Marks() model.Pattern }); ok {
		marks := marked.Marks()
		for i := range marks.Len {
			if marks.Fixed[i/8]>>(i%8)&1 != 0 {
				word[s.link.Code.Prefix()+i] = 0b0101 << (marks.Value[i/8] >> (i % 8) & 1)
			}
		}
	}
	only := func(bases []byte) (allowed []byte) {
		for _, base := range bases {
			allowed = append(allowed, 1<<base)
		}
		return allowed
	}
	before, after := s.flanks.anchors()
	return consensus.NewShape(slices.Concat(only(before), word, only(after)), s.reach)
}

// Agree searches for frames among the reads that gave none, by the consensus of those that are alike. It is for after
// Finish. It yields after each of its passes, which take ever longer, so that the caller can stop once it has enough.
func (s *Search) Agree() iter.Seq[int] {
	return func(yield func(pass int) bool) {
		groups := s.groups()
		for pass := 0; pass < len(beamWidths) && len(groups) > 0; pass++ {
			for some := range slices.Chunk(groups, maxRoundReads) {
				var jobs []*job
				for _, g := range some {
					g.pass = pass
					jobs, s.order = append(jobs, &job{group: g, order: s.order}), s.order+1
				}
				s.search(jobs)
				for _, j := range jobs {
					s.settle(j)
				}
				s.pruneDoubts()
			}
			s.recordDoubts()
			groups = slices.DeleteFunc(groups, func(g *group) bool { return g.found })
			if !yield(pass) {
				return
			}
		}
	}
}

// groups clusters the failed reads of the strands that are missing.
func (s *Search) groups() (groups []*group) {
	if s.failed.Bytes() == 0 {
		return nil
	}
	var cuts [][]byte
	bare := s.flanks.left == nil && s.flanks.right == nil && s.alphabet.Bases()
	s.eachUnexplained(func(_, cut []byte) {
		cuts = append(cuts, cut)
		if bare {
			cuts = append(cuts, s.alphabet.AppendOtherStrand(nil, cut))
		}
	})
	shape := s.shape()
	for _, reads := range consensus.Cluster(cuts, anchorLen) {
		groups = append(groups, &group{reads: reads, shape: shape})
	}
	return groups
}
