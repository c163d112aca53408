package stream

// A numbering turns the tags and positions of headers into full numbers, and says how far
// from a known number a frame is believed.
type numbering struct {
	idBits, positionBits int
	// A frame is believed at once within so many numbers. A spare frame has many roles for
	// each number, so its horizon is nearer.
	horizon, spareHorizon int64
}

// Horizon returns how far past the frames that a reader has seen it believes a data frame at once.
func (f Framing) Horizon() int { return 1 << min(3*f.Trailer-6, f.PositionBits()) }

// SpareHorizon is Horizon for a spare frame. It reaches the end of any group that can be rebuilt.
func (f Framing) SpareHorizon() int {
	return max(f.Spare+2, f.Horizon()/max(f.Group*f.Spare, 1))
}

func (f Framing) numbering() numbering {
	return numbering{f.IDBits(), f.PositionBits(), int64(f.Horizon()), int64(f.SpareHorizon())}
}

func (n *numbering) lap() int64 { return 1 << n.positionBits }

// modular is Framing.Number.
func (n *numbering) modular(id uint32, h *Header) int64 {
	return int64(lowBits((h.Tag-id)*lapStepInverse, n.idBits))<<n.positionBits | int64(h.Position)
}

// lapBefore returns the identity under which every frame is one lap further on.
func (n *numbering) lapBefore(id uint32) uint32 { return lowBits(id-lapStep, n.idBits) }

// locate returns the number of a frame in a stream, if it can be one of its frames.
//
// The numbers go round a circle of 2^idBits laps, and a frame of any other stream lies somewhere
// on it too. So only a little of it counts as ahead: 4 to 64 laps for a data frame that says it
// is past the first lap, and one for a spare frame, which does not say. A quarter counts as behind.
func (n *numbering) locate(t *track, h *Header) (number int64, ok bool) {
	if h.Former != t.former {
		return 0, false
	}
	number = n.modular(t.id, h)
	if h.Spare == 0 && !h.Later {
		return number, number < n.lap()
	}
	unused := 64 - n.idBits - n.positionBits
	ahead := (number - t.top) << unused >> unused
	number = t.top + ahead
	switch {
	case ahead < -n.lap()<<n.idBits/4:
		return 0, false
	case h.Spare > 0:
		return number, ahead <= n.lap() && number >= int64(h.Size-1)
	}
	return number, ahead <= n.lap()<<(n.idBits/4) && (number >= n.lap() || t.guessed && number >= 0)
}

// reach returns the horizon for a frame.
func (n *numbering) reach(h *Header) int64 {
	if h.Spare > 0 {
		return n.spareHorizon
	}
	return n.horizon
}

// follows reports whether a frame is within its horizon after the data frames before top. A spare
// frame has the number of the final data frame of its group.
func (n *numbering) follows(top, number int64, h *Header) bool {
	if h.Spare > 0 {
		top--
	}
	return top <= number && number < top+n.reach(h)
}

// trackFrom returns the track of a stream of which this frame is the first to come, with the
// frame's number as its top. It is put in the earliest lap that the header allows.
func (n *numbering) trackFrom(h *Header) track {
	t := track{id: h.Tag, former: h.Former, top: int64(h.Position), guessed: h.Later || h.Spare > 0}
	if h.Later || h.Position < h.Size-1 {
		t.id, t.top = n.lapBefore(t.id), t.top+n.lap()
	}
	return t
}

// bearsOut reports whether two frames are near each other in one stream. If h is the earlier, lead
// is how many frames after it the candidate was sent, and otherwise it is 0.
func (n *numbering) bearsOut(h, candidate *Header) (lead int64, ok bool) {
	t := n.trackFrom(candidate)
	number, ok := n.locate(&t, h)
	switch {
	case !ok || *h == *candidate:
		return 0, false
	case h.Spare > 0 || number > t.top:
		return 0, n.follows(t.top+1, number, h)
	case candidate.Spare > 0:
		return t.top - number + 1, t.top-number < n.horizon
	}
	return t.top - number, number < t.top && t.top-number < n.horizon
}
