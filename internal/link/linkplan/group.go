package linkplan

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

// runs returns the loss if a hole costs every frame of n symbols that it touches.
func (h holes) runs(n int) loss {
	if h.rate == 0 {
		return nil
	}
	runs := make(loss, (h.longest-1)/n+3)
	for length := h.shortest; length <= h.longest; length++ {
		// From rest of its n starting places, a hole touches one frame more.
		frames, rest := 1+(length-1)/n, (length-1)%n
		each := h.rate / float64(h.longest-h.shortest+1)
		runs[frames] += each * float64(n-rest)
		runs[frames+1] += each * float64(rest)
	}
	return runs
}

// spread returns the loss of the given share of frames of n symbols. As many of them as
// the holes can account for go in the runs that holes make, and the rest singly.
func (h holes) spread(share float64, n int) loss {
	runs := h.runs(n)
	if all := runs.share(); all > share {
		return loss{}.plus(runs, share/all)
	}
	return runs.plus(loss{0, 1}, share-runs.share())
}

// A Group is the frames that spare ones protect together.
type Group struct {
	Data, Spare int
	Failure     float64 // the chance that more than Spare of them are lost
}

// eachGroup calls visit for every group of up to most frames, from the smallest. It does not if all frames are lost.
func (l loss) eachGroup(most int, visit func(Group)) {
	// Entry c of longer is the chance that a run of more than c frames starts in a frame. Entry c of
	// entering is the chance that more than c frames are left of a run that started before it.
	longer, entering := make([]float64, max(len(l), most)+1), make([]float64, max(len(l), most)+1)
	for c := len(l) - 2; c >= 0; c-- {
		longer[c] = longer[c+1] + l[c+1]
		entering[c] = entering[c+1] + longer[c+1]
	}
	if longer[0] >= 1 || l.share() >= 1 {
		return
	}
	// Entry c of more is the chance that runs which start in the frames so far lose more than c of them.
	// Each new frame goes in front. Only sums of positive terms make it, so it stays exact however small it is.
	more := make([]float64, most)
	for frames := 1; frames <= most; frames++ {
		for c := most - 1; c >= 0; c-- {
			more[c] *= 1 - longer[0]
			if c < frames {
				more[c] += longer[c]
			}
			for cost := 1; cost <= c && cost < min(frames, len(l)); cost++ {
				more[c] += l[cost] * more[c-cost]
			}
			if c >= frames { // the group's end cuts the run short
				more[c] += longer[frames-1] * more[c-frames]
			}
		}
		for spare := range frames {
			failure := entering[spare] + (1-entering[0])*more[spare]
			for left := 1; left <= spare && left < len(l); left++ {
				failure += longer[left] * more[spare-left]
			}
			visit(Group{frames - spare, spare, failure})
		}
	}
}
