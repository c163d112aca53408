package stream

import "hash/maphash"

// Format2 is stream format 2, or with the Digest of CRCs format 3.
type Format2 struct {
	Framing Framing
	Spares  Spares // if the framing has any
	// Former makes a reader of format 3 take streams of format 2 as well. Each word then has two
	// chances to pass for a frame of a new stream.
	Former bool
}

// Spares is the part of a Format2 that makes and uses spare frames.
type Spares interface {
	newParity(f Framing, room int) parity
	newRebuilder(f Framing, room int) rebuilder
}

// A parity makes the spare frames of one group after another.
type parity interface {
	// add takes in the body of a data frame, and reports whether the group is full.
	add(body []byte) bool
	// send closes the group, if it has any frame. final is the header of its latest one.
	send(w *Writer, s *sealer, final Header)
}

// A framer2 makes the frames of formats 2 and 3.
type framer2 struct {
	framing sealer
	parity  parity // may be nil

	id     uint32
	hasID  bool
	flags  uint32 // for the tail
	number int64
	latest Header
	sum    uint32 // of the shares so far
}

func (f Format2) newFramer(frameBytes int) (framer, int) {
	made, room := &framer2{framing: f.Framing.sealer()}, frameBytes-f.Framing.Overhead()
	if f.Framing.Spare > 0 {
		made.parity = f.Spares.newParity(f.Framing, room)
	}
	return made, room
}

func (f *framer2) setID(id uint32, repeatable bool) error {
	if f.number > 0 {
		return fixedError("the identity of a stream must be set before its first frame")
	}
	f.id, f.hasID, f.flags = id, true, 0
	if repeatable {
		f.flags = flagRepeatable
	}
	return nil
}

func (f *framer2) send(w *Writer, last bool) {
	switch {
	case last:
		f.sendLast(w)
	case w.held < len(w.payload):
		pad(w.payload, w.held)
		f.sendBody(w, Short)
	default:
		f.sendBody(w, Full)
	}
}

func (f *framer2) sendLast(w *Writer) {
	padded, tail := splitTail(w.payload)
	if w.held > 0 && w.held >= len(padded) {
		f.send(w, false)
		f.flags |= flagAfterShort
	}
	if len(padded) > 0 {
		pad(padded, w.held)
	}
	putBigEndian(tail, checkOf(f.sum+f.framing.Share(w.payload, f.number, Last), tail)|f.flags)
	f.sendBody(w, Last)
}

func (f *framer2) sendBody(w *Writer, kind Kind) {
	if !f.hasID {
		// Where the seed is always the same, different first bytes still tell streams apart.
		f.id, f.hasID = uint32(maphash.Bytes(maphash.MakeSeed(), w.payload)), true
	}
	d := f.framing.hash(w.payload)
	f.latest.Position++
	f.latest.Kind = kind
	if f.number == 0 || f.latest.Position>>(f.framing.placeBits-f.framing.roleBits) > 0 {
		f.latest = f.framing.Header(f.id, f.number, kind) // a lap begins
	}
	f.sum += d.share(f.number, kind)
	f.number++
	full := f.parity != nil && f.parity.add(w.payload)
	f.framing.seal(w.frame, &f.latest, d, 0)
	w.emit()
	if full {
		f.flush(w)
	}
}

func (f *framer2) flush(w *Writer) {
	if f.parity != nil {
		f.parity.send(w, &f.framing, f.latest)
	}
}
