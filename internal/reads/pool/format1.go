package pool

import (
	"fmt"
	"iter"
	"maps"
	"slices"

	"github.com/insdelgen/insdelgen/internal/reads/locate"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

const (
	// remembered is how many of the first frames are kept once delivered. Every stream has
	// those numbers, so a second stream shows among them.
	remembered = 1 << 12
	// maxWaitingBytes limits the frames that wait for an earlier one, while reads still come.
	maxWaitingBytes = 64 << 20
	slotBytes       = 128 // beside the frame
)

// format1 assembles a stream that has no identity and no check of the whole. It can see
// a second stream only where two frames differ, or where one lies past the end.
type format1 struct {
	summary *Summary
	payload int

	slots    map[int64]*slot
	held     int64 // slots that are yet to be delivered
	latest   int64 // the number by which sequence numbers are unwrapped
	unbroken int64 // the frames before this have all been read
	shuffled bool

	due      int64   // the next frame to deliver
	waiting  []int64 // numbers of slots in order, sorted only now and then
	late     *Fault  // a conflict with a frame that was delivered
	warned   int64   // conflicts before this have been reported
	finished bool
	ended    bool
}

// Open implements locate.Judge.
func (*format1) Open(opened, message []byte, _ int) (stream.Header, locate.Verdict) {
	if _, ok := stream.OpenFrame1(message); ok {
		copy(opened, message)
		return stream.Header{}, locate.Take
	}
	return stream.Header{}, locate.Refuse
}

// Learn implements locate.Judge.
func (*format1) Learn([]locate.Hit, locate.Doubts) bool { return false }

func (f *format1) add(hit locate.Hit) {
	frame, _ := stream.OpenFrame1(hit.Frame)
	number := f.unwrap(int64(frame.Sequence))
	kind, s := stream.Full, f.slots[number]
	if frame.Last {
		kind = stream.Last
	}

	if number < f.due {
		v := s.chosen()
		if v == nil || v.kind == kind && slices.Equal(v.body, frame.Payload) {
			f.summary.use(&version{votes: voteOf(hit)})
			return
		}
		f.summary.Strangers++
		if f.late == nil {
			f.late = &Fault{Kind: Conflict, Frame: number, Place: hit.Place, Cause: differs(number, v)}
		}
		return
	}
	if s == nil {
		s = new(slot)
		f.slots[number], f.held = s, f.held+1
		if i, _ := slices.BinarySearch(f.waiting, number); i < len(f.waiting) {
			f.waiting = slices.Insert(f.waiting, i, number)
		}
	}
	f.summary.Strangers += s.vote(hit, frame.Payload, kind).reads()
	f.shuffled = f.shuffled || number > f.unbroken
	if number == f.unbroken {
		f.unbroken++
	}
}

// unwrap returns the number nearest to the latest that has a sequence number. One that is far
// ahead does not become the latest.
func (f *format1) unwrap(sequence int64) int64 {
	const space = stream.SequenceSpace
	number := f.latest + (sequence-f.latest+space/2)&(space-1) - space/2
	if number < 0 {
		number += space
	}
	if number < f.latest+space/4 {
		f.latest = max(f.latest, number)
	}
	return number
}

func differs(number int64, used *version) string {
	return fmt.Sprintf("%v has a different frame %d", used.place, number)
}

func (f *format1) order() Order {
	v := f.slots[f.unbroken-1].chosen()
	return orderOf(f.shuffled, f.ended || v != nil && v.kind == stream.Last)
}

// known yields nothing, so all the reads that failed are clustered.
func (*format1) known() (int, iter.Seq[[]byte]) { return 0, slices.Values([][]byte(nil)) }

func (f *format1) finishIfWhole() bool {
	last := f.slots[f.unbroken-1]
	f.finished = f.ended || last != nil && last.versions[0].kind == stream.Last
	return f.finished
}

func (f *format1) finish() { f.finished = true }

func (f *format1) next() (Part, bool) {
	s := f.slots[f.due]
	switch {
	case f.late != nil:
		fault := f.late
		f.late = nil
		return Part{Fault: fault}, true
	case f.ended:
		return f.pastEnd()
	case s != nil:
		return f.deliver(s), true
	case !f.finished && f.held*int64(f.payload+slotBytes) < maxWaitingBytes:
		return Part{}, false
	}
	next, ok := f.firstWaiting()
	if !ok {
		f.ended = true
		return Part{Fault: &Fault{Kind: CutOff, Frame: f.due}}, true
	}
	fault := &Fault{Kind: Lost, Frame: f.due, Count: next - f.due, Place: f.slots[next].versions[0].place}
	f.due, f.summary.Strands, f.summary.Missing = next, next, f.summary.Missing+fault.Count
	return Part{Fault: fault}, true
}

// deliver returns the frame that is due, after reporting any conflict over it.
func (f *format1) deliver(s *slot) Part {
	if s.contested() && f.warned <= f.due {
		// Between a last frame and another with as many votes, what follows decides,
		// unless whole streams are mixed.
		if a, b := s.versions[0], s.versions[1]; a.reads() == b.reads() && a.kind != b.kind && !f.slots[f.due-1].contested() {
			if goesOn := f.slots[f.due+1] != nil; goesOn == (a.kind == stream.Last) {
				s.choice = 1
			}
		}
		f.warned = f.due + 1
		return Part{Fault: &Fault{
			Kind: Conflict, Frame: f.due, Place: s.versions[1-s.choice].place, Cause: differs(f.due, s.chosen()),
		}}
	}
	used := s.chosen()
	for _, v := range s.versions {
		if v != used {
			f.summary.Strangers += v.reads()
		}
	}
	if f.due >= remembered {
		delete(f.slots, f.due)
	}
	f.due, f.held, f.ended = f.due+1, f.held-1, used.kind == stream.Last
	f.summary.use(used)
	f.summary.Strands, f.summary.Edits = f.due, f.summary.Edits+int64(used.edits)
	return Part{Payload: used.body}
}

// pastEnd reports and forgets the frames after the last one.
func (f *format1) pastEnd() (Part, bool) {
	first, ok := f.firstWaiting()
	if !ok {
		return Part{}, false
	}
	cause := fmt.Sprintf("it is frame %d, and this stream ends with frame %d", first, f.due-1)
	fault := &Fault{Kind: Conflict, Frame: first, Place: f.slots[first].versions[0].place, Cause: cause}
	maps.DeleteFunc(f.slots, func(number int64, s *slot) bool {
		if number < f.due {
			return false
		}
		for _, v := range s.versions {
			f.summary.Strangers += v.reads()
		}
		return true
	})
	f.waiting, f.held = nil, 0
	return Part{Fault: fault}, true
}

// firstWaiting returns the least number of a frame that is yet to be delivered.
func (f *format1) firstWaiting() (int64, bool) {
	if f.held == 0 {
		return 0, false
	}
	if len(f.waiting) == 0 || f.waiting[len(f.waiting)-1] < f.due {
		f.waiting = slices.Sorted(maps.Keys(f.slots))
	}
	i, _ := slices.BinarySearch(f.waiting, f.due)
	f.waiting = f.waiting[i:]
	return f.waiting[0], true
}
