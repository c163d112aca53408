package linkplan

import (
	"math"
	"testing"
)

// within sums the chances of every way in which runs that start in the frames lose more than spare of them.
func within(l loss, frames, spare int) (sum float64) {
	if spare < 0 {
		return 1
	} else if frames == 0 {
		return 0
	}
	none := 1.0
	for cost, p := range l {
		none -= p
		if p > 0 {
			sum += p * within(l, frames-1, spare-min(cost, frames))
		}
	}
	return sum + none*within(l, frames-1, spare)
}

// beyond adds the runs that start before the frames, and reach into them.
func beyond(l loss, frames, spare int) (sum float64) {
	none := 1.0
	for cost, p := range l {
		for left := 1; left < cost && p > 0; left++ {
			none, sum = none-p, sum+p*within(l, frames, spare-left)
		}
	}
	return sum + none*within(l, frames, spare)
}

func TestTheGroupIsTheCheapestThatHolds(t *testing.T) {
	for _, l := range []loss{
		{0, 0.05}, {0, 0.01, 0.02, 0, 0.001}, {0, 1e-9}, {0, 1e-30, 1e-40}, {0, 0.6}, append(make(loss, 20), 1e-3),
	} {
		for _, failure := range []float64{1e-2, 1e-4, 1e-45} {
			const most = 10
			want := math.Inf(1)
			for frames := most / 2; frames <= most; frames++ {
				for spare := range frames {
					if beyond(l, frames, spare) <= failure && (spare > 0 || frames == most) {
						want = min(want, float64(frames)/float64(frames-spare))
					}
				}
			}
			g, ok := Demand{Failure: failure}.protect(l, most, func(int, int) bool { return true })
			if ok == math.IsInf(want, 1) ||
				ok && (Demand{}.overhead(g) != want || math.Abs(g.Failure-beyond(l, g.Data+g.Spare, g.Spare)) > 1e-9*g.Failure) {
				t.Errorf("%v at %g: got %+v and %v, want overhead %g", l, failure, g, ok, want)
			}
		}
	}
}

func TestAHoleCostsEveryFrameThatItTouches(t *testing.T) {
	const n, rate, other = 10, 1e-3, 0.2
	for _, h := range []holes{{rate, 1, 1}, {rate, 1, 12}, {rate, 10, 11}, {rate, 64, 64}} {
		want := loss{0, other, 0, 0, 0, 0, 0, 0, 0}
		for length := h.shortest; length <= h.longest; length++ {
			for start := range n {
				want[(start+length-1)/n+1] += rate / float64(h.longest-h.shortest+1)
			}
		}
		for cost, p := range h.spread(want.share(), n).plus(want, -1) {
			if math.Abs(p) > 1e-12 {
				t.Errorf("%v: the chance of losing %d frames is off by %g", h, cost, p)
			}
		}
	}
}
