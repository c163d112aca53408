package linkplan

import (
	"cmp"
	"slices"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/plan"
)

// A walk downhill can miss the few streams that tight constraints leave. This file tries every size of the
// grid with every budget instead, and passes over only those that cannot serve even at their least length.

// mostBuilt limits the codes that are searched for, by weight, so that a refusal comes within a minute.
const mostBuilt = 120

// An attempt is a request, with the least length that its code can have, and the cost that it would then have.
type attempt struct {
	req    model.Request
	length int
	cost   float64
}

// bestProved tries to better an offer by the proof alone, from the cheapest hope up. If the offer meets the demand,
// it keeps to that size of frame, and spends less. It reports whether it has ruled out all the others.
func (s *search) bestProved(best offer) (_ offer, ruledOut bool) {
	sizes := []int{s.Base.MessageLen}
	if best.rank < unmet {
		sizes[0] = best.Code.Request.MessageLen
	}
	for at := (point{}); best.rank >= unmet && !s.KeepSize && at.size < len(messageBytes); at.size++ {
		sizes = append(sizes, s.request(at).MessageLen)
	}
	for built, open := 0, s.attempts(sizes); len(open) > 0; {
		next := slices.MinFunc(open, func(a, b attempt) int { return cmp.Compare(a.cost, b.cost) })
		if next.cost >= best.rank {
			break
		}
		if built >= mostBuilt || built >= mostBuilt/3 && best.rank < unmet ||
			model.Step(s.ctx, "trying every budget", int64(built), mostBuilt) != nil {
			return best, false
		}
		req, length := next.req, model.MaxCodewordLen
		built += weight(req)
		if p, ok := s.build(plan.Sketch, req); ok {
			// The full search may save up to about a fifth of what the sketch adds.
			length = p.Code.Len() - (p.Code.Len()-req.MessageLen+4)/5
			if a, ok := s.hope(req, length); ok && a.cost < best.rank {
				built += 2 * weight(req)
				if full, ok := s.build(plan.Build, req); ok {
					best = better(best, s.proved(full))
				}
			}
		}
		open = s.narrow(open, req, length)
	}
	return best, true
}

// attempts returns those of the grid that can serve.
func (s *search) attempts(sizes []int) (open []attempt) {
	choices := func(fixed bool, value, least, most int) (list []int) {
		if fixed {
			return []int{value}
		}
		for n := least; n <= most; n++ {
			list = append(list, n)
		}
		return list
	}
	req := s.request(point{})
	fixedChanges := s.KeepSubstitutions || !s.marks() || s.Channel.Sub.IsZero()
	for _, req.MessageLen = range sizes {
		for _, req.MaxEdits = range choices(s.KeepEdits, s.Base.MaxEdits, 1, slices.Max(editCounts)) {
			for _, req.MaxSubstitutions = range choices(fixedChanges, s.Base.MaxSubstitutions, 0, slices.Max(editCounts)) {
				if a, ok := s.hope(req, req.MessageLen+2*req.MaxEdits+2*req.MaxSubstitutions); ok && s.ctx.Err() == nil {
					open = append(open, a)
				}
			}
		}
	}
	return open
}

// hope reports whether a request would meet the demand if its code had a length.
func (s *search) hope(req model.Request, length int) (attempt, bool) {
	symbols := length + req.Framing.SyncLen(req.Params, length)
	wire, payload := model.CeilDiv(symbols*req.SymbolBits(), 8), req.Framing.Payload(req.Params)
	if payload < 1 || s.mostFrames(wire) == 0 || s.RAM != 0 && req.MessageLen+2*length > s.RAM {
		return attempt{}, false
	}
	l := holesOf(s.Channel).spread(s.Channel.Beyond(symbols, req.MaxEdits, req.MaxSubstitutions).Float64(), symbols)
	// A longer code has fewer frames in a group, which can make it easier.
	most := s.mostFrames(wire)
	for _, frames := range []int{most, max(most/3, 1)} {
		if g, ok := s.protect(l, frames, func(data, _ int) bool { return data*payload <= cmp.Or(s.RAM, s.Span) }); ok {
			return attempt{req, length, float64(wire) / float64(payload) * s.overhead(g)}, true
		}
	}
	return attempt{}, false
}

// narrow drops a request that has failed. It takes it that no code for as much or more adds fewer symbols.
func (s *search) narrow(open []attempt, failed model.Request, length int) (left []attempt) {
	for _, a := range open {
		least, ok := a.req.MessageLen+length-failed.MessageLen, a.req != failed
		if ok && least > a.length && a.req.MessageLen >= failed.MessageLen && a.req.MaxEdits >= failed.MaxEdits &&
			a.req.MaxSubstitutions >= failed.MaxSubstitutions {
			a, ok = s.hope(a.req, least)
		}
		if ok {
			left = append(left, a)
		}
	}
	return left
}
