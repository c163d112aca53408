package stream

// maxCandidates is how many frames may wait for a second one. A wrong word that opens is held too,
// and it takes as many of those to push a true frame out.
const maxCandidates = 4

// A candidate is a frame that a sequencer holds without believing it yet.
type candidate struct {
	opened
	held bool
	old  bool // it would be a repeat
	turn int  // counts the candidates, and may wrap
}

// keep makes c a copy of f, in its own room.
func (c *candidate) keep(f *opened) {
	body := append(c.body[:0], f.body...)
	c.opened = *f
	c.body, c.held, c.old = body, true, false
}

// worth orders candidates by how seldom a wrong word has such a header.
func (s *sequencer2) worth(c *candidate) int {
	switch h := &c.header; {
	case !c.held:
		return 0
	case h.Spare > 0 && h.Position == h.Size-1, h.Spare == 0 && !h.Later && h.Position < s.framing.Group:
		return 3 // it is of the first group of a stream
	case h.Spare == 0:
		return 2
	}
	return 1
}

// hold makes a frame a candidate, in place of the oldest of those that are worth least. A spare
// frame is not held if its group is too large to be rebuilt from spare frames alone.
func (s *sequencer2) hold(f *opened, standing standing) {
	if f.header.Size > s.framing.Spare {
		return
	}
	victim := &s.candidates[0]
	for i := range s.candidates {
		c := &s.candidates[i]
		if c.held && c.header == f.header && c.digest == f.digest {
			c.edits = min(c.edits, f.edits) // it is the same frame, from another cut
			return
		}
		if s.worth(c) < s.worth(victim) || s.worth(c) == s.worth(victim) && c.turn-victim.turn < 0 {
			victim = c
		}
	}
	s.drop(victim, f.at)
	s.turns++
	victim.keep(f)
	victim.old, victim.turn, s.holding = standing == behind, s.turns, true
}

// drop forgets a candidate when another frame has come at a byte. It is counted only if it is undamaged
// and lies before that, since any other may be a wrong word, or may be found again.
func (s *sequencer2) drop(c *candidate, at int64) {
	sure := c == &s.opening || c.edits == 0 && !c.salvaged && c.at+s.frameLen <= at
	switch {
	case !c.held || !sure:
	case !c.old:
		s.stats.Foreign++
	case c.header.Spare == 0:
		s.stats.Repeated++
	}
	c.held = false
}

// dropCandidates forgets those that came before a member at a byte.
func (s *sequencer2) dropCandidates(at int64) {
	s.drop(&s.opening, at)
	if !s.holding {
		return
	}
	s.holding = false
	for i := range s.candidates {
		c := &s.candidates[i]
		if c.at <= at {
			s.drop(c, at)
		}
		s.holding = s.holding || c.held
	}
}

// witness returns the candidate that a frame bears out, or nil, and its lead as bearsOut gives it.
// Of several, it is the first in the input.
func (s *sequencer2) witness(f *opened) (first *candidate, lead int64) {
	if s.opening.held {
		if _, ok := s.bearsOut(&f.header, &s.opening.header); ok {
			return &s.opening, 0
		}
	}
	for i := 0; s.holding && i < len(s.candidates); i++ {
		c := &s.candidates[i]
		if !c.held || first != nil && first.at < c.at {
			continue
		}
		if by, ok := s.bearsOut(&f.header, &c.header); ok {
			first, lead = c, by
		}
	}
	return first, lead
}
