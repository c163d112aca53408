package pool

import (
	"bytes"
	"cmp"
	"maps"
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

	slots map[stream.Header]*slot // a data frame's has the kind Full, whatever its versions have

	// While the frames of one stream come in order, as on a live link.
	live      *known
	arrived   []*version
	shuffled  bool
	delivered int
	settled   bool // frames have been delivered, so no other stream can be chosen

	parts []Part // after finish
}

func newFormat2(l *link.Link, id *uint32, summary *Summary) *format2 {
	f := &format2{
		census: census{framing: l.Framing}, summary: summary, payload: l.Payload(),
		erasure: l.NewErasure(), slots: map[stream.Header]*slot{},
	}
	if id != nil {
		f.asked = id
		f.believe(identity{*id, false})
		f.believe(identity{*id, l.Framing.HasFormer()})
	}
	return f
}

func (f *format2) add(hit locate.Hit) {
	key := hit.Header
	if key.Spare == 0 {
		key.Kind = stream.Full
	}
	s := f.slots[key]
	if s == nil {
		s = new(slot)
		f.slots[key] = s
	}
	f.summary.Overruled += s.vote(hit, hit.Frame[:f.payload], hit.Header.Kind).reads()
	if !f.shuffled && key.Spare == 0 {
		f.follow(hit, s)
	}
}

// follow notes whether a data frame has come in its turn. Another stream's frame breaks the
// order only while that stream may yet be chosen.
func (f *format2) follow(hit locate.Hit, s *slot) {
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
		f.arrived = append(f.arrived, s.versions[0])
	}
}

func (f *format2) order() Order {
	return orderOf(f.shuffled, len(f.arrived) > 0 && f.arrived[len(f.arrived)-1].kind == stream.Last)
}

// next delivers frames early only for a sender that flushes. Any other may be followed by
// a stream with more reads.
func (f *format2) next() (Part, bool) {
	if len(f.parts) > 0 {
		part := f.parts[0]
		f.parts = f.parts[1:]
		return part, true
	}
	if f.delivered == len(f.arrived) || f.shuffled || f.delivered == 0 && f.arrived[len(f.arrived)-1].kind != stream.Short {
		return Part{}, false
	}
	v := f.arrived[f.delivered]
	f.settled, f.delivered = true, f.delivered+1
	payload, _ := stream.Payload(v.body, v.kind)
	return Part{Payload: payload}, true
}

func (f *format2) finish() {
	chosen, reads := f.choose()
	a := &assembly{
		census: &f.census, sealing: f.framing.Of(stream.Header{Former: chosen.former}), unit: f.summary.Unit,
		payload: f.payload, erasure: f.erasure, data: map[int64]*slot{}, spares: map[shape][]*slot{},
	}
	for h, s := range f.slots {
		if number, ok := f.fits(chosen, h, locate.SureOdds); ok {
			a.add(h, number, s)
		}
	}
	f.parts = a.assemble(f.summary)
	// With a short trailer, a frame may fit two streams and be used by the one that does not own it.
	unowned := reads - f.summary.Decoded - f.summary.Salvaged
	f.summary.Overruled, f.summary.Strangers = f.summary.Overruled+max(unowned, 0), f.summary.Strangers+min(unowned, 0)
	f.dropDelivered()
}

// dropDelivered takes what was delivered early from the parts, whose start it must be.
func (f *format2) dropDelivered() {
	for number, v := range f.arrived[:f.delivered] {
		payload, _ := stream.Payload(v.body, v.kind)
		i := slices.IndexFunc(f.parts, func(p Part) bool { return p.Fault == nil || p.Fault.Kind != Mismatch })
		if i < 0 || f.parts[i].Fault != nil || !bytes.Equal(f.parts[i].Payload, payload) {
			f.parts = []Part{{Fault: &Fault{
				Kind: Mismatch, Frame: int64(number), Cause: Frames(int64(number), 1) +
					" was written as it came, and later input refutes it",
			}}}
			break
		}
		f.parts[i] = f.parts[0]
		f.parts = f.parts[1:]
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
	for h, s := range f.slots {
		k, _ := f.owner(h, locate.SureOdds)
		for _, v := range s.versions {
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
	f.summary.Streams = []Stream{{chosen.id, tallies[chosen].reads()}}
	for _, k := range ranked {
		if k != chosen && tallies[k].reads() > 0 {
			f.summary.Streams = append(f.summary.Streams, Stream{k.id, tallies[k].reads()})
			f.summary.Strangers += tallies[k].reads()
		}
	}
	return chosen, tallies[chosen].reads()
}
