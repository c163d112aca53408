package pool

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/insdelgen/insdelgen/runtime/stream"
)

// parts returns the payloads of the groups and the faults between them, and counts them.
func (a *assembly) parts(summary *Summary) (parts []Part) {
	var due int64
	var cause string // of the loss that starts at due
	lostBefore := func(number int64) *Fault {
		if cause == "" && a.framing.Spare > 0 {
			cause = "its group's spare " + a.unit + "s are all missing"
		}
		return &Fault{Kind: Lost, Frame: due, Count: number - due, Cause: cause}
	}
	summary.SpareLeft = a.framing.Spare
	var unplaced *Fault
	for _, g := range a.groups {
		a.load(g)
		trusted, opened := g.agreed || summary.Checked, false
		for i, body := range g.bodies {
			number, v := g.first()+int64(i), g.slots[i].chosen()
			payload, ok := stream.Payload(body, g.kinds[i])
			if body == nil || !ok || v == nil && !trusted {
				if number == due {
					cause = a.shortfall(g)
				}
				continue
			}
			if number > due {
				unplaced = lostBefore(number)
				parts = append(parts, Part{Fault: unplaced})
			}
			if v == nil {
				summary.Rebuilt++
			} else {
				summary.Edits += int64(v.edits)
			}
			if v != nil && unplaced != nil {
				unplaced.Place, unplaced = v.place, nil
			}
			if !opened || number > due {
				parts, opened = append(parts, Part{Payload: make([]byte, 0, (g.size-i)*a.payload)}), true
			}
			part := &parts[len(parts)-1]
			part.Payload, part.frames, due, cause = append(part.Payload, payload...), part.frames+1, number+1, ""
		}
		a.unload(g)
	}
	switch {
	case a.end == unknownEnd:
		parts = append(parts, Part{Fault: &Fault{Kind: CutOff, Frame: due}})
	case due <= a.end:
		parts = append(parts, Part{Fault: lostBefore(a.end + 1)})
	case !summary.Checked && !slices.ContainsFunc(parts, func(p Part) bool { return p.Fault != nil }):
		parts = slices.Insert(parts, 0, Part{Fault: &Fault{Kind: Mismatch, Cause: a.dispute()}})
	}
	a.count(summary, max(due, a.end+1))
	return parts
}

// count adds up the strands of the frames before a number, and the reads that agree with the result.
func (a *assembly) count(summary *Summary, frames int64) {
	var found, covered int64
	for _, g := range a.groups {
		if g.first() >= frames {
			break
		}
		covered, summary.Strands = covered+min(int64(g.size), frames-g.first()), summary.Strands+int64(a.framing.Spare)
		summary.SpareLeft = min(summary.SpareLeft, max(a.framing.Spare-g.missing, 0))
		a.load(g)
		for i, s := range g.slots {
			v := s.chosen()
			if v == nil && s != nil && i < g.size {
				// The frame was rebuilt, and may be one of the versions that were set aside.
				at := slices.IndexFunc(s.versions, func(v *version) bool { return bytes.Equal(v.body, g.bodies[i]) })
				if at >= 0 {
					summary.use(s.versions[at])
				}
			} else if v != nil {
				summary.use(v)
				found++
			}
		}
		a.unload(g)
	}
	if size := int64(a.groupSize()); covered < frames {
		summary.Strands, summary.SpareLeft = summary.Strands+(frames-covered+size-1)/size*int64(a.framing.Spare), 0
	}
	summary.Strands += frames
	summary.Missing = summary.Strands - found
}

// shortfall says why a group's missing frames were not rebuilt.
func (a *assembly) shortfall(g *group) string {
	switch span := Frames(g.first(), int64(g.size)); {
	case a.framing.Spare == 0:
		return ""
	case g.whole:
		return fmt.Sprintf("the %ss of the group of %s contradict each other", a.unit, span)
	default:
		return fmt.Sprintf("the group of %s lacks %d of its %d %ss, and can spare %d", span,
			g.missing, g.size+a.framing.Spare, a.unit, a.framing.Spare)
	}
}

// dispute says what is known of a stream that has all its frames, and fails its check.
func (a *assembly) dispute() string {
	for _, g := range a.groups {
		if i := slices.IndexFunc(g.slots[:min(g.size, len(g.slots))], (*slot).contested); i >= 0 && !g.confirmed() {
			v := g.slots[i].versions
			return fmt.Sprintf("the copies disagree, first on frame %d, at %v and %v", g.first()+int64(i), v[0].place, v[1].place)
		}
	}
	if i := slices.IndexFunc(a.groups, func(g *group) bool { return !g.agreed }); i >= 0 {
		return a.shortfall(a.groups[i])
	}
	return "a " + a.unit + " is wrong, or comes from another stream with the same identity"
}
