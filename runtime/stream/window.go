package stream

import "io"

// A window puts the data frames of one stream in order. It keeps as many as a group has: those
// that wait behind a gap, and those delivered, which rebuilding needs too.
type window struct {
	slots []slot // a ring

	due   int64 // the number of the next frame to deliver
	top   int64 // no frame is known to have this number, or a higher one
	floor int64 // a frame before this that is missing stays so
	lost  int64 // frames given up just before due, and not yet reported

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
	return window{slots: slots}
}

// reset begins a stream, whose frames before first count as lost.
func (w *window) reset(first int64) {
	*w = window{slots: w.slots, due: first, top: first, lost: first}
	for i := range w.slots {
		w.slots[i].number = -1
	}
}

func (w *window) slot(number int64) *slot { return &w.slots[number%int64(len(w.slots))] }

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

// release hands r the frame that is ready, and returns it with the loss before it, if any.
func (w *window) release(r *Reader) (*slot, error) {
	s, lost := w.slot(w.due), w.lost
	w.due, w.lost, w.sum, w.broken = w.due+1, 0, w.sum+s.share, w.broken || lost > 0
	if s.rebuilt {
		r.stats.Rebuilt++
	}
	payload, _ := Payload(s.body, s.kind)
	var ending error
	if s.kind == Last {
		if ending = io.EOF; !w.broken && !Matches(s.body, w.sum) {
			ending = &MismatchError{r.offset + int64(len(payload)), s.at}
		}
	}
	return s, r.deliver(payload, s.number, lost, s.at, ending)
}
