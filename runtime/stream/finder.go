package stream

import "io"

// A finder finds frames in a stream whose boundaries it does not know. It tries
// cuts: pieces of the input that might be a damaged codeword. Positions and sizes
// count the bytes of words, so a packed stream is held unpacked.
type finder struct {
	input
	link      Link
	unsealers []unsealer
	gate      gate
	scanner   scanner
	rescuer   rescuer // may be nil
	eager     bool    // the starts that a frame may have borrowed from are tried at once, and not only when astray

	length, slack, stride int // of a codeword, of its edits, and from one to the next
	syncLen               int
	overlap               int // as the link's method gives it
	history               int // how much of buf before low is still needed

	expected int  // the next codeword should start here
	low      int  // none starts before this,
	back     int  // or, if the frame before borrowed from it, before this
	tried    int  // every cut from low on that ends here or before has been tried
	astray   bool // there is none near expected, and low has gone back

	best, trial *cut   // the earliest that the gate has wanted so far, and the one being tried
	latest      uint64 // the fingerprint of the frame taken last,
	echoes      int    // which any cut that starts before this may decode to again
	twins       int    // and those that start after this, to best
	word        []byte
	front       []int32
}

// A cut is a piece of buf that holds a frame.
type cut struct {
	opened
	start, end   int
	awaited      bool
	sealed, room []byte // the frame as it was decoded, and room for its body
}

func (f *finder) prepare(link Link, src io.Reader, unsealers []unsealer, gate gate) {
	span, frames := link.span(), rows(4, link.FrameBytes())
	*f = finder{
		input: input{src: src, packer: link.Packer, perByte: link.perByte()},
		link:  link, unsealers: unsealers, gate: gate,
		length: link.CodewordLen * span, slack: link.MaxEdits * span, stride: link.WireBytes() * link.perByte(),
		syncLen: len(link.Sync.word(&link)), overlap: link.Overlap(),
		best: &cut{sealed: frames[0], room: frames[1]}, trial: &cut{sealed: frames[2], room: frames[3]},
	}
	f.expected, f.history = f.syncLen, f.syncLen+f.slack+link.MaxSubstitutions*span+1
	f.scanner = link.Sync.newScanner(f)
	if link.Salvage != nil {
		f.rescuer = link.Salvage.newRescuer(f)
	}
	f.buf = make([]byte, 0, max(8*(f.stride+f.slack), 512, link.Ahead)+f.history)
	f.word, f.front = make([]byte, f.length), make([]int32, 2*(f.slack+2*link.MaxSubstitutions*span)+3)
	f.twins = cap(f.buf)
	f.buffered, _ = src.(interface{ Buffered() int })
	if f.perByte > 1 {
		f.raw = make([]byte, cap(f.buf)/f.perByte)
	}
}

// next returns the next frame, which is valid until the next call, or nil. It reads only when
// what it holds has none, and if it may not wait, only from a source that says it has more.
func (f *finder) next(wait bool) (*opened, error) {
	for !f.look() {
		if err := f.stall; err != nil || !wait && !f.moreIsReady() {
			f.stall, f.stopped = nil, false
			return nil, err
		}
		f.makeRoom()
		inFrame := len(f.buf) > f.expected && len(f.buf) < f.expected+f.length+f.slack
		f.stall = f.fill()
		f.stopped = f.paused(f.stall, inFrame)
	}
	f.settle(f.best)
	return &f.best.opened, nil
}

// look reports whether buf has a frame, and makes the first one best.
func (f *finder) look() bool {
	if f.astray {
		return f.lookFurther()
	}
	if !f.stopped && len(f.buf) < f.low+min(3*f.length/4, f.length-f.slack) {
		return false // most short reads end here
	}
	horizon := f.expected + f.length + 2*f.slack
	to := min(len(f.buf), horizon)
	found := f.tryStart(f.expected, to, 0, f.slack)
	if !found && to < horizon && f.moreIsReady() {
		return false
	}
	if found || f.search(to) || f.rescuer != nil && f.rescuer.rescue(f.expected, len(f.buf), false) {
		f.preferEarlier()
		return true
	}
	if to < horizon && !f.stopped {
		return false
	}
	f.widen()
	return f.lookFurther()
}

