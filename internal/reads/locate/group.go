package locate

import (
	"github.com/insdelgen/insdelgen/internal/reads/consensus"
	"github.com/insdelgen/insdelgen/model"
)

// A group is reads that seem to be of one strand.
type group struct {
	reads [][]byte
	shape *consensus.Shape
	pass  int
	found bool
}

// findAgreed searches for the frame of a group.
func (f *finder) findAgreed(g *group, around *flanks) finding {
	f.refusals = refusals{}
	before, after := around.anchors()
	found := len(g.reads) > 1 && f.tryBeam(g, len(before))
	for _, read := range g.reads[:min(len(g.reads), mostReadsListed)] {
		found = found || g.pass == listingPass && f.listNear(read[len(before):len(read)-len(after)])
	}
	g.found = found
	if !found {
		return finding{refusals: f.refusals}
	}
	f.taken.Agreed, f.taken.Edits, f.doubted = true, 0, false
	return finding{hits: []Hit{f.taken}, refusals: f.refusals}
}

// listNear tries every codeword that is two errors from a word, for a code that can only mend. They are some hundreds,
// which is too many to try for every read, but the few strands that have one or two reads gain much.
func (t *wordDecoder) listNear(word []byte) bool {
	mender, ok := t.code.Scheme.(model.Mender)
	if !ok || !t.near(len(word), 2) || t.length > maxListedLen {
		return false
	}
	among, near := 4*t.length, make([]byte, 0, len(word)+1)
	for at := range len(word) + 1 {
		// One error is undone here, and the other by the code.
		for base := range byte(4) {
			switch {
			case len(word) == t.length-2:
				near = append(append(append(near[:0], word[:at]...), base), word[at:]...)
			case at == len(word):
				continue
			case base == word[at] && (len(word) == t.length || len(word) == t.length+2):
				near = append(append(near[:0], word[:at]...), word[at+1:]...)
			case base != word[at] && t.near(len(word), 1):
				near = append(near[:0], word...)
				near[at] = base
			default:
				continue
			}
			if len(near) == t.length && t.mend(mender, near) || len(near) != t.length && t.decode(near, among) {
				return true
			}
		}
	}
	return false
}

// tryBeam tries the likeliest strands of a group. So many bases stand before their codeword.
func (f *finder) tryBeam(g *group, before int) bool {
	if f.beam == nil {
		f.beam = consensus.NewBeam(g.shape)
	}
	for rank, strand := range f.beam.Search(g.reads, beamWidths[g.pass]) {
		word := strand[before:][:f.length]
		if f.decode(word, rank+1) || rank == 0 && f.salvageWhole(word) {
			return true
		}
	}
	return false
}
