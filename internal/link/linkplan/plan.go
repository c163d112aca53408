// Package linkplan chooses the stream that needs the fewest wire bytes on a channel. Read plan.go first.
package linkplan

import (
	"context"
	"fmt"
	"math"

	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/channel"
	"github.com/insdelgen/insdelgen/model/vt"
)

// DefaultSpan is the most wire bytes in a group, unless a user asks for fewer.
const DefaultSpan = 32 << 10

// A Demand says what a link does, and what a stream on it must achieve.
type Demand struct {
	Channel    channel.Spec
	Failure    float64 // the most that the chance of losing a group may be
	Span       int     // the most wire bytes in a group
	ProvedOnly bool    // do not count on salvage
	ForC       bool    // the reader is the emitted C, which has no salvage
	Flushes    bool    // the sender flushes once in a span, to bound the delay
	RAM        int     // unless it is 0, the most bytes that the reader may take
	MaxFrame   int     // unless it is 0, the most wire bytes in a frame

	// Base is the request that the plan completes. Its group stays as it is unless it is
	// zero, and its other parts if they are named here.
	Base                                              model.Request
	KeepSize, KeepEdits, KeepSubstitutions, KeepSpare bool
}

// settled returns d with what follows from its fields written out.
func (d Demand) settled() Demand {
	d.Base = d.Base.WithDefaults()
	f := &d.Base.Framing
	d.ProvedOnly, d.KeepSpare = d.ProvedOnly || d.ForC, d.KeepSpare || f.Spare != 0
	if f.Packets {
		f.Group, d.KeepSpare = 1, true
	}
	return d
}

// mostFrames returns how many frames of the given size a group may have.
func (d Demand) mostFrames(wireBytes int) int {
	if d.MaxFrame != 0 && wireBytes > d.MaxFrame {
		return 0
	}
	if d.Base.Framing.Packets {
		return 1
	}
	return min(d.Span/wireBytes, model.MaxGroupFrames)
}

// overhead returns the frames that are sent for each full one of data. A flush wastes half a frame on average.
func (d Demand) overhead(g Group) float64 {
	data := float64(g.Data)
	if d.Flushes {
		data -= 0.5
	}
	return float64(g.Data+g.Spare) / data
}

// protect returns the cheapest group of up to most frames that meets the demand, among those that fit in memory.
//
// A small group would meet any chance of failure by meeting it often. So unless its size is fixed, a group has at
// least half the frames that fit, and one without spare frames has all that the span holds.
func (d Demand) protect(l loss, most int, fits func(data, spare int) bool) (best Group, ok bool) {
	f := d.Base.Framing
	l.eachGroup(most, func(g Group) {
		frames := g.Data + g.Spare
		sized := g.Data == f.Group ||
			f.Group == 0 && (frames == most || g.Spare > 0 && (2*frames >= most || !fits(2*frames-g.Spare+1, g.Spare)))
		if sized && (!d.KeepSpare || g.Spare == f.Spare) && g.Failure <= d.Failure && fits(g.Data, g.Spare) &&
			(!ok || d.overhead(g) <= d.overhead(best)) {
			best, ok = g, true
		}
	})
	return best, ok
}

// A Plan is a stream for a link.
type Plan struct {
	Code               *model.Code // whose request holds the group and the spare frames
	Payload, WireBytes int         // of a frame
	Group
	// FrameLoss is the share of frames that the plan expects to lose. It is computed from the
	// proved budget if Trial is nil, and otherwise is the upper end of what was measured.
	FrameLoss float64
	Trial     *Trial
	overhead  float64 // frames for each full one of data

	link *link.Link // without spare frames
}

// Cost returns the wire bytes for each byte of payload.
func (p Plan) Cost() float64 { return p.bareCost() * p.overhead }

// bareCost is Cost without the spare frames.
func (p Plan) bareCost() float64 { return float64(p.WireBytes) / float64(p.Payload) }

// NewPlan returns the plan of a code, which has yet to get its group.
func NewPlan(code *model.Code) (Plan, error) {
	s, err := link.New(code)
	if err != nil {
		return Plan{}, err
	}
	return Plan{Code: code, Payload: s.Payload(), WireBytes: s.WireBytes(), link: s}, nil
}

// symbols returns the symbols that a frame takes on the wire.
func (p Plan) symbols() int { return p.link.Sync + p.Code.Len() }

