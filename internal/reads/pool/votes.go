package pool

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/insdelgen/insdelgen/internal/reads/locate"
	"github.com/insdelgen/insdelgen/internal/reads/text"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

// maxVersions limits what is kept of a frame on which the reads disagree.
const maxVersions = 8

// Votes count the reads that gave a frame.
// A consensus counts as one.
type votes struct{ decoded, salvaged, agreed, primed int64 }

func (v votes) reads() int64 { return v.decoded + v.salvaged + v.agreed }

// single returns the votes of single reads.
func (v votes) single() int64 { return v.decoded + v.salvaged }

func (v *votes) add(other votes) {
	v.decoded, v.salvaged, v.primed = v.decoded+other.decoded, v.salvaged+other.salvaged, v.primed+other.primed
	v.agreed += other.agreed
}

func voteOf(hit locate.Hit) (v votes) {
	switch {
	case hit.Agreed:
		v.agreed = 1
	case hit.Salvaged:
		v.salvaged = 1
	default:
		v.decoded = 1
	}
	if hit.Primed {
		v.primed = 1
	}
	return v
}

// A version is a frame as some reads have it.
type version struct {
	body []byte
	kind stream.Kind
	draw byte // the last byte of its frame
	votes
	edits, odds int32      // of its best read
	place       text.Place // of its first
	order       int64
}

// likelier orders versions by their votes. A tie goes to the first that was read.
func likelier(a, b *version) int {
	return cmp.Or(cmp.Compare(b.reads(), a.reads()), cmp.Compare(b.decoded, a.decoded), cmp.Compare(a.order, b.order))
}

// A slot has the versions of one frame, the likeliest first.
type slot struct {
	versions []*version
	// choice is the version in use. Past the last one, the frame counts as missing.
	choice int
}

// vote counts a hit. It returns the reads that it had to forget.
func (s *slot) vote(hit locate.Hit, body []byte, kind stream.Kind) (forgotten votes) {
	i := slices.IndexFunc(s.versions, func(v *version) bool { return v.kind == kind && bytes.Equal(v.body, body) })
	if i < 0 {
		if len(s.versions) == maxVersions {
			forgotten, s.versions = s.versions[maxVersions-1].votes, s.versions[:maxVersions-1]
		}
		i, s.versions = len(s.versions), append(s.versions, &version{
			body, kind, hit.Frame[len(hit.Frame)-1], votes{}, int32(hit.Edits), int32(hit.Odds), hit.Place, hit.Order,
		})
	}
	v := s.versions[i]
	v.add(voteOf(hit))
	v.edits, v.odds = min(v.edits, int32(hit.Edits)), max(v.odds, int32(hit.Odds))
	if hit.Order < v.order {
		v.place, v.order = hit.Place, hit.Order
	}
	slices.SortStableFunc(s.versions, likelier)
	return forgotten
}

// chosen returns the version in use, or nil.
func (s *slot) chosen() *version {
	if s == nil || s.choice >= len(s.versions) {
		return nil
	}
	return s.versions[s.choice]
}

func (s *slot) contested() bool { return s != nil && len(s.versions) > 1 }