// lookFurther is look once there is no frame near the expected start. It takes a frame's length at a time.
func (f *finder) lookFurther() bool {
	for more := true; more; more = f.tried < len(f.buf) {
		horizon := max(f.tried, f.expected+f.stride) + f.stride + f.slack
		to := min(len(f.buf), horizon)
		if to < horizon && f.moreIsReady() {
			break // finding the next frame is far cheaper than ruling out every cut
		}
		found, last := f.tryStart(f.expected, to, 0, f.slack) || f.search(to), cap(f.buf)+f.stride
		if found {
			f.preferEarlier()
			last = f.best.start - f.shortest()
		}
		if f.rescuer != nil && f.rescuer.rescue(last, to, found) || found {
			return true
		}
	}
	return false
}

// shortest returns the least that is left of a word worth salvaging: its message, and most of it.
func (f *finder) shortest() int { return max(f.link.MessageLen*f.link.span(), 5*f.length/8) }

// search reports whether one of the untried cuts that end by to holds a frame.
func (f *finder) search(to int) bool {
	if to <= f.tried {
		return false
	}
	first, _ := f.starts(to)
	hopeless := f.astray && f.link.Sieve != nil && !f.link.Sieve.MayHold(f.buf[min(first, to):to])
	if !hopeless && f.scanner.search(to) {
		return true
	}
	f.tried, f.low = to, max(f.low, to-f.length-f.slack)
	return false
}

// widen takes in the starts that lie within the frame before.
func (f *finder) widen() {
	if !f.astray && f.back < f.low {
		f.low, f.tried = f.back, f.back
	}
	f.astray = true
}

// preferEarlier makes best the first of the frames up to it, since the likeliest places are tried first.
func (f *finder) preferEarlier() {
	for more := !f.best.awaited || f.best.start != f.expected; more; {
		f.widen()
		f.twins = f.best.start - f.length/2
		more = f.scanner.search(min(f.best.start+f.overlap, f.best.end-1))
		f.twins = cap(f.buf)
	}
}

// starts returns the range of starts of the untried cuts that end by to.
func (f *finder) starts(to int) (first, last int) {
	return max(f.low, f.tried+1-f.length-f.slack), to - f.length + f.slack
}

// tryStart tries the untried cuts from start that end by to: the full length, and
// then those that differ from it by as much as MaxEdits, MaxEdits−2 and so on, from least to most.
// Any other length has an edit to spare, so the one below it serves.
func (f *finder) tryStart(start, to, least, most int) bool {
	if start < f.low || start+f.length-most > to {
		return false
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
			edits, ok := f.link.Codec.DecodeFrame(f.trial.sealed, f.buf[start:end])
			if ok && f.passes(start, end, edits, false) {
				return true
			}
		}
	}
	return false
}

// passes reports whether the gate wants the frame on trial, and then makes it best.
func (f *finder) passes(start, end, edits int, salvaged bool) bool {
	c := f.trial
	if start < f.echoes && fingerprint(c.sealed) == f.latest ||
		start > f.twins && fingerprint(c.sealed) == fingerprint(f.best.sealed) {
		return false
	}
	c.start, c.end, c.at = start, end, f.offset(start-f.syncLen)
	c.edits, c.salvaged, c.beyond = edits, salvaged, salvaged
	c.vouched = f.link.Vouches && edits == 0 && !salvaged
	for i, u := range f.unsealers {
		if !u.unseal(&c.opened, c.sealed, c.room) {
			continue
		}
		if answer := f.gate.offer(&c.opened); answer != refused {
			c.awaited = answer == awaited
			f.best, f.trial = c, f.best
			// The format that served comes first, since under any other a true frame is a wrong word.
			f.unsealers[0], f.unsealers[i] = u, f.unsealers[0]
			return true
		}
	}
	return false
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
	if f.eager {
		f.low = min(f.low, f.back)
	}
	f.expected, f.tried, f.astray = c.end+f.stride-f.length, f.low, false
	f.latest, f.echoes = fingerprint(c.sealed), c.end-f.length/2
	if f.rescuer != nil {
		f.rescuer.restart(c.beyond)
	}
}

// measure finds where the codeword really starts and ends, and how many edits it has there,
// since the cut may be too long or too short.
func (f *finder) measure(c *cut) {
	f.link.Codec.EncodeFrame(f.word, c.sealed)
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
