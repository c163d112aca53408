package stream

import "io"

// nearby is how far past the frame that is due, or past frame 0, a salvaged frame may be.
// Salvage tries many candidates, so the rest of their sequence number must serve as a check.
const nearby = 1 << 10

// An assembler1 follows the sequence numbers of format 1.
type assembler1 struct {
	*Reader
	due int64

	found   cut
	waiting bool  // found is yet to be checked against due
	stall   error // from the source, likewise

	latest     Header // of the frame delivered last
	first      []byte // the payload of frame 0
	twins      int    // copies of it that have followed at once
	twinAt     int64
	restarting bool // they are taken for streams of their own
}

func (Format1) newAssembler(r *Reader) assembler {
	return &assembler1{Reader: r, first: make([]byte, 0, len(r.finder.frame)-Trailer1)}
}

func (a *assembler1) judge(c *cut, frame []byte) bool {
	f, ok := OpenFrame1(frame)
	c.header, c.body = Header{Tag: f.Checksum, Position: f.Sequence}, f.Payload
	if f.Last {
		c.header.Kind = Last
	} else if len(f.Payload) < len(frame)-Trailer1 {
		c.header.Kind = Short
	}
	c.direct = a.skipped(c.header) == 0
	return ok && (!c.salvaged || a.skipped(c.header) < nearby || f.Sequence < nearby)
}

// skipped returns how many frames lie between the one that is due and h.
func (a *assembler1) skipped(h Header) int64 {
	return (int64(h.Position) - a.due) & (SequenceSpace - 1)
}

func (a *assembler1) advance() error {
	switch {
	case a.restarting:
		return a.deliverTwin()
	case a.waiting:
		return a.admit()
	case a.stall != nil:
		err := a.stall
		a.stall = nil
		return a.stalled(err, a.due)
	}
	a.found, a.waiting, a.stall = a.finder.next(a.twins < 2)
	a.restarting = !a.waiting && a.twins > 0
	return nil
}

// admit compares the frame found with the one before, and with the number that is due.
//
// The same frame again is the link's doing, unless it is frame 0: a sender that restarts may well
// say the same. If that frame is full, it counts as repeated only if the stream goes on from it.
func (a *assembler1) admit() error {
	h, due, at := a.found.header, a.due, a.found.at
	switch again := h == a.latest && a.stats.Frames > 0; {
	case again && h.Position > 0 && (due > 0 || !a.strays(at)):
		a.waiting, a.boundary = false, a.finder.offset(a.found.end)
		a.stats.Repeated++
		return nil
	case again && h.Position == 0 && h.Kind == Full:
		if a.waiting = false; due != 1 {
			a.stats.Repeated++ // the numbers have wrapped
		} else if a.twins++; a.twins == 1 {
			a.twinAt = at
		}
		return nil
	case a.twins > 0 && h.Position == 0:
		a.restarting = true
		return nil
	case due > 0 && a.skipped(h) >= SequenceSpace/2:
		a.due = 0
		return a.truncated(due, at)
	}
	a.stats.Repeated += int64(a.twins)
	a.count(&a.found.parcel)
	skipped := a.skipped(h)
	a.waiting, a.twins, a.latest, a.due = false, 0, h, due+skipped+1
	var ending error
	if h.Kind == Last {
		ending, a.due, a.boundary = io.EOF, 0, a.finder.offset(a.found.end)
	} else if h.Position == 0 {
		a.first = append(a.first[:0], a.found.body...)
	}
	return a.deliver(a.found.body, due+skipped, skipped, at, ending)
}

// deliverTwin cuts the stream off, and then begins the next with a copy of its frame 0.
func (a *assembler1) deliverTwin() error {
	if a.due > 0 {
		a.due = 0
		return a.truncated(1, a.twinAt)
	}
	a.twins--
	a.due, a.restarting = 1, a.twins > 0
	return a.deliver(a.first, 0, 0, a.twinAt, nil)
}
