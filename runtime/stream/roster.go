package stream

// A track is what a reader remembers of a stream of format 2.
type track struct {
	id            uint32
	top           int64  // no frame is known to have this number, or a higher one
	first, latest sample // of the frames delivered
	ended         bool
	repeatable    bool
}

// A sample recognises one data frame. The zero value is of none.
type sample struct {
	after int64 // the number that follows its own
	share uint32
}

// contradicts reports whether a data frame differs from one that was delivered under its number.
func (t *track) contradicts(f Framing, p *parcel, number int64) bool {
	s := t.first
	if t.latest.after == number+1 {
		s = t.latest
	}
	return s.after == number+1 && s.share != f.shareOf(p, number)
}

func (f Framing) shareOf(p *parcel, number int64) uint32 {
	if p.header.Kind == Last {
		return f.Share(p.body, number, Last)
	}
	return p.digest.share(number, p.header.Kind)
}

// A standing is how a frame relates to the streams that a reader knows.
type standing uint8

const (
	stranger standing = iota // it fits none of them
	opener                   // it is the first of a new one
	stale                    // it fits one, and has nothing new
	member                   // it continues the current one
)

// A roster has the latest streams, starting with the current one. To have many would
// let a new stream be taken for an old one too often.
type roster struct {
	framing Framing
	tracks  []track
}

func newRoster(f Framing) roster { return roster{f, make([]track, 0, min(f.IDBits()/4, 4))} }

// Horizon returns how far past the frames that a reader has seen it believes a frame at once.
func (f Framing) Horizon() int { return 1 << min(3*f.Trailer-6, f.PositionBits()) }

// locate returns the number of a frame in a stream, if that is within a lap of top or in the
// first lap.
func (f Framing) locate(id uint32, top int64, h Header) (number int64, ok bool) {
	lap, unused := int64(1)<<f.PositionBits(), 64-f.IDBits()-f.PositionBits()
	if number = f.Number(id, h); h.Spare == 0 && !h.Later {
		return number, number < lap
	}
	ahead := (number - top) << unused >> unused
	number = top + ahead
	if ok = -lap <= ahead && ahead <= lap; h.Spare == 0 {
		return number, ok && number >= lap
	}
	return number, ok && number >= int64(h.Size-1)
}

// follows reports whether a frame may be believed to come at or after top. A spare frame has many
// roles to choose from, so unless the code vouches for it, it must be near enough to be of use.
func (f Framing) follows(top, number int64, p *parcel) bool {
	if p.header.Spare > 0 {
		if top--; !p.vouched {
			return top <= number && number <= top+int64(f.Spare)+1
		}
	}
	return top <= number && number < top+int64(f.Horizon())
}

// origin returns the identity and the number that a frame has if it is the first to come. Past
// the first lap, which lap it is cannot be known, and the second serves.
func (f Framing) origin(h Header) (id uint32, number int64) {
	if h.Later || h.Position < h.Size-1 {
		return lowBits(h.Tag-lapStep, f.IDBits()), int64(h.Position) + 1<<f.PositionBits()
	}
	return h.Tag, int64(h.Position)
}

// classify returns the standing of a frame, and its number if it is a member. afterGap tells
// that input has gone unexplained since the latest stream ended.
func (r *roster) classify(p *parcel, afterGap bool) (standing, int64) {
	h := p.header
	for i := range r.tracks {
		t := &r.tracks[i]
		number, ok := r.framing.locate(t.id, t.top, h)
		if ok && i == 0 && !t.ended && r.framing.follows(t.top, number, p) {
			return member, number
		}
		if !ok || number >= t.top {
			continue
		}
		if h.Spare == 0 && (t.contradicts(r.framing, p, number) || t.repeatable && number == 0) {
			return opener, 0 // the sender has started again under the same identity
		}
		// A repeatable stream may also start again after the wreck of its first frames.
		if !t.repeatable || !afterGap || number == t.top-1 {
			return stale, 0
		}
	}
	if h.Position == 0 && !h.Later && h.Size <= 1 {
		return opener, 0
	}
	return stranger, 0
}

// confirms reports whether a frame bears out a candidate, and if so whether it comes first.
func (f Framing) confirms(candidate, p *parcel) (ok, earlier bool) {
	id, anchor := f.origin(candidate.header)
	number, ok := f.locate(id, anchor+1, p.header)
	earlier = p.header.Spare == 0 && number <= anchor && anchor-number < int64(f.Horizon())
	return ok && p.header != candidate.header && (earlier || f.follows(anchor+1, number, p)), earlier
}

// resumes returns the track of an unfinished stream that a frame is ahead of.
func (r *roster) resumes(h Header) (index int, number int64, ok bool) {
	for i, t := range r.tracks {
		if number, ok := r.framing.locate(t.id, t.top, h); ok && !t.ended && number >= t.top {
			return i, number, true
		}
	}
	return 0, 0, false
}

// begin makes the stream of a frame the current one, and returns the frame's number.
func (r *roster) begin(h Header) int64 {
	i, number, ok := r.resumes(h)
	var t track
	if ok {
		t = r.tracks[i]
	} else {
		t.id, number = r.framing.origin(h)
		for i < len(r.tracks) && r.tracks[i].id != t.id {
			i++
		}
		if i == len(r.tracks) {
			r.tracks = r.tracks[:min(i+1, cap(r.tracks))]
			i = len(r.tracks) - 1
		}
	}
	copy(r.tracks[1:], r.tracks[:i])
	r.tracks[0] = t
	return number
}
