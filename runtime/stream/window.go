package stream

// A window puts the data frames of one stream in order. It keeps as many as a group has: those
// that wait behind a gap, and those delivered, which rebuilding needs too.
type window struct {
	slots []slot // a ring,
	base  int64  // which starts with this number

	due   int64 // the number of the next frame to deliver
	top   int64 // no frame is known to have this number, or a higher one
	floor int64 // a frame before this that is missing stays so
	lost  int64 // frames given up just before due, and not yet reported
	at    int64 // where in the input the latest frame starts

	sum    uint32 // of the shares of the frames delivered
	broken bool   // a frame was lost, so the sum says nothing
}

// A slot holds a data frame.
type slot struct {
	number  int64
	at      int64 // where in the input it, or the spare frame that rebuilt it, starts
	body    []byte
	share   uint32
	kind    Kind
	rebuilt bool
}

func newWindow(frames, room int) window {
	slots := make([]slot, frames)
	for i, body := range rows(frames, room) {
		slots[i].body = body
	}
	w := window{slots: slots}
	w.reset(0)
	return w
}

// reset begins a stream, whose frames before first count as lost.
func (w *window) reset(first int64) {
	*w = window{slots: w.slots, due: first, top: first, lost: first}
	for i := range w.slots {
		w.slots[i].number = -1
	}
}

func (w *window) slot(number int64) *slot {
	if len(w.slots) == 1 {
		return &w.slots[0]
	}
	return &w.slots[max(number-w.base, 0)%int64(len(w.slots))]
}

func (w *window) has(number int64) bool { return w.slot(number).number == number }

// giveUp stops waiting for the frames before first, and reports whether release has passed them.
func (w *window) giveUp(first int64) bool {
	w.floor = max(w.floor, first)
	return w.due >= first
}

func (w *window) put(s slot, body []byte) {
	s.body = append(w.slot(s.number).body[:0], body...)
	*w.slot(s.number) = s
}

// ready passes the frames that are given up, and reports whether the next one is there.
func (w *window) ready() bool {
	for w.due < w.floor && !w.has(w.due) {
		skipped := int64(1)
		if w.due >= w.top {
			skipped = w.floor - w.due
		}
		w.due, w.lost = w.due+skipped, w.lost+skipped
	}
	return w.has(w.due)
}

// release returns the frame that is ready, and how many are lost just before it.
func (w *window) release() (s *slot, lost int64) {
	s, lost = w.slot(w.due), w.lost
	w.due++
	w.sum += s.share
	w.lost, w.broken = 0, w.broken || lost > 0
	return s, lost
}

// missing returns the number that follows the frames released.
func (w *window) missing() int64 { return w.due - w.lost }

// skip raises every number by n, and counts as many frames as lost.
func (w *window) skip(n int64, f Framing) {
	w.base, w.due, w.top, w.floor, w.lost = w.base+n, w.due+n, w.top+n, w.floor+n, w.lost+n
	for i := range w.slots {
		if s := &w.slots[i]; s.number >= 0 {
			s.number += n
			s.share = f.Share(s.body, s.number, s.kind)
		}
	}
}
