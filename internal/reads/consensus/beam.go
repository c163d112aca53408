package consensus

import (
	"cmp"
	"slices"
)

const (
	// The chance of each of an insertion, a deletion and a change. The result depends little on it.
	errorRate = 0.015
	// The chance that a read is not of its group's strand.
	strangerChance = 1e-3
	// How far an alignment may drift beyond what its read's length implies.
	drift = 5
	// A prefix that is so much less likely than the best is dropped.
	leastShare = 1e-7
	// More reads than this add little but time.
	mostReads = 10
)

// What reading a base makes of a likelihood, as a ratio to that of a random base.
const (
	ifSame    = 4 * (1 - 3*errorRate)
	ifChanged = 4 * errorRate / 3
)

// AnyBase allows all four bases at a position.
const AnyBase = 0b1111

// A Shape is what all strands have in common. It is safe for concurrent use.
type Shape struct {
	allowed []byte // for each position, a bit for each base
	reach   int
	// Entry [n][reach+d] is the chance that n bases of a strand give n+d of a read.
	lengths [][]float64
}

// NewShape returns the shape of the strands that have only the allowed bases, whose reads differ from them in
// length by at most slack.
func NewShape(allowed []byte, slack int) *Shape {
	s := &Shape{allowed: allowed, reach: slack + drift + 1}
	before := make([]float64, 2*s.reach+2)
	for n := range len(allowed) + 1 {
		row := make([]float64, len(before))
		if n == 0 {
			row[s.reach] = 1
		}
		for k := 1; k < len(row)-1; k++ {
			row[k] += (1-2*errorRate)*before[k] + errorRate*(before[k+1]+row[k-1])
		}
		s.lengths, before = append(s.lengths, row), row
	}
	return s
}

// A band is the part of a beam's cells that belongs to one read. After i bases of a prefix, its cell k sums
// the alignments that have used up i+low+k bases of the read.
type band struct {
	read       []byte
	low        int
	start, end int     // among a prefix's cells; the cell at end is always 0
	stranger   float64 // the likelihood if the read is of another strand
	scale      float64 // keeps the likelihoods of the next step near 1
}

// span returns the cells that lie within the read after i bases.
func (b *band) span(i int) (from, to int) {
	return max(0, -i-b.low), min(b.end-b.start, len(b.read)-i-b.low+1)
}

// A step is the latest base of a prefix.
type step struct {
	score  float64
	parent int32 // among the steps of the position before
	base   byte
}

// A Beam searches for strands, one base at a time. It serves one goroutine.
type Beam struct {
	*Shape
	bands       []band
	cells, next []float64
	size        int // the cells of one prefix
	steps       [][]step
}

// NewBeam returns a beam for strands of a shape.
func NewBeam(s *Shape) *Beam { return &Beam{Shape: s, steps: make([][]step, len(s.allowed)+1)} }

// Search returns up to width strands, the likeliest first. The likelihood of a strand is the product over the
// reads, each summed over all its alignments.
func (b *Beam) Search(reads [][]byte, width int) (strands [][]byte) {
	b.begin(reads)
	for i := 1; i <= len(b.allowed); i++ {
		b.choose(i, width)
		b.extend(i)
	}
	for last := range b.steps[len(b.allowed)] {
		strand := make([]byte, len(b.allowed))
		for i, at := len(strand), int32(last); i > 0; i-- {
			strand[i-1], at = b.steps[i][at].base, b.steps[i][at].parent
		}
		strands = append(strands, strand)
	}
	return strands
}

