package pool

import (
	"cmp"
	"maps"
	"slices"

	"github.com/insdelgen/insdelgen/internal/reads/locate"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

const (
	// maxEnds limits the frames that are tried as the last one.
	maxEnds = 8
	// unknownEnd stands for the number of the last frame when no read tells it.
	unknownEnd = -1
)

// An assembly has the frames of one stream of format 2 or 3.
type assembly struct {
	*census
	sealing stream.Framing // of this stream, which may be of the format before the census's
	unit    string         // as in Summary
	payload int
	erasure *stream.Erasure
	shelf   *shelf
	data    []numbered         // in order, once assemble has begun
	spares  map[shape][]uint32 // the number of each slot plus one, or 0
	held    int64              // slots of both sorts

	end    int64
	groups []*group // in order; those of which no frame was read are left out
}

// A numbered is the slot of a data frame. The census takes no number past maxLimit.
type numbered struct {
	number int32
	slot   uint32
}

func (a *assembly) add(h stream.Header, number int64, id uint32) {
	a.held++
	if h.Spare == 0 {
		a.data = append(a.data, numbered{int32(number), id})
		return
	}
	key := shape{number, h.Size, h.Kind}
	if a.spares[key] == nil {
		a.spares[key] = make([]uint32, a.framing.Spare)
	}
	a.spares[key][h.Spare-1] = id + 1
}

// slotOf returns the slot of a data frame, or nil.
func (a *assembly) slotOf(number int64) *slot {
	i, found := slices.BinarySearchFunc(a.data, number, func(d numbered, n int64) int { return cmp.Compare(int64(d.number), n) })
	if !found {
		return nil
	}
	return a.shelf.slot(a.data[i].slot)
}

// sparesOf returns the slots of a group's spare frames, with nil for those that no read gave.
func (a *assembly) sparesOf(key shape) []*slot {
	slots := make([]*slot, len(a.spares[key]))
	for j, id := range a.spares[key] {
		if id != 0 {
			slots[j] = a.shelf.slot(id - 1)
		}
	}
	return slots
}

// assemble returns the stream. It tries each end until the check of the whole passes, and
// otherwise returns what the likeliest one gives, with the faults.
func (a *assembly) assemble(summary *Summary, trials int) []Part {
	slices.SortFunc(a.data, func(x, y numbered) int { return cmp.Compare(x.number, y.number) })
	ends := a.ends()
	for _, end := range ends[:min(len(ends), maxEnds)] {
		if end < a.held && trials > 0 {
			a.divide(end, end)
			if a.arbitrate(&trials) {
				summary.Checked = true
				return a.parts(summary)
			}
		}
	}
	// A wrong word that fits the stream has any number, so a lone one is not believed.
	top := a.top()
	horizon := top + int64(a.groupSize())
	i := slices.IndexFunc(ends, func(end int64) bool { return end <= horizon && (end >= top || a.readsOfEnd(end) > 1) })
	if i >= 0 && (a.readsOfEnd(ends[i]) > 1 || a.slotOf(ends[i]) != nil || ends[i] == top) {
		a.divide(ends[i], ends[i])
	} else {
		a.divide(unknownEnd, horizon)
	}
	return a.parts(summary)
}

// groupSize returns that of the groups of a stream that was never flushed. Without spare
// frames any size will do.
func (a *assembly) groupSize() int { return cmp.Or(a.framing.Group, 64) }

func readsOf(slots []*slot) (reads int64) {
	for _, s := range slots {
		if s != nil {
			reads += s.versions[0].reads()
		}
	}
	return reads
}

// readsOfEnd returns how many reads say that a frame is the last.
func (a *assembly) readsOfEnd(end int64) (reads int64) {
	if s := a.slotOf(end); s != nil {
		for _, v := range s.versions {
			if v.kind == stream.Last {
				reads += v.reads()
			}
		}
	}
	for size := 1; size <= a.framing.Group; size++ {
		reads += readsOf(a.sparesOf(shape{end, size, stream.Last}))
	}
	return reads
}

// ends returns the numbers that reads give for the last frame, the likeliest first.
func (a *assembly) ends() []int64 {
	reads := map[int64]int64{}
	for _, d := range a.data {
		number := int64(d.number)
		if slices.ContainsFunc(a.shelf.slot(d.slot).versions, func(v *version) bool { return v.kind == stream.Last }) {
			reads[number] = a.readsOfEnd(number)
		}
	}
	for key := range a.spares {
		if key.kind == stream.Last {
			reads[key.final] = a.readsOfEnd(key.final)
		}
	}
	return slices.SortedFunc(maps.Keys(reads), func(x, y int64) int {
		return cmp.Or(cmp.Compare(reads[y], reads[x]), cmp.Compare(x, y))
	})
}

// top returns the highest number that has more than one word of evidence, or 0.
func (a *assembly) top() (top int64) {
	sure := func(s *slot) bool {
		return s != nil && (s.versions[0].reads() > 1 || s.versions[0].odds >= locate.SureOdds)
	}
	for i, d := range slices.Backward(a.data) {
		if sure(a.shelf.slot(d.slot)) || i > 0 && a.data[i-1].number == d.number-1 {
			top = int64(d.number)
			break
		}
	}
	for key := range a.spares {
		if slots := a.sparesOf(key); readsOf(slots) > 1 || slices.ContainsFunc(slots, sure) {
			top = max(top, key.final)
		}
	}
	return top
}

// divide puts the frames up to a number into groups, and settles these. Where spare
// frames disagree on the groups, those with more reads prevail.
func (a *assembly) divide(end, upTo int64) {
	reads := map[shape]int64{}
	for key := range a.spares {
		reads[key] = readsOf(a.sparesOf(key))
	}
	shapes := slices.SortedFunc(maps.Keys(a.spares), func(x, y shape) int {
		return cmp.Or(cmp.Compare(reads[y], reads[x]), cmp.Compare(x.final, y.final),
			x.size-y.size, cmp.Compare(x.kind, y.kind))
	})
	a.end, a.groups = end, nil
	// after returns the index of the first group that does not lie before a frame.
	after := func(number int64) int {
		i, _ := slices.BinarySearchFunc(a.groups, number, func(g *group, n int64) int { return cmp.Compare(g.final, n) })
		return i
	}
	for _, s := range shapes {
		i := after(s.first())
		if s.final <= upTo && (s.kind == stream.Last) == (s.final == end) &&
			(i == len(a.groups) || a.groups[i].first() > s.final) {
			a.groups = slices.Insert(a.groups, i, &group{shape: s})
		}
	}
	// The other frames go into groups without spare frames.
	for _, d := range a.data {
		number := int64(d.number)
		i, size := after(number), int64(a.groupSize())
		if number > upTo || i < len(a.groups) && a.groups[i].first() <= number {
			continue
		}
		first, final := number-number%size, min(number-number%size+size-1, upTo)
		if i > 0 {
			first = max(first, a.groups[i-1].final+1)
		}
		if i < len(a.groups) {
			final = min(final, a.groups[i].first()-1)
		}
		a.groups = slices.Insert(a.groups, i, &group{shape: shape{final, int(final - first + 1), stream.Full}})
	}
	for _, g := range a.groups {
		a.load(g)
		a.unload(g)
	}
}

// load gives a group its slots and settles it, unless it has them.
func (a *assembly) load(g *group) {
	if g.slots != nil {
		return
	}
	g.slots = make([]*slot, g.size+a.framing.Spare)
	for i := range g.size {
		g.slots[i] = a.dataSlot(g.first() + int64(i))
	}
	for j, s := range a.sparesOf(g.shape) {
		if s != nil && (g.kind == stream.Last) == (g.final == a.end) {
			g.slots[g.size+j] = &slot{versions: s.versions}
		}
	}
	a.settle(g)
}

// unload frees the slots and the bodies of a group that leaves no choice, unless it is the last.
func (a *assembly) unload(g *group) {
	if g.agreed && !slices.ContainsFunc(g.slots, (*slot).contested) && g != a.groups[len(a.groups)-1] {
		g.slots, g.bodies, g.kinds = nil, nil, nil
	}
}

// dataSlot returns a new slot with the versions of a data frame that agree on the end, or nil.
func (a *assembly) dataSlot(number int64) *slot {
	s := a.slotOf(number)
	if s == nil {
		return nil
	}
	versions := slices.DeleteFunc(slices.Clone(s.versions), func(v *version) bool {
		return (v.kind == stream.Last) != (number == a.end)
	})
	if len(versions) == 0 {
		return nil
	}
	return &slot{versions: versions}
}
