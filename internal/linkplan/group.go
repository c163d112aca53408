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

// spread returns the loss if a frame of n symbols is hit with the chance p. The holes that
// reach into later frames are among those hits, and cost these frames too.
func (h holes) spread(p float64, n int) loss {
	l := loss{0, p}
	if h.rate == 0 {
		return l
	}
	each := h.rate / float64(h.longest-h.shortest+1)
	for length := h.shortest; length <= h.longest; length++ {
		// From rest of its n starting places, a hole touches one frame more.
		frames, rest := 1+(length-1)/n, (length-1)%n
		for more, places := range [2]int{n - rest, rest} {
			c := min(frames+more, model.MaxGroupFrames+1)
			for len(l) <= c {
				l = append(l, 0)
			}
			moved := min(each*float64(places), l[1])
			l[1], l[c] = l[1]-moved, l[c]+moved
		}
	}
	return l
}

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
	if hit >= 1 {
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
