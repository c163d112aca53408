package measure

import (
	"maps"
	"math"
	"slices"
)

// Errors are counts in the terms of a channel.
type Errors struct {
	Dropped, Inserted, Changed int // single bytes
	Holes, Junk                Runs
}

// Runs are errors that take several bytes each.
type Runs struct {
	Count             int
	Shortest, Longest int // of nearly all of them
}

// Total returns the number of errors, in which a hole or a burst of junk is one.
func (e Errors) Total() int { return e.Dropped + e.Inserted + e.Changed + e.Holes.Count + e.Junk.Count }

// Errors tells holes and junk from single errors that fell side by side.
func (c Counts) Errors() Errors {
	e := Errors{Changed: c.Changed}
	e.Dropped, e.Holes = c.split(c.Runs)
	e.Inserted, e.Junk = c.split(c.Bursts)
	return e
}

// split divides the counts for each length into single bytes and true runs.
func (c Counts) split(counts map[int]int) (singles int, r Runs) {
	singles = counts[1]
	var lengths []int
	for _, length := range slices.Sorted(maps.Keys(counts)) {
		// A single error also joins a run if it is close by and the bytes between can pass for changed.
		alone, n := float64(counts[1]), counts[length]
		chance := alone * math.Pow((1.2*alone+float64(c.Changed)/4)/float64(c.Sent), float64(length-1))
		switch {
		case length == 1:
		case chance > 1e-3 && float64(n) < chance+4*math.Sqrt(chance)+2:
			singles += n * length
		default:
			lengths = append(lengths, slices.Repeat([]int{length}, n)...)
		}
	}
	if len(lengths) == 0 {
		return singles, r
	}
	r = Runs{len(lengths), lengths[len(lengths)/50], lengths[len(lengths)-1-len(lengths)/50]}
	// If single bytes are no more common than each longer run, they are runs too.
	if each := float64(r.Count) / float64(r.Longest-1); r.Shortest == 2 && math.Abs(float64(singles)-each) < 4*math.Sqrt(each) {
		return 0, Runs{r.Count + singles, 1, r.Longest}
	}
	return singles, r
}

// Clustered reports whether the errors come together more than independent ones would. It cuts what was sent
// into stretches of about four errors each. For independent errors, the variance of their counts is the mean.
func (c Counts) Clustered() bool {
	const mean, leastStretches, leastExcess, deviations = 4, 4, 0.5, 5
	stretches := make([]float64, len(c.Places)/mean)
	if len(stretches) < leastStretches {
		return false
	}
	for _, at := range c.Places {
		stretches[min(int64(at)*int64(len(stretches))/int64(c.Sent), int64(len(stretches)-1))]++
	}
	n, variance := float64(len(stretches)), 0.0
	own := float64(len(c.Places)) / n
	for _, count := range stretches {
		variance += (count - own) * (count - own) / n
	}
	return variance/own-1 > max(leastExcess, deviations*math.Sqrt(2/n))
}
