package linkplan

import "github.com/insdelgen/insdelgen/model"

// A loss says how frames get lost. Entry c is the chance that something starts in a given
// frame that costs c frames, from 1 on. A frame that two such things hit counts twice,
// which errs on the safe side.
type loss []float64

// share returns the share of frames that are lost.
func (l loss) share() (sum float64) {
	for c, p := range l {
		sum += float64(c) * p
	}
	return sum
}

// plus returns the loss from l and scale times m together.
func (l loss) plus(m loss, scale float64) loss {
	sum := append(make(loss, 0, max(len(l), len(m))), l...)[:max(len(l), len(m))]
	for c, p := range m {
		sum[c] += scale * p
	}
	return sum
}

// holes are runs of symbols that vanish. One starts at a symbol with the chance rate.
type holes struct {
	rate              float64
	shortest, longest int
}

// spread returns the loss of the given share of frames of n symbols. As many of them as
// the holes can account for go in the runs that holes make, and the rest singly.
func (h holes) spread(share float64, n int) loss {
	var runs loss
	for length := h.shortest; length <= h.longest && h.rate > 0; length++ {
		// From rest of its n starting places, a hole touches one frame more.
		frames, rest := 1+(length-1)/n, (length-1)%n
		for more, places := range [2]int{n - rest, rest} {
			c := min(frames+more, maxRun)
			runs = append(runs, make(loss, max(c+1-len(runs), 0))...)
			runs[c] += h.rate * float64(places) / float64(h.longest-h.shortest+1)
		}
	}
	if all := runs.share(); all > share {
		return loss{}.plus(runs, share/all)
	}
	return runs.plus(loss{0, 1}, share-runs.share())
}

// maxRun stands for any longer run of frames too: no group survives it.
const maxRun = model.MaxGroupFrames + 1

// A Group is the frames that spare ones protect together.
type Group struct {
	Data, Spare int
	Failure     float64 // the chance that more than Spare of them are lost
}

// overhead returns the frames that are sent for each one of data.
func (g Group) overhead() float64 { return float64(g.Data+g.Spare) / float64(g.Data) }

// protect returns the cheapest group of up to most frames that fails with at most the
// given chance. A small group would meet any such chance by meeting it often, so the
// group has at least half that many. A spare of −1 leaves the spare frames open.
func (l loss) protect(most, data, spare int, failure float64) (best Group, ok bool) {
	hit := 0.0
	for _, p := range l {
		hit += p
	}
	if hit >= 1 || l.share() >= 1 {
		return best, false
	}
	// Entry c of more is the chance that more than c of the frames so far are lost. Only
	// sums of positive terms make it, so it stays exact however small it is.
	more, longer := make([]float64, most), make([]float64, most+1)
	for c := len(l) - 1; c > 0; c-- {
		longer[min(c-1, most)] += l[c]
	}
	for c := most - 1; c >= 0; c-- {
		longer[c] += longer[c+1]
	}
	for frames := 1; frames <= most; frames++ {
		for c := most - 1; c >= 0; c-- {
			more[c] = (1-hit)*more[c] + longer[c]
			for cost := 1; cost <= c && cost < len(l); cost++ {
				more[c] += l[cost] * more[c-cost]
			}
		}
		for r := range frames {
			g := Group{frames - r, r, more[r]}
			allowed := (spare < 0 || r == spare) && (g.Data == data || data == 0 && (frames == most || r > 0 && 2*frames >= most))
			if allowed && g.Failure <= failure && (!ok || g.overhead() <= best.overhead()) {
				best, ok = g, true
			}
		}
	}
	return best, ok
}
