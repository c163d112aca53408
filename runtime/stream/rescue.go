package stream

// A Salvager looks for a frame with more damage than its code is proved to repair.
type Salvager interface {
	// SalvageFrame offers accept the likeliest frames whose word starts in input between first and
	// last. If one is taken, it lay in input[start:end]; what has not yet arrived counts as erased.
	// If none is, and end is not 0, a damaged word seems to lie there.
	SalvageFrame(frame, input []byte, first, likely, last int, thorough bool, accept func(frame []byte) bool) (start, end, edits int, ok bool)
}

// Salvage is the part of a Link that decides where and when to salvage.
type Salvage interface{ newRescuer(f *finder) rescuer }

// A rescuer is asked only about input in which every cut has been tried.
type rescuer interface {
	// rescue returns the first frame that it can salvage from the starts up to last, and the input
	// up to to. If final is set, a frame follows those, so it is no use to wait for more.
	rescue(last, to int, final bool) (cut, bool)
	// restart tells that a frame was taken.
	restart(salvaged bool)
}

// SalvageWith returns the Salvage that uses s.
func SalvageWith(s Salvager) Salvage { return salvageWith{s} }

type salvageWith struct{ salvager Salvager }

func (s salvageWith) newRescuer(f *finder) rescuer {
	r := &tiler{finder: f, salvager: s.salvager, offer: make([]byte, len(f.frame)), whole: f.length + 2*f.slack + 8*f.link.span()}
	r.accept = func(frame []byte) bool {
		copy(f.spare, frame)
		return f.passes(r.guess, r.guess+f.length, parcel{salvaged: true, beyond: true})
	}
	f.history += f.stride + r.whole
	r.restart(false)
	return r
}

// A tiler first salvages where the frame before ended. If that fails, it offers the starts that follow,
// a frame's length at a time and each once, so that garbage takes time in proportion to its length.
type tiler struct {
	*finder
	salvager Salvager
	offer    []byte
	accept   func([]byte) bool
	whole    int // enough input for a damaged word
	guess    int // where the word on trial is thought to start

	anchored     bool  // the expected start has not been given up
	rough        bool  // the frame before was salvaged
	from, likely int64 // the first start that has not been offered, and the best; in the whole input
	had          int64 // how far the input went at the latest attempt on too little of it
}

func (t *tiler) restart(salvaged bool) {
	t.anchored, t.rough, t.had = true, salvaged, 0
	t.from = t.dropped + int64(t.expected)
	t.likely = t.from
}

func (t *tiler) rescue(last, to int, final bool) (cut, bool) {
	for {
		first := int(max(t.from-t.dropped, 0))
		upTo := min(first+t.stride-1, last)
		if t.anchored {
			upTo = first
		}
		if first > last {
			return cut{}, false
		}
		complete := final || to >= upTo+t.whole
		if !complete {
			if upTo = min(upTo, len(t.buf)-3*t.length/4); upTo < first || to < len(t.buf) || !t.impatient(len(t.buf)-first) {
				return cut{}, false
			}
			t.had = t.dropped + int64(len(t.buf))
		}
		if final && upTo == last {
			t.likely = t.dropped + int64(last+t.length/2-t.stride)
		}
		t.guess = min(max(int(t.likely-t.dropped), first), upTo)
		start, end, edits, ok := t.salvager.SalvageFrame(t.offer, t.buf, first, t.guess, upTo, true, t.accept)
		if ok {
			c := t.trial
			c.start, c.end, c.edits, c.at = start, end, edits, t.offset(start-t.syncLen)
			// What Decode would have repaired from a better start, or a moment later, is not counted.
			c.beyond = edits > t.link.MaxEdits+2*t.link.MaxSubstitutions
			return c, true
		}
		if !complete {
			return cut{}, false
		}
		next, from := t.guess+t.stride, upTo+1
		if end > 0 {
			next = end + t.stride - t.length
			from = max(from, next-t.length/2)
		}
		t.anchored, t.from, t.likely = false, t.dropped+int64(from), t.dropped+int64(next)
	}
}

// impatient reports whether to salvage from input that may be only the start of a word. The sender
// may have nothing more to say, but most often the rest is on its way and Decode will do.
func (t *tiler) impatient(have int) bool {
	grown := t.dropped + int64(len(t.buf)) - t.had
	switch {
	case t.stopped:
		return grown > 0
	case grown <= int64(t.length/16+2*t.slack) || t.moreIsReady():
		return false
	}
	// A source that deals out pieces of one size gives another size at the end of a burst.
	odd := t.read != 0 && t.read != t.readBefore
	switch {
	case t.read >= have && have <= t.whole, odd && t.read >= t.stride/2:
		return true
	case !t.anchored:
		return odd && t.read < t.readBefore
	}
	return have >= t.length+t.slack || t.rough && have >= t.length || odd && have >= t.length-t.slack
}