// An offer is a plan and its rank. The rank is the cost if the plan meets the demand, and
// otherwise is greater than any cost and falls as the plan comes closer.
type offer struct {
	Plan
	rank float64
}

const unmet = 1e6

var noOffer = offer{rank: math.Inf(1)}

func better(a, b offer) offer {
	if b.rank < a.rank {
		return b
	}
	return a
}

// complete gives p the cheapest group that withstands l.
func (d Demand) complete(p Plan, l loss) offer {
	memory := p.memory(d.ForC)
	fits := func(data, spare int) bool { return d.RAM == 0 || memory(data, spare) <= d.RAM }
	var ok bool
	p.FrameLoss = l.share()
	p.Group, ok = d.protect(l, d.mostFrames(p.WireBytes), fits)
	p.overhead = d.overhead(p.Group)
	if !ok {
		// Where nearly every frame is lost, the way on is more redundancy, in frames of which several fit.
		excess := max(float64(p.WireBytes)/float64(d.Span)-0.25, 0)
		if !fits(1, 0) {
			excess += float64(memory(1, 0)) / float64(d.RAM)
		}
		if d.MaxFrame != 0 && p.WireBytes > d.MaxFrame {
			excess += float64(p.WireBytes) / float64(d.MaxFrame)
		}
		return offer{p, unmet * (1 + p.FrameLoss + 0.1/p.bareCost() + excess)}
	}
	return offer{p, p.Cost()}
}

// proved returns p's offer if every frame is lost that has more errors than the budget.
func (d Demand) proved(p Plan) offer {
	req := p.Code.Request
	p.Trial = nil
	beyond := d.Channel.Beyond(p.symbols(), req.MaxEdits, req.MaxSubstitutions).Float64()
	return d.complete(p, holesOf(d.Channel).spread(beyond, p.symbols()))
}

// Choose returns the cheapest plan that it finds. Its effort is counted in steps, so the
// result depends on d alone.
func Choose(ctx context.Context, d Demand) (Plan, error) {
	d = d.settled()
	s := newSearch(ctx, d)
	best := s.run()
	switch {
	case ctx.Err() != nil:
		return Plan{}, ctx.Err()
	case best.Code == nil && s.err != nil:
		return Plan{}, s.err
	case best.rank >= unmet:
		return Plan{}, s.refusal(best)
	}
	code := *best.Code
	best.Code = &code
	if best.Spare > 0 {
		code.Request.Framing.Group, code.Request.Framing.Spare = best.Data, best.Spare
	}
	return best.Plan, nil
}

// mostSpan is the largest span that a refusal suggests.
const mostSpan = 16 << 20

func (s *search) refusal(closest offer) error {
	what := fmt.Sprintf("stream that loses a group of up to %d bytes", s.Span)
	if s.Base.Framing.Packets {
		what = "code that loses a packet"
	}
	why := fmt.Sprintf("the best frames that were found are lost with chance %.2g", min(closest.FrameLoss, 1))
	remedy := "a larger --failure"
	if s.KeepSize && !s.Base.Framing.Packets || s.KeepEdits || s.KeepSubstitutions {
		remedy = "leaving the sizes and budgets to the plan"
	}
	switch {
	case closest.Code == nil || s.mostFrames(closest.WireBytes) == 0:
		why = "no frame fits in the span"
	case s.RAM != 0:
		why += fmt.Sprintf(", and their reader takes %d bytes without spare frames", closest.memory(s.ForC)(1, 0))
		remedy += ", or a larger --ram"
	}
	if span, ok := s.spanThatServes(); ok {
		remedy = fmt.Sprintf("--span %d, with which there is one", span)
	}
	if !s.ruledOut && s.Base.Family != vt.Family.Name {
		why += " (not every budget was tried)"
	}
	return fmt.Errorf("found no %s with chance at most %.3g on this channel: %s; try %s", what, s.Failure, why, remedy)
}

// spanThatServes doubles the span until the demand can be met, as it can for long holes.
func (s *search) spanThatServes() (span int, ok bool) {
	d := s.Demand
	d.ProvedOnly = true
	for d.Span *= 2; d.Span <= mostSpan && !d.Base.Framing.Packets && s.ctx.Err() == nil; d.Span *= 2 {
		wider := newSearch(s.quiet, d)
		best := wider.singleEdit()
		for _, o := range s.offers {
			if o.Code != nil {
				best = better(best, d.proved(o.Plan))
			}
		}
		if best.rank < unmet {
			return d.Span, true
		}
	}
	return 0, false
}
