package stream

import "io"

// A finder finds frames in a stream whose boundaries it does not know. It tries
// cuts: pieces of the input that might be a damaged codeword. Positions and sizes
// count the bytes of words, so a packed stream is held unpacked.
type finder struct {
	input
	link    Link
	judge   assembler
	scanner scanner
	rescuer rescuer // may be nil

	length, slack, stride int // of a codeword, of its edits, and from one to the next
	syncLen               int
	overlap, vouched      int // as the link's methods give them
	history               int // how much of buf before low is still needed

	expected int  // the next codeword should start here
	low      int  // none starts before this,
	back     int  // or, if the frame before borrowed from it, before this
	tried    int  // every cut from low on that ends here or before has been tried
	astray   bool // there is none near expected, and low has gone back

	frame, spare []byte // decoded frames: the best so far, and the one on trial
	latest       uint64 // the fingerprint of the frame taken last,
	echoes       int    // which any cut that starts before this may decode to again
	twins        int    // and those that start after this, to the best so far
	trial        cut
	word         []byte
	front        []int32
}

// A parcel is an open frame.
type parcel struct {
	header Header
	digest digest // in format 2
	body   []byte // in format 1, the payload

	at       int64 // where in the input it starts
	edits    int
	salvaged bool // a Salvager found it,
	beyond   bool // and it has more damage than the budget
	vouched  bool // it is so near a codeword that chance is no explanation
}

// A cut is a piece of buf that holds a frame.
type cut struct {
	parcel
	start, end int
	direct     bool // no frame that is still wanted can have been sent between the last one and this
}

func (f *finder) prepare(link Link, src io.Reader) {
	span, frameBytes := link.span(), link.FrameBytes()
	*f = finder{
		input: input{src: src, packer: link.Packer, perByte: link.perByte()}, link: link,
		length: link.CodewordLen * span, slack: link.MaxEdits * span, stride: link.WireBytes() * link.perByte(),
		syncLen: len(link.Sync.word(&link)), frame: make([]byte, frameBytes), spare: make([]byte, frameBytes),
	}
	f.overlap, f.vouched = link.Overlap(), link.Vouched()
	f.expected, f.history = f.syncLen, f.syncLen+f.slack+link.MaxSubstitutions*span+1
	f.scanner = link.Sync.newScanner(f)
	if link.Salvage != nil {
		f.rescuer = link.Salvage.newRescuer(f)
	}
	f.buf = make([]byte, 0, max(8*(f.stride+f.slack), 512)+f.history)
	f.word, f.front = make([]byte, f.length), make([]int32, 2*(f.slack+2*link.MaxSubstitutions*span)+3)
	f.twins = cap(f.buf)
	f.buffered, _ = src.(interface{ Buffered() int })
	if f.perByte > 1 {
		f.raw = make([]byte, cap(f.buf)/f.perByte)
	}
}

// next returns the next frame. It reads only when what it holds has none, and if it may not
// wait, only from a source that says it has more.
func (f *finder) next(wait bool) (c cut, ok bool, err error) {
	for {
		if c, ok = f.look(); ok {
			f.settle(&c)
			return c, true, nil
		}
		if f.stall != nil || !wait && !f.moreIsReady() {
			err, f.stall, f.stopped = f.stall, nil, false
			return cut{}, false, err
		}
		f.makeRoom()
		inFrame := len(f.buf) > f.expected && len(f.buf) < f.expected+f.length+f.slack
		f.stall = f.fill()
		f.stopped = f.paused(f.stall, inFrame)
	}
}

// look returns the first frame in buf.
func (f *finder) look() (cut, bool) {
	if !f.astray && !f.stopped && len(f.buf) < f.low+min(3*f.length/4, f.length-f.slack) {
		return cut{}, false // most short reads end here
	}
	if !f.astray {
		horizon := f.expected + f.length + 2*f.slack
		to := min(len(f.buf), horizon)
		c, ok := f.tryStart(f.expected, to, 0, f.slack)
		if !ok && to < horizon && f.moreIsReady() {
			return cut{}, false
		}
		if !ok {
			c, ok = f.search(to)
		}
		if !ok && f.rescuer != nil {
			c, ok = f.rescuer.rescue(f.expected, len(f.buf), false)
		}
		if ok || to < horizon && !f.stopped {
			return f.earliest(c, ok)
		}
		f.widen()
	}
	return f.lookFurther()
}

// lookFurther is look once there is no frame near the expected start. It takes a frame's length at a time.
func (f *finder) lookFurther() (cut, bool) {
	for more := true; more; more = f.tried < len(f.buf) {
		horizon := max(f.tried, f.expected+f.stride) + f.stride + f.slack
		to := min(len(f.buf), horizon)
		if to < horizon && f.moreIsReady() {
			break // finding the next frame is far cheaper than ruling out every cut
		}
		c, ok := f.tryStart(f.expected, to, 0, f.slack)
		if !ok {
			c, ok = f.search(to)
		}
		if c, ok = f.earliest(c, ok); f.rescuer != nil {
			last := cap(f.buf) + f.stride
			if ok {
				last = c.start - f.shortest()
			}
			if damaged, rescued := f.rescuer.rescue(last, to, ok); rescued {
				return damaged, true
			}
		}
		if ok {
			return c, true
		}
	}
	return cut{}, false
}

