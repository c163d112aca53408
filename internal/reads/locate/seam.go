package locate

import (
	"slices"

	"github.com/insdelgen/insdelgen/internal/reads/text"
)

const (
	// maxSeam is about the most symbols that are joined, unless codewords are longer.
	maxSeam = 64 << 10
	// seamPatience is how many words' worth of seams may give nothing, before lines that
	// are long enough for a word are no longer joined: they are damaged, not wrapped.
	seamPatience = 64
)

// A piece is what one line gives to a seam.
type piece struct {
	span
	place text.Place
	order int64
	// line is the line's own job, if it gave no frame and is yet to be counted.
	line *job
}

// A stitcher joins what is left of loose lines once their own frames are found, since a
// word may be wrapped over several.
type stitcher struct {
	sizes
	symbols []byte
	lead    int // how many of the first are in the frame before
	pieces  []piece

	seams, lone []*job // for the caller to take; a lone line had nothing to join

	searched     int // symbols of seams
	found, weary bool
	afterLong    bool // the line before was as long as a seam can be
}

// longest returns about the most symbols that are joined.
func (s *stitcher) longest() int { return max(maxSeam, 8*s.length) }

// add takes the job of a read, and reports whether a seam will account for it.
func (s *stitcher) add(j *job) (joined bool) {
	symbols := j.read.Symbols
	long := len(symbols) >= s.longest()
	// The scanner may have cut a long line, and that seam is always worth a search.
	weary := s.weary && !long && !s.afterLong
	s.afterLong = long
	switch {
	case !j.read.Loose || j.likeness == enclosed || weary && len(symbols) >= s.length-s.reach:
		s.end(0)
	case len(j.hits) == 0 && long:
		s.append(j, symbols[:s.length+s.reach], nil)
		s.end(0)
		s.append(j, symbols[len(symbols)-s.length-s.reach:], nil)
	case len(j.hits) == 0:
		s.append(j, symbols, j)
		return true
	default:
		first, last := j.hits[0].from, j.hits[len(j.hits)-1].to
		margin := s.margin()
		if j.hits[0].Salvaged || j.hits[len(j.hits)-1].Salvaged {
			margin = max(margin, min(s.reach+s.slack, s.length/2)) // its ends are a guess
		}
		head, tail := min(first+margin, len(symbols)), max(last-margin, 0)
		s.append(j, symbols[:head], nil)
		s.end(head - first)
		s.lead = last - tail
		s.append(j, symbols[tail:], nil)
	}
	return false
}

func (s *stitcher) append(j *job, symbols []byte, line *job) {
	s.pieces = append(s.pieces, piece{span{len(s.symbols), len(s.symbols) + len(symbols)}, j.read.Place, j.order, line})
	s.symbols = append(s.symbols, symbols...)
	if len(s.symbols) > s.longest() && len(s.pieces) > 1 {
		// The next seam starts with all that a word across the cut may need.
		rest := slices.Clone(s.symbols[len(s.symbols)-s.length-s.reach:])
		s.end(0)
		s.symbols, s.pieces = rest, []piece{{span{0, len(rest)}, j.read.Place, j.order, nil}}
	}
}

// end closes the seam, of which so many last symbols are in the frame after.
func (s *stitcher) end(trail int) {
	if len(s.pieces) > 1 && len(s.symbols) >= s.length-s.reach {
		s.seams = append(s.seams, &job{
			read: text.NewRead(s.symbols, s.lead, max(len(s.symbols)-trail, s.lead)), pieces: s.pieces,
		})
	} else {
		for _, p := range s.pieces {
			if p.line != nil {
				s.lone = append(s.lone, p.line)
			}
		}
	}
	s.symbols, s.lead, s.pieces = nil, 0, nil
}

// breaks returns where the lines of a seam start.
func (j *job) breaks() []int {
	starts := make([]int, len(j.pieces))
	for i, p := range j.pieces {
		starts[i] = p.from
	}
	return starts
}

// placeHits gives each frame of a seam the line on which it starts, and returns the lines
// that have no part in one.
func (j *job) placeHits() (unused []*job) {
	hits := j.hits
	for _, p := range j.pieces {
		for len(hits) > 0 && hits[0].to <= p.from {
			hits = hits[1:]
		}
		if p.line != nil && (len(hits) == 0 || hits[0].from >= p.to) {
			unused = append(unused, p.line)
		}
		for i := 0; i < len(hits) && hits[i].from < p.to; i++ {
			if hits[i].from >= p.from {
				hits[i].Place, hits[i].Order = p.place, p.order
			}
		}
	}
	return unused
}

// note takes the result of a seam. Only a frame across a line break shows wrapping.
func (s *stitcher) note(seam *job) {
	s.searched = min(s.searched+len(seam.read.Symbols), seamPatience*s.length)
	breaks := seam.breaks()
	s.found = s.found || slices.ContainsFunc(seam.hits, func(h Hit) bool {
		i, _ := slices.BinarySearch(breaks, h.from+s.slack+1)
		return i < len(breaks) && breaks[i] < h.to-s.slack
	})
}

// review decides whether long lines are still worth joining.
func (s *stitcher) review() { s.weary = !s.found && s.searched >= seamPatience*s.length }
