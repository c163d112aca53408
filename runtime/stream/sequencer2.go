package stream

// A sequencer2 sorts the frames of formats 2 and 3 into streams. Its rules are the cases of offer,
// next, sort and turn, of which the first that applies is taken.
//
// A damaged frame opens to a random header, so a frame is believed only for what a wrong word
// seldom does: it lies near the frames of a known stream, it is the first of a new one, it bears
// out a candidate, or its code vouches for it.
type sequencer2 struct {
	*ledger
	numbering
	framing   Framing
	tracks    []track // the latest streams, the current one first
	window    window  // of the current stream
	rebuilder rebuilder

	found   *opened // from the finder; nil once it is dealt with
	adopted *opened // believed, and to be dealt with before found

	opening    candidate // an opener, which waits to see whether the current stream goes on
	candidates []candidate
	holding    bool // some of those may be held
	turns      int

	unsure bool // the stream has begun with the spare frames of one group, which do not tell their lap
	doomed bool // its last frame is known, and cannot be rebuilt
}

func (f Format2) newSequencer(l *ledger, frameBytes int) sequencer {
	room := frameBytes - f.Framing.Overhead()
	s := &sequencer2{
		ledger: l, numbering: f.Framing.numbering(), framing: f.Framing,
		// To remember many would let a new stream be taken for an old one too often.
		tracks:     make([]track, 0, min(f.Framing.IDBits()/4, 4)),
		window:     newWindow(max(f.Framing.Group, 1), room),
		candidates: make([]candidate, maxCandidates),
	}
	bodies := rows(maxCandidates+1, room)
	for i := range s.candidates {
		s.candidates[i].body = bodies[i]
	}
	s.opening.body = bodies[maxCandidates]
	if f.Framing.Spare > 0 {
		s.rebuilder = f.Spares.newRebuilder(f.Framing, room)
	}
	return s
}

func (s *sequencer2) offer(f *opened) answer {
	m, due := s.classify(f), s.window.due
	unneeded := f.header.Spare > 0 && m.number == due-1 && m.track == 0 && m.standing >= repeat
	if m.standing == member && m.number == due || unneeded {
		return awaited
	}
	if witness, _ := s.witness(f); m.standing == member || m.standing == repeat || witness != nil || s.credible(f, m.standing) {
		return wanted
	}
	s.hold(f, m.standing)
	return refused
}

// following reports whether a stream has begun, and has neither ended nor been cut off.
func (s *sequencer2) following() bool { return s.open && len(s.tracks) > 0 }

// credible reports whether a frame that is neither a member nor a repeat is believed alone.
func (s *sequencer2) credible(f *opened, standing standing) bool {
	data := f.header.Spare == 0
	if s.following() {
		return standing == opener && data
	}
	return standing == opener || f.vouched && data
}

func (s *sequencer2) take(f *opened) { s.found = f }

func (s *sequencer2) hesitates() bool { return s.opening.held || s.unsure }

func (s *sequencer2) pause() {
	s.unsure = false
	if s.opening.held {
		s.adopt(&s.opening)
	}
}

func (s *sequencer2) next() (news report) {
	for news.outcome == nothing {
		switch ready := s.window.ready(); {
		case ready && !s.unsure:
			return s.release()
		case s.doomed && !s.unsure:
			s.doomed, s.tracks[0].ended = false, true
			return s.cutOff(s.window.missing(), s.window.at)
		case s.adopted != nil:
			news = s.turn(s.adopted)
		case s.found != nil:
			s.sort(s.found)
		case !s.ending:
			return news
		case !s.window.giveUp(s.window.top):
		case s.open:
			news = s.finish(s.window.missing())
		default:
			news = s.finish(0)
		}
	}
	return news
}

// sort takes a step with the frame found.
func (s *sequencer2) sort(f *opened) {
	m := s.classify(f)
	s.unsure = s.unsure && m.standing == member && f.header.Spare > 0 && m.number < s.window.top
	witness, lead := s.witness(f)
	switch {
	case witness == &s.opening, witness != nil && lead == 0 && (m.standing != opener || f.header.Spare > 0):
		s.adopt(witness)
	case m.standing == member:
		if s.admit(f, m.number) {
			s.found = nil
		}
	case m.standing == repeat:
		s.found = nil
		s.pass(f, m)
	case s.opening.held:
		s.adopt(&s.opening)
	case witness != nil && witness.at < f.at && lead < int64(max(s.framing.Group, 2)):
		// The two have changed places, and the window has room for both.
		s.found, s.adopted, witness.held = &witness.opened, f, false
	case witness != nil, !s.following() && s.credible(f, m.standing):
		s.found, s.adopted = nil, f
	case m.standing == opener:
		s.found = nil
		s.opening.keep(f)
	default:
		s.found = nil
		s.hold(f, m.standing)
	}
}

