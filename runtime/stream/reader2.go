package stream

import "io"

// A candidate is a frame of an unknown stream, which the reader may yet turn to.
type candidate struct {
	parcel
	held  bool
	taken bool // the finder has moved past it
}

// There is a candidate of each worth, so that the less credible cannot push out the others.
const (
	openerCandidate = iota
	dataCandidate
	spareCandidate
	candidates
)

// An assembler2 sorts the frames of format 2 into streams.
//
// A frame is believed at once if it continues the current stream. Any other may be garbage
// or foreign, and becomes a candidate. The reader turns to its stream when a second frame bears
// it out, or if it is credible alone and no stream is open. The first frame of a stream
// need only outlast the input that is at hand.
type assembler2 struct {
	*Reader
	framing   Framing
	roster    roster
	window    window
	rebuilder rebuilder // may be nil

	trial, kept []byte // bodies: of the cut being judged, and of the latest that passed

	found   cut
	waiting bool  // found is yet to be dealt with
	stall   error // from the source, likewise

	candidates [candidates]candidate
	adopted    *candidate // to be placed before found
	number     int64      // its number, or -1 while its stream has not begun
	doomed     bool       // the last frame is known, and cannot be rebuilt
}

func (f Format2) newAssembler(r *Reader) assembler {
	room := len(r.finder.frame) - f.Framing.Trailer
	a := &assembler2{
		Reader: r, framing: f.Framing, roster: newRoster(f.Framing), window: newWindow(max(f.Framing.Group, 1), room),
		trial: make([]byte, room), kept: make([]byte, room),
	}
	for i := range a.candidates {
		a.candidates[i].body = make([]byte, room)
	}
	if f.Framing.Spare > 0 {
		a.rebuilder = f.Spares.newRebuilder(f.Framing, room)
	}
	a.window.reset(0)
	return a
}

func (a *assembler2) judge(c *cut, frame []byte) (ok bool) {
	if c.header, c.digest, ok = a.framing.open(a.trial, frame); !ok {
		return false
	}
	c.body = a.trial
	if _, ok = Payload(c.body, c.header.Kind); !ok && c.header.Spare == 0 {
		return false
	}
	switch standing, number := a.classify(&c.parcel); standing {
	case member:
		c.direct = number == a.window.due || number < a.window.due && c.header.Spare > 0
	case stale:
	default:
		// What is not credible alone leaves the input to the finder: a true frame may overlap it.
		if borne, _ := a.borneOut(&c.parcel); borne == nil && !a.credible(&c.parcel, standing) {
			a.hold(&c.parcel, stranger, false)
			return false
		}
	}
	a.trial, a.kept = a.kept, a.trial
	return true
}

func (a *assembler2) classify(p *parcel) (standing, int64) {
	if w := &a.window; w.due < w.top && p.header.Spare == 0 {
		// A frame that comes late may still fill its gap.
		if number, ok := a.framing.locate(a.roster.tracks[0].id, w.top, p.header); ok && w.due <= number && number < w.top && !w.has(number) {
			return member, number
		}
	}
	return a.roster.classify(p, a.strays(p.at))
}

// following reports whether a stream has begun, and has neither ended nor been cut off.
func (a *assembler2) following() bool { return a.open && len(a.roster.tracks) > 0 }

// credible reports whether a frame of no known stream is too unlikely to be garbage.
func (a *assembler2) credible(p *parcel, s standing) bool {
	return p.vouched || s == opener && (p.header.Spare == 0 || !a.following())
}

// borneOut returns the candidate that a frame bears out, if any.
func (a *assembler2) borneOut(p *parcel) (c *candidate, earlier bool) {
	for i := range a.candidates {
		if c = &a.candidates[i]; c.held {
			if ok, earlier := a.framing.confirms(&c.parcel, p); ok {
				return c, earlier
			}
		}
	}
	return nil, false
}

// hold makes a frame a candidate, unless it is a spare frame that needs data frames to be of use.
func (a *assembler2) hold(p *parcel, s standing, taken bool) *candidate {
	c := &a.candidates[dataCandidate]
	switch {
	case s == opener:
		c = &a.candidates[openerCandidate]
	case p.header.Size > a.framing.Spare:
		if taken && a.following() {
			a.stats.Foreign++
		}
		return nil
	case p.header.Spare > 0:
		c = &a.candidates[spareCandidate]
	}
	a.drop(c)
	body := append(c.body[:0], p.body...)
	*c = candidate{*p, true, taken}
	c.body = body
	return c
}