// begin takes the reads whose lengths are nearest to a strand's, and starts from the empty prefix.
func (b *Beam) begin(reads [][]byte) {
	n := len(b.allowed)
	off := func(read []byte) int { return max(len(read)-n, n-len(read)) }
	reads = slices.SortedStableFunc(slices.Values(reads), func(x, y []byte) int { return off(x) - off(y) })
	b.bands, b.cells, b.steps[0] = b.bands[:0], b.cells[:0], []step{{}}
	for _, read := range reads[:min(len(reads), mostReads)] {
		d := band{read: read, low: min(len(read)-n, 0) - drift, start: len(b.cells), scale: 1}
		d.end, d.stranger = d.start+off(read)+2*drift+1, strangerChance*b.lengths[n][b.reach+len(read)-n]
		b.cells = append(b.cells, make([]float64, d.end+1-d.start)...)
		for k, chance := d.start-d.low, 1.0; k < d.end; k, chance = k+1, chance*errorRate {
			b.cells[k] = chance
		}
		b.bands = append(b.bands, d)
	}
	b.size = len(b.cells)
}

// choose keeps the likeliest prefixes of i bases. A likelihood is linear in the cells, so one pass scores all four bases.
func (b *Beam) choose(i, width int) {
	rest, steps := b.lengths[len(b.allowed)-i], b.steps[i][:0]
	var tops [mostReads]float64
	best := 0.0
	for parent := range b.steps[i-1] {
		scores := [4]float64{1, 1, 1, 1}
		for r := range b.bands {
			d := &b.bands[r]
			cells, first := b.cells[parent*b.size+d.start:], i+d.low
			var matched [4]float64
			deleted, excess := 0.0, b.reach+len(d.read)-len(b.allowed)-d.low
			for k, to := d.span(i); k < to; k++ {
				deleted += cells[k+1] * rest[excess-k]
				matched[d.read[max(first+k-1, 0)]&3] += cells[k] * rest[excess-k]
			}
			always := errorRate*deleted + ifChanged*(matched[0]+matched[1]+matched[2]+matched[3]) + d.stranger
			for base := range scores {
				own := always + (ifSame-ifChanged)*matched[base]
				scores[base], tops[r] = scores[base]*own, max(tops[r], own)
			}
		}
		for base, score := range scores {
			if b.allowed[i-1]>>base&1 != 0 && score >= best*leastShare {
				steps, best = append(steps, step{score, int32(parent), byte(base)}), max(best, score)
			}
		}
	}
	steps = slices.DeleteFunc(steps, func(s step) bool { return s.score < best*leastShare })
	if i == len(b.allowed) {
		slices.SortFunc(steps, func(x, y step) int { return cmp.Compare(y.score, x.score) })
	} else if len(steps) > width {
		bringBest(steps, width)
	}
	b.steps[i] = steps[:min(len(steps), width)]
	for r := range b.bands {
		b.bands[r].scale = 1 / max(tops[r], 1e-30)
		b.bands[r].stranger *= b.bands[r].scale
	}
}

// bringBest moves the n best steps to the front, by Hoare's selection. A sort would take most of a wide search's time.
func bringBest(steps []step, n int) {
	for low, high := 0, len(steps)-1; low < high; {
		pivot, i, j := steps[(low+high)/2].score, low, high
		for i <= j {
			for steps[i].score > pivot {
				i++
			}
			for steps[j].score < pivot {
				j--
			}
			if i <= j {
				steps[i], steps[j] = steps[j], steps[i]
				i, j = i+1, j-1
			}
		}
		if n <= j {
			high = j
		} else {
			low = max(i, j+1)
			if n < i {
				return
			}
		}
	}
}

// extend computes the cells of the prefixes that were chosen.
func (b *Beam) extend(i int) {
	b.next = append(b.next[:0], make([]float64, len(b.steps[i])*b.size)...)
	for n, s := range b.steps[i] {
		for r := range b.bands {
			d := &b.bands[r]
			from, into, first := b.cells[int(s.parent)*b.size+d.start:], b.next[n*b.size+d.start:], i+d.low
			changed, deleted := ifChanged*d.scale, errorRate*d.scale
			read, cell := [4]float64{ifSame * d.scale, changed, changed, changed}, 0.0
			for k, to := d.span(i); k < to; k++ {
				cell = cell*errorRate + (from[k+1]*deleted + from[k]*read[(d.read[max(first+k-1, 0)]^s.base)&3])
				into[k] = cell
			}
		}
	}
	b.cells, b.next = b.next, b.cells
}