func (s *sequencer2) adopt(c *candidate) { s.adopted, c.held, s.unsure = &c.opened, false, false }

// turn takes a step towards making the adopted frame a member.
func (s *sequencer2) turn(f *opened) report {
	switch m := s.classify(f); {
	case m.standing == member:
		if s.admit(f, m.number) {
			s.adopted = nil
		}
	case m.standing == repeat, m.standing == behind:
		s.adopted = nil
		s.pass(f, m)
	case m.standing == ahead && m.track == 0:
		s.tracks[0].top = m.number // it is the same stream, after a long gap
	case !s.window.giveUp(s.window.top):
	case s.following():
		return s.cutOff(s.window.missing(), f.at)
	default:
		s.begin(f, m)
	}
	return report{}
}

// begin makes the stream of a frame the current one.
func (s *sequencer2) begin(f *opened, m match) {
	t, had := s.trackFrom(&f.header), int64(0)
	if m.standing == ahead {
		t = s.tracks[m.track]
		had, t.top = t.top, m.number
	}
	s.makeCurrent(t)
	s.window.reset(had)
	s.unsure = m.standing != ahead && f.header.Spare > 0 && t.top < s.lap() && !s.ending
	if s.rebuilder != nil {
		s.rebuilder.forget()
	}
}

// admit puts a member in the window. It returns false if earlier frames must be released first.
func (s *sequencer2) admit(f *opened, number int64) bool {
	w, h, t := &s.window, &f.header, &s.tracks[0]
	if h.Later && number < s.lap() {
		s.skipLap()
		number += s.lap()
	}
	span := len(w.slots)
	if h.Spare > 0 {
		span = h.Size
	}
	if !w.giveUp(number + 1 - int64(span)) {
		s.unsure = s.unsure && !w.has(w.due)
		return false
	}
	if h.Spare == 0 {
		w.put(slot{number: number, kind: h.Kind, share: s.framing.shareOf(f, number), at: f.at}, f.body)
		t.guessed = t.guessed && h.Later
	} else {
		s.rebuilder.take(w, f, number)
	}
	if h.Spare > 0 && h.Spare == s.framing.Spare {
		w.giveUp(number + 1)
		s.doomed = h.Kind == Last
	}
	w.top, w.at = max(w.top, number+1), f.at
	t.top, s.open = w.top, true
	s.dropCandidates(f.at)
	s.count(f)
	s.account(f)
	return true
}

// skipLap renumbers the current stream, whose spare frames were wrongly put in the first lap.
func (s *sequencer2) skipLap() {
	t := &s.tracks[0]
	*t = track{id: s.lapBefore(t.id), former: t.former, top: t.top + s.lap(), guessed: true}
	s.window.skip(s.lap(), s.framing.Of(Header{Former: t.former}))
	s.rebuilder.forget()
}

// pass drops a repeat.
func (s *sequencer2) pass(f *opened, m match) {
	s.tracks[m.track].echo = m.number
	if f.header.Spare == 0 {
		s.stats.Repeated++
	}
	s.account(f)
}

// account explains the input of a frame, and of the spare frames that should follow a last one.
func (s *sequencer2) account(f *opened) {
	frames := 1
	if f.header.Kind == Last {
		frames += s.framing.Spare - f.header.Spare
	}
	s.explain(f, frames)
}

// release reports the frame that is ready.
func (s *sequencer2) release() report {
	frame, lost := s.window.release()
	news := report{outcome: delivered, number: frame.number, lost: lost, at: frame.at}
	news.payload, _ = Payload(frame.body, frame.kind)
	t := &s.tracks[0]
	t.latest = sample{frame.number + 1, frame.share}
	if t.first.after == 0 {
		t.first = t.latest
	}
	if t.guessed && lost == frame.number {
		news.lap = s.lap()
	}
	if frame.rebuilt {
		s.stats.Rebuilt++
	}
	if frame.kind == Last {
		s.doomed, t.ended, t.repeatable = false, true, frame.body[len(frame.body)-1]&flagRepeatable != 0
		news.outcome = ended
		if !s.window.broken && !Matches(frame.body, s.window.sum) {
			news.outcome = mismatched
		}
	}
	return s.deliver(news)
}