func (a *assembler2) drop(c *candidate) {
	if c.held && c.taken {
		a.stats.Foreign++
	}
	c.held = false
}

func (a *assembler2) advance() error {
	opening := &a.candidates[openerCandidate]
	switch {
	case a.window.ready():
		return a.release()
	case a.doomed:
		a.doomed, a.roster.tracks[0].ended = false, true
		return a.truncated(a.window.due-a.window.lost, a.found.at)
	case a.adopted != nil:
		return a.turn()
	case a.waiting:
		a.take()
	case a.stall == io.EOF && !a.window.giveUp(a.window.top):
	case a.stall != nil:
		err := a.stall
		a.stall = nil
		return a.stalled(err, a.due())
	default:
		if a.found, a.waiting, a.stall = a.finder.next(!opening.held); !a.waiting && opening.held {
			a.adopt(opening)
		}
	}
	return nil
}

// due returns the number of the first frame that is missing at the end of the input.
func (a *assembler2) due() int64 {
	if !a.open {
		return 0
	}
	return a.window.due - a.window.lost
}

func (a *assembler2) release() error {
	s, err := a.window.release(a.Reader)
	t := &a.roster.tracks[0]
	if t.latest = (sample{s.number + 1, s.share}); t.first.after == 0 {
		t.first = t.latest
	}
	if s.kind == Last {
		a.doomed, t.ended, t.repeatable = false, true, s.body[len(s.body)-1]&flagRepeatable != 0
	}
	return err
}

// take deals with the frame found, unless something else must happen first.
func (a *assembler2) take() {
	p := &a.found.parcel
	standing, number := a.classify(p)
	opening := &a.candidates[openerCandidate]
	switch borne, earlier := a.borneOut(p); {
	case borne == opening:
		a.adopt(opening) // before all else, since it may have the identity of the current stream
	case standing == member:
		a.waiting = !a.place(p, number)
	case standing == stale:
		if a.waiting = false; p.header.Spare == 0 {
			a.stats.Repeated++
		}
		a.explain(p)
	case opening.held:
		a.adopt(opening)
	case borne != nil && !earlier && standing != opener:
		a.adopt(borne)
	default:
		if a.waiting = false; earlier {
			borne.held = false // the finder will come to it again
		}
		if c := a.hold(p, standing, true); c != nil && (borne != nil || !a.following() && a.credible(p, standing)) {
			a.adopt(c)
		}
	}
}

func (a *assembler2) adopt(c *candidate) { a.adopted, a.number, c.held = c, -1, false }

// turn takes a step from the current stream to that of the adopted candidate.
func (a *assembler2) turn() error {
	p := &a.adopted.parcel
	if a.number >= 0 {
		if a.place(p, a.number) {
			a.adopted = nil
		}
		return nil
	}
	if i, number, ok := a.roster.resumes(p.header); ok && i == 0 {
		a.number = number // it is the same stream, after a long gap
		return nil
	}
	if !a.window.giveUp(a.window.top) {
		return nil
	}
	if a.following() {
		return a.truncated(a.due(), p.at)
	}
	a.number = a.roster.begin(p.header)
	a.window.reset(a.roster.tracks[0].top)
	if a.rebuilder != nil {
		a.rebuilder.forget()
	}
	return nil
}

// place puts a frame of the current stream in the window. It returns false if earlier
// frames must be released first.
func (a *assembler2) place(p *parcel, number int64) bool {
	w, h := &a.window, p.header
	span := len(w.slots)
	if h.Spare > 0 {
		span = h.Size
	}
	if !w.giveUp(number - int64(span-1)) {
		return false
	}
	if h.Spare == 0 {
		w.put(slot{number: number, kind: h.Kind, share: a.framing.shareOf(p, number), at: p.at}, p.body)
	} else if a.rebuilder.take(w, p, number); h.Spare == a.framing.Spare {
		w.giveUp(number + 1)
		a.doomed = h.Kind == Last
	}
	w.top = max(w.top, number+1)
	a.roster.tracks[0].top, a.open, a.over = w.top, true, false
	for i := range a.candidates {
		a.drop(&a.candidates[i])
	}
	a.count(p)
	a.explain(p)
	return true
}

// explain notes that the input is accounted for up to the end of a frame, and of the
// spare frames that should follow it if it is the last.
func (a *assembler2) explain(p *parcel) {
	frames := 1
	if p.header.Kind == Last {
		frames += a.framing.Spare - p.header.Spare
	}
	f := &a.finder
	a.boundary = max(a.boundary, p.at+int64(frames)*int64(f.stride/f.perByte))
}
