package stream

// nearby is how far past the frame that is due, or past frame 0, a salvaged frame may be.
// Salvage tries many candidates, so the rest of their sequence number must serve as a check.
const nearby = 1 << 10

// A sequencer1 follows the sequence numbers of format 1.
type sequencer1 struct {
	*ledger
	due   int64
	found *opened // nil once it is dealt with

	latest     Header // of the frame delivered last
	first      []byte // the payload of frame 0
	twins      int    // copies of it that have followed at once
	twinAt     int64
	restarting bool // they are taken for streams of their own
}

func (Format1) newSequencer(l *ledger, frameBytes int) sequencer {
	return &sequencer1{ledger: l, first: make([]byte, 0, frameBytes-Trailer1)}
}

func (s *sequencer1) offer(f *opened) answer {
	switch skipped := s.skipped(f.header); {
	case skipped == 0:
		return awaited
	case !f.salvaged || skipped < nearby || f.header.Position < nearby:
		return wanted
	}
	return refused
}

// skipped returns how many frames lie between the one that is due and h.
func (s *sequencer1) skipped(h Header) int64 {
	return (int64(h.Position) - s.due) & (SequenceSpace - 1)
}

func (s *sequencer1) take(f *opened) { s.found = f }

// One copy of frame 0 may wait for the next frame, however long that takes.
func (s *sequencer1) hesitates() bool { return s.twins >= 2 }

func (s *sequencer1) pause() { s.restarting = s.twins > 0 }

func (s *sequencer1) next() (news report) {
	for news.outcome == nothing {
		switch {
		case s.restarting:
			news = s.deliverTwin()
		case s.found != nil:
			news = s.admit(s.found)
		case s.ending:
			news = s.finish(s.due)
		default:
			return news
		}
	}
	return news
}

// admit compares a frame with the one before, and with the number that is due.
//
// The same frame again is the link's doing, unless it is frame 0: a sender that restarts may well
// say the same. If that frame is full, it counts as repeated only if the stream goes on from it.
func (s *sequencer1) admit(f *opened) report {
	h, due := f.header, s.due
	again := h == s.latest && s.stats.Frames > 0
	switch {
	case again && h.Position > 0 && (due > 0 || !s.strays(f.at)):
		s.found = nil
		s.stats.Repeated++
		s.explain(f, 1)
	case again && h.Position == 0 && h.Kind == Full:
		s.found = nil
		s.holdTwin(f)
	case s.twins > 0 && h.Position == 0:
		s.restarting = true
	case due > 0 && s.skipped(h) >= SequenceSpace/2:
		s.due = 0
		return s.cutOff(due, f.at)
	default:
		s.found = nil
		return s.deliverFrame(f)
	}
	return report{}
}

func (s *sequencer1) holdTwin(f *opened) {
	if s.due != 1 {
		s.stats.Repeated++ // the numbers have wrapped
		return
	}
	if s.twins == 0 {
		s.twinAt = f.at
	}
	s.twins++
}

func (s *sequencer1) deliverFrame(f *opened) report {
	skipped := s.skipped(f.header)
	news := report{outcome: delivered, payload: f.body, number: s.due + skipped, lost: skipped, at: f.at}
	s.stats.Repeated += int64(s.twins)
	s.count(f)
	s.twins, s.latest, s.due = 0, f.header, news.number+1
	if f.header.Kind == Last {
		news.outcome, s.due = ended, 0
		s.explain(f, 1)
	} else if f.header.Position == 0 {
		s.first = append(s.first[:0], f.body...)
	}
	return s.deliver(news)
}

// deliverTwin cuts the stream off, and then begins the next with a copy of its frame 0.
func (s *sequencer1) deliverTwin() report {
	if s.due > 0 {
		s.due = 0
		return s.cutOff(1, s.twinAt)
	}
	s.twins--
	s.due, s.restarting = 1, s.twins > 0
	return s.deliver(report{outcome: delivered, payload: s.first, at: s.twinAt})
}
