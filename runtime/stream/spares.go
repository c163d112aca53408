package stream

func (p Products) newParity(f Framing, room int) parity {
	return &spareSums{
		framing: f, erasure: NewErasure(p, f.Spare), bodies: make([]byte, f.Spare*room),
		held: rows(min(f.Group, batch), room)[:0],
	}
}

// spareSums are the spare bodies of a group, as far as it has been sent.
type spareSums struct {
	framing Framing
	erasure *Erasure
	bodies  []byte
	held    [][]byte // the latest data bodies, which are not yet in the sums
	size    int
}

func (s *spareSums) add(body []byte) bool {
	s.held = s.held[:len(s.held)+1]
	copy(s.held[len(s.held)-1], body)
	s.size++
	if len(s.held) == cap(s.held) {
		s.catchUp()
	}
	return s.size == s.framing.Group
}

func (s *spareSums) catchUp() {
	s.erasure.Add(s.bodies, s.size-len(s.held), s.held)
	s.held = s.held[:0]
}

func (s *spareSums) send(w *Writer, sealer *sealer, h Header) {
	if s.size == 0 {
		return
	}
	s.catchUp()
	h.Size, s.size = s.size, 0
	for rest := s.bodies; len(rest) > 0; rest = rest[len(w.payload):] {
		h.Spare++
		copy(w.payload, rest)
		sealer.seal(w.frame, &h, sealer.hash(w.payload), 0)
		w.emit()
	}
	clear(s.bodies)
}

// A rebuilder fills the gaps of a window from spare frames.
type rebuilder interface {
	// take is given a spare frame of the group that ends with the frame numbered final.
	take(w *window, p *opened, final int64)
	// forget drops the spare frames of a stream that is over.
	forget()
}

func (p Products) newRebuilder(f Framing, room int) rebuilder {
	return &spareStore{
		framing: f, erasure: NewErasure(p, f.Spare),
		data: make([][]byte, f.Group), spares: make([][]byte, f.Spare),
		bodies: make([]byte, f.Spare*room), rebuilt: make([]byte, f.Spare*room),
	}
}

// A spareStore holds spare frames until there are as many as their group has gaps.
type spareStore struct {
	framing Framing
	erasure *Erasure

	group           group // of the spare frames that are held
	data, spares    [][]byte
	bodies, rebuilt []byte
}

// A group is the data frames that a spare frame protects. A header cannot name it, since tags
// and positions come round again.
type group struct {
	final int64 // the number of the final one,
	kind  Kind  // and its kind
	size  int
}

func (s *spareStore) forget() { s.group = group{} }

func (s *spareStore) take(w *window, p *opened, final int64) {
	if w.due > final {
		return
	}
	g, room := group{final, p.header.Kind, p.header.Size}, len(p.body)
	if g != s.group {
		s.group = g
		clear(s.spares)
	}
	j := p.header.Spare - 1
	s.spares[j] = append(s.bodies[j*room:j*room], p.body...)

	first, data := final-int64(g.size-1), s.data[:g.size]
	for i := range data {
		data[i] = nil
		if w.has(first + int64(i)) {
			data[i] = w.slot(first + int64(i)).body
		}
	}
	if !s.erasure.Rebuild(s.rebuilt, data, s.spares) {
		return
	}
	framing := s.framing.Of(p.header)
	for i, body := range data {
		kind, number := Full, first+int64(i)
		if number == final {
			kind = g.kind
		} else if number == final-1 && g.kind == Last {
			kind = KindBefore(data[i+1])
		}
		if _, ok := Payload(body, kind); ok && !w.has(number) {
			w.put(slot{number: number, kind: kind, share: framing.Share(body, number, kind), at: p.at, rebuilt: true}, body)
		}
	}
}
