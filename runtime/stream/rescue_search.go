package stream

// markBits is how much of the end of a sync word must be intact to show where a word starts.
const markBits = 32

// A rescueSearch first salvages where the frame before ended. If that fails, it offers the starts that follow,
// each once, so that garbage takes time in proportion to its length. A start after an intact sync word
// is offered alone, and the others a frame's length at a time.
type rescueSearch struct {
	*finder
	salvager  Salvager
	offer     []byte
	accept    func([]byte) bool
	whole     int     // enough input for a damaged word
	mark      []byte  // the end of the sync word
	rare      bool    // a word is unlikely to hold mark by chance
	guess     int     // where the word on trial is thought to start
	wideFront []int32 // for prefixDistance, up to three times the slack

	anchored bool // the expected start has not been given up
	inside   bool // the starts well before likely lie inside a word that was given up
	rough    bool // the frame before was salvaged

	// Positions in the whole input.
	from, likely int64 // the first start that has not been offered, and the best
	unmarked     int64 // no start from from up to this follows mark
	had          int64 // the end of the input at the latest attempt on too little of it
}

func (t *rescueSearch) restart(salvaged bool) {
	t.anchored, t.inside, t.rough, t.had, t.unmarked = true, false, salvaged, 0, 0
	t.from = t.dropped + int64(t.expected)
	t.likely = t.from
}

func (t *rescueSearch) rescue(last, to int, final bool) bool {
	for {
		first, upTo, worthwhile := t.nextStarts(last)
		if first > last {
			return false
		}
		if !worthwhile && upTo <= len(t.buf) {
			t.from, t.inside = t.dropped+int64(upTo+1), false
			continue
		}
		complete := final || to >= upTo+t.whole
		if !complete {
			upTo = min(upTo, len(t.buf)-3*t.length/4)
			if !worthwhile || upTo < first || to < len(t.buf) || !t.impatient(len(t.buf)-first) {
				return false
			}
			t.had = t.dropped + int64(len(t.buf))
		}
		likely := int(t.likely - t.dropped)
		if final && upTo == last {
			likely = last + t.shortest() - t.stride
		}
		t.guess = min(max(likely, first), upTo)
		end, ok := t.salvage(first, upTo)
		if ok || !complete {
			return ok
		}
		t.giveUp(first, upTo, end)
	}
}

// nextStarts returns the next starts to offer, which do not go past last.
func (t *rescueSearch) nextStarts(last int) (first, upTo int, worthwhile bool) {
	first, likely := int(max(t.from-t.dropped, 0)), int(t.likely-t.dropped)
	if t.anchored {
		return first, first, true
	}
	early := first < likely-t.stride/2
	upTo = max(likely, first) + t.stride/2
	if early {
		upTo = likely - t.stride/2 - 1
	}
	upTo = min(upTo, last)
	start, ok := t.nextMark(max(first, int(max(t.unmarked-t.dropped, 0))), upTo)
	t.unmarked = t.dropped + int64(start)
	if ok {
		return start, start, true
	}
	return first, upTo, !early || !t.inside
}

// nextMark returns the first start up to last that follows mark, or else the first that it has not examined.
func (t *rescueSearch) nextMark(start, last int) (int, bool) {
	if len(t.mark) == 0 {
		return start, false
	}
	for start = max(start, len(t.mark)); start <= min(last, len(t.buf)); start++ {
		if t.buf[start-len(t.mark)] == t.mark[0] && agreement(t.buf[start-len(t.mark):], t.mark) == len(t.mark) {
			return start, true
		}
	}
	return start, false
}

// salvage offers some starts. If it fails, end tells where a damaged word seems to end, or is 0.
func (t *rescueSearch) salvage(first, last int) (end int, ok bool) {
	if first == last && t.rare {
		// What is left of a word that the next one follows so soon is less than its message.
		if next, ok := t.nextMark(first+t.length/4, first+t.link.MessageLen*t.link.span()); ok {
			return next + t.length - t.stride, false
		}
	}
	start, end, edits, ok := t.salvager.SalvageFrame(t.offer, t.buf, first, t.guess, last, true, t.accept)
	if ok {
		c := t.best
		c.start, c.end, c.edits, c.at = start, end, edits, t.offset(start-t.syncLen)
		c.beyond = !t.withinBudget(start)
	}
	return end, ok
}

// withinBudget reports whether Decode would have repaired the frame taken, from a start near
// this one or a moment later.
func (t *rescueSearch) withinBudget(near int) bool {
	t.link.Codec.EncodeFrame(t.word, t.best.sealed)
	// To move the start by one saves at most one edit.
	fromNear, _ := prefixDistance(t.word, t.buf[min(near, len(t.buf)):], t.wideFront)
	for start := max(near-2*t.slack, 0); start <= min(near+2*t.slack, len(t.buf)); start++ {
		if fromNear-max(start-near, near-start) > t.slack {
			continue
		}
		edits, size := prefixDistance(t.word, t.buf[start:], t.front)
		if t.stopped {
			edits += max(start+size-len(t.buf), 0)
		}
		if edits <= t.slack {
			return true
		}
	}
	return false
}

// giveUp moves past starts that have failed. The marks of a word fit at many starts, so unless it
// has a sync word, the damaged word that seems to end at end may really start later.
func (t *rescueSearch) giveUp(first, last, end int) {
	likely := int(t.likely - t.dropped)
	_, marked := t.nextMark(first, first)
	switch {
	case first < likely-t.stride/2 && !marked:
	case end > 0:
		likely = end + t.stride - t.length
	default:
		likely = t.guess + t.stride
	}
	t.anchored, t.inside = false, marked && end > 0
	t.from, t.likely = t.dropped+int64(last+1), t.dropped+int64(likely)
}

// impatient reports whether to salvage from input that may be only the start of a word. The sender
// may have nothing more to say, but most often the rest is on its way and Decode will do.
func (t *rescueSearch) impatient(have int) bool {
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
	return have >= t.length+2*t.slack || t.rough && have >= t.length || odd && have >= t.length-t.slack
}