// shortest returns the least that is left of a word worth salvaging: its message, and most of it.
func (f *finder) shortest() int { return max(f.link.MessageLen*f.link.span(), 5*f.length/8) }

// search returns a frame among the untried cuts that end by to.
func (f *finder) search(to int) (c cut, ok bool) {
	if to > f.tried {
		if c, ok = f.scanner.search(to); !ok {
			f.tried, f.low = to, max(f.low, to-f.length-f.slack)
		}
	}
	return c, ok
}

// widen takes in the starts that lie within the frame before.
func (f *finder) widen() {
	if !f.astray && f.back < f.low {
		f.low, f.tried = f.back, f.back
	}
	f.astray = true
}

// earliest returns the first of the frames up to c, since the likeliest places are tried first.
func (f *finder) earliest(c cut, found bool) (cut, bool) {
	for more := found && !(c.direct && c.start == f.expected); more; {
		f.widen()
		var earlier cut
		f.twins = c.start - f.length/2
		if earlier, more = f.scanner.search(min(c.start+f.overlap, c.end-1)); more {
			c = earlier
		}
		f.twins = cap(f.buf)
	}
	return c, found
}

// starts returns the range of starts of the untried cuts that end by to.
func (f *finder) starts(to int) (first, last int) {
	return max(f.low, f.tried+1-f.length-f.slack), to - f.length + f.slack
}

// tryStart tries the untried cuts from start that end by to: the full length, and
// then those that differ from it by as much as MaxEdits, MaxEdits−2 and so on, from least to most.
// Any other length has an edit to spare, so the one below it serves.
func (f *finder) tryStart(start, to, least, most int) (cut, bool) {
	if start < f.low || start+f.length-most > to {
		return cut{}, false
	}
	span := f.link.span()
	for change := least; change <= most; change += span {
		if change != 0 && (f.slack-change)%(2*span) != 0 {
			continue
		}
		for end := start + f.length - change; end <= start+f.length+change; end += max(2*change, 1) {
			if end <= f.tried || end > to {
				continue
			}
			edits, ok := f.link.Codec.DecodeFrame(f.spare, f.buf[start:end])
			if ok && f.passes(start, end, parcel{edits: edits, vouched: edits <= f.vouched}) {
				return f.trial, true
			}
		}
	}
	return cut{}, false
}

// passes reports whether the frame on trial is taken, and then makes it the best so far.
func (f *finder) passes(start, end int, p parcel) bool {
	if start < f.echoes && fingerprint(f.spare) == f.latest || start > f.twins && fingerprint(f.spare) == fingerprint(f.frame) {
		return false
	}
	p.at = f.offset(start - f.syncLen)
	f.trial = cut{parcel: p, start: start, end: end}
	if !f.judge.judge(&f.trial, f.spare) {
		return false
	}
	f.frame, f.spare = f.spare, f.frame
	return true
}

// fingerprint returns the end of a frame, which depends on all the rest.
func fingerprint(frame []byte) (x uint64) {
	for _, b := range frame[max(len(frame)-8, 0):] {
		x = x<<8 | uint64(b)
	}
	return x
}

// settle moves past c.
func (f *finder) settle(c *cut) {
	// A frame within the budget began at most 2·slack before the cut, and lost at most slack.
	f.low = c.start + max(f.length-3*f.slack, 1)
	f.back = c.start + max(f.length-f.overlap, 1)
	if c.salvaged {
		// Its end is a guess, and it may have taken any part of the next frame for changed symbols.
		f.low, f.back = max(min(c.end, len(f.buf))-3*f.slack, c.start+1), c.start+1
	} else if c.edits > 0 {
		f.measure(c)
	}
	f.expected, f.tried, f.astray = c.end+f.stride-f.length, f.low, false
	f.latest, f.echoes = fingerprint(f.frame), c.end-f.length/2
	if f.rescuer != nil {
		f.rescuer.restart(c.beyond)
	}
}

// measure finds where the codeword really starts and ends, and how many edits it has there,
// since the cut may be too long or too short.
func (f *finder) measure(c *cut) {
	f.link.Codec.EncodeFrame(f.word, f.frame)
	first, last, least := c.start, c.start, (len(f.front)-3)/2+1
	// After a gap, the start is as uncertain as the end.
	if gap := c.start - f.expected; gap > 2*f.slack || -gap > 2*f.slack {
		first, last = max(first-f.slack, 0), min(last+f.slack, c.end-1)
	}
	for start := first; start <= last; start++ {
		if edits, size := prefixDistance(f.word, f.buf[start:], f.front); edits < least {
			least, c.start, c.end = edits, start, start+size
		}
	}
	c.at, c.edits = f.offset(c.start-f.syncLen), min(c.edits, (least+f.link.span()-1)/f.link.span())
}

// makeRoom drops what is no longer needed, if buf is getting full.
func (f *finder) makeRoom() {
	if cap(f.buf)-len(f.buf) >= 4*f.stride {
		return
	}
	if f.astray {
		f.back = f.low
	}
	n := max(min(f.back, len(f.buf))-f.history, 0)
	f.drop(n)
	f.low, f.back, f.tried, f.expected, f.echoes = f.low-n, f.back-n, f.tried-n, f.expected-n, max(f.echoes-n, 0)
	if f.expected < -f.stride {
		f.expected %= f.stride
	}
}
