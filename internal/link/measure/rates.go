package measure

import (
	"maps"
	"math"
	"slices"
)

// Errors are counts in the terms of a channel.
type Errors struct {
	Dropped, Inserted, Changed int // single bytes
	Holes                      int
	Shortest, Longest          int // of nearly all the holes
}

// Total returns the number of errors, in which a hole is one.
func (e Errors) Total() int { return e.Dropped + e.Inserted + e.Changed + e.Holes }

// Errors tells holes from single bytes that were dropped side by side.
func (c Counts) Errors() Errors {
	e := Errors{Dropped: c.Runs[1], Inserted: c.Inserted, Changed: c.Changed}
	var holes []int
	for _, length := range slices.Sorted(maps.Keys(c.Runs)) {
		// A dropped byte also joins a run if it is close by and the bytes between can pass for changed.
		singles, n := float64(c.Runs[1]), c.Runs[length]
		chance := singles * math.Pow(1.2*singles/float64(c.Sent), float64(length-1))
		switch {
		case length == 1:
		case chance > 1e-3 && float64(n) < chance+4*math.Sqrt(chance)+2:
			e.Dropped += n * length
		default:
			holes = append(holes, slices.Repeat([]int{length}, n)...)
		}
	}
	if len(holes) == 0 {
		return e
	}
	e.Holes, e.Shortest, e.Longest = len(holes), holes[len(holes)/50], holes[len(holes)-1-len(holes)/50]
	// If single bytes are no more common than each longer hole, they are holes too.
	if each := float64(e.Holes) / float64(e.Longest-1); e.Shortest == 2 && math.Abs(float64(e.Dropped)-each) < 4*math.Sqrt(each) {
		e.Holes, e.Dropped, e.Shortest = e.Holes+e.Dropped, 0, 1
	}
	return e
}
