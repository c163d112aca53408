package pool

import (
	"bytes"
	"cmp"
	"iter"
	"maps"
	"math"
	"slices"

	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/internal/reads/locate"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

// format2 serves formats 2 and 3. It sorts frames by their streams, and assembles one of these.
type format2 struct {
	census
	summary *Summary
	payload int
	erasure *stream.Erasure
	asked   *uint32 // nil unless the caller has named a stream

	slots *shelf

	// While the frames of one stream come in order, as on a live link.
	live      *known
	arrived   []uint32 // their slots
	shuffled  bool
	delivered int
	settled   bool // frames have been delivered, so no other stream can be chosen

	parts []Part // after finish
}

func newFormat2(l *link.Link, id *uint32, summary *Summary) *format2 {
	f := &format2{
		census: census{framing: l.Framing}, summary: summary, payload: l.Payload(),
		erasure: l.NewErasure(), slots: newShelf(l.Payload()),
	}
	if id != nil {
		f.asked = id
		f.believe(identity{*id, false})
		f.believe(identity{*id, l.Framing.HasFormer()})
	}
	return f
}

func (f *format2) add(hit locate.Hit) {
	id, forgotten := f.slots.vote(hit)
	f.summary.Overruled += forgotten.single()
	if !f.shuffled && hit.Header.Spare == 0 {
		f.follow(hit, id)
	}
}

// follow notes whether a data frame has come in its turn. Another stream's frame breaks the
// order only while that stream may yet be chosen.
func (f *format2) follow(hit locate.Hit, id uint32) {
	k, number := f.owner(hit.Header, hit.Odds)
	if f.live == nil && (f.asked == nil || k != nil && k.id == *f.asked) {
		f.live = k
	}
	switch due := int64(len(f.arrived)); {
	case k != f.live:
		f.shuffled = f.asked == nil && !f.settled
	case number > due:
		f.shuffled = true
	case number == due:
		f.arrived = append(f.arrived, id)
	}
}

func (f *format2) order() Order {
	return orderOf(f.shuffled, f.latestIs(stream.Last))
}

// latestIs reports whether the latest frame that came in its turn is of a kind.
func (f *format2) latestIs(kind stream.Kind) bool {
	if len(f.arrived) == 0 {
		return false
	}
	_, latest := f.slots.first(f.arrived[len(f.arrived)-1])
	return latest == kind
}

// next delivers frames early only for a sender that flushes. Any other may be followed by
// a stream with more reads.
func (f *format2) next() (Part, bool) {
	if len(f.parts) > 0 {
		part := f.parts[0]
		f.parts[0] = Part{}
		f.parts = f.parts[1:]
		return part, true
	}
	if f.delivered == len(f.arrived) || f.shuffled || f.delivered == 0 && !f.latestIs(stream.Short) {
		return Part{}, false
	}
	payload, _ := f.slots.first(f.arrived[f.delivered])
	f.settled, f.delivered = true, f.delivered+1
	return Part{Payload: payload}, true
}

// known yields the likeliest version of every frame, sealed as it was sent.
func (f *format2) known() (int, iter.Seq[[]byte]) {
	return int(f.slots.count), func(yield func([]byte) bool) {
		frame := make([]byte, f.payload+f.framing.Overhead())
		for id, h := range f.slots.all() {
			v, sealing := f.slots.slot(id).versions[0], f.framing.Of(h)
			h.Kind = v.kind
			copy(frame, v.body)
			sealing.Seal(frame, h)
			if sealing.Redraw {
				sealing.Draw(frame, v.draw)
			}
			if !yield(frame) {
				return
			}
		}
	}
}

func (f *format2) finishIfWhole() bool {
	before := *f.summary
	f.assemble(1)
	if !f.summary.Checked {
		*f.summary, f.parts = before, nil
		return false
	}
	f.dropDelivered()
	return true
}

func (f *format2) finish() {
	f.assemble(math.MaxInt)
	f.dropDelivered()
}

// assemble makes the parts, and puts at most so many choices to the check of the whole.
func (f *format2) assemble(trials int) {
	chosen, reads := f.choose()
	a := &assembly{
		census: &f.census, sealing: f.framing.Of(stream.Header{Former: chosen.former}), unit: f.summary.Unit,
		payload: f.payload, erasure: f.erasure, shelf: f.slots, spares: map[shape][]uint32{},
	}
	a.data = make([]numbered, 0, f.slots.count)
	for id, h := range f.slots.all() {
		if number, ok := f.fits(chosen, h, locate.SureOdds); ok {
			a.add(h, number, id)
		}
	}
	f.parts = a.assemble(f.summary, min(trials, a.maxTrials()))
	// With a short trailer, a frame may fit two streams and be used by the one that does not own it.
	unowned := reads - f.summary.Decoded - f.summary.Salvaged
	f.summary.Overruled, f.summary.Strangers = f.summary.Overruled+max(unowned, 0), f.summary.Strangers+min(unowned, 0)
}

// dropDelivered takes what was delivered early from the parts, whose start it must be.
func (f *format2) dropDelivered() {
	for number, id := range f.arrived[:f.delivered] {
		payload, _ := f.slots.first(id)
		i := slices.IndexFunc(f.parts, func(p Part) bool { return p.Fault == nil || p.Fault.Kind != Mismatch })
		if i < 0 || f.parts[i].Fault != nil || !bytes.HasPrefix(f.parts[i].Payload, payload) {
			f.parts = []Part{{Fault: &Fault{
				Kind: Mismatch, Frame: int64(number), Cause: Frames(int64(number), 1) +
					" was written as it came, and later input refutes it",
			}}}
			break
		}
		f.parts[i].Payload = f.parts[i].Payload[len(payload):]
		f.parts[i].frames--
		if f.parts[i].frames == 0 {
			f.parts = slices.Delete(f.parts, i, i+1)
		}
	}
	f.arrived, f.delivered = nil, 0
}

// choose returns the stream to recover and its reads, and notes the others.
func (f *format2) choose() (chosen *known, reads int64) {
	type tally struct {
		votes
		first int64
	}
	tallies := map[*known]*tally{}
	if f.asked != nil {
		at, _ := f.search(identity{id: *f.asked})
		tallies[f.streams[at]] = new(tally)
	}
	for id, h := range f.slots.all() {
		k, _ := f.owner(h, locate.SureOdds)
		for _, v := range f.slots.slot(id).versions {
			if tallies[k] == nil {
				tallies[k] = &tally{first: v.order}
			}
			tallies[k].add(v.votes)
			tallies[k].first = min(tallies[k].first, v.order)
		}
	}
	ranked := slices.SortedFunc(maps.Keys(tallies), func(j, k *known) int {
		a, b := tallies[j], tallies[k]
		return cmp.Or(cmp.Compare(b.primed, a.primed), cmp.Compare(b.reads(), a.reads()), cmp.Compare(a.first, b.first),
			cmp.Compare(j.id, k.id), cmp.Compare(j.rank, k.rank))
	})
	if len(ranked) == 0 {
		return new(known), 0
	}
	switch {
	case f.settled:
		chosen = f.live
	case f.asked != nil:
		chosen = ranked[slices.IndexFunc(ranked, func(k *known) bool { return k.id == *f.asked })]
	default:
		chosen = ranked[0]
	}
	f.summary.Former = chosen.former
	f.summary.Streams = []Stream{{chosen.id, tallies[chosen].single()}}
	for _, k := range ranked {
		if k != chosen && tallies[k].reads() > 0 {
			f.summary.Streams = append(f.summary.Streams, Stream{k.id, tallies[k].single()})
			f.summary.Strangers += tallies[k].single()
		}
	}
	return chosen, tallies[chosen].single()
}
