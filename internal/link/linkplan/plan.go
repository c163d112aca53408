// Package linkplan chooses the stream that needs the fewest wire bytes on a channel. Read plan.go first.
package linkplan

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/channel"
)

// DefaultSpan is the most wire bytes in a group, unless a user asks for fewer.
const DefaultSpan = 32 << 10

// A Demand says what a link does, and what a stream on it must achieve.
type Demand struct {
	Channel    channel.Spec
	Failure    float64 // the most that the chance of losing a group may be
	Span       int     // the most wire bytes in a group
	ProvedOnly bool    // do not count on salvage

	// Base is the request that the plan completes. Its group and spare frames stay as they are
	// unless they are zero, and its other parts if they are named here.
	Base                                   model.Request
	KeepSize, KeepEdits, KeepSubstitutions bool
}

// mostFrames returns how many frames of the given size a group may have.
func (d Demand) mostFrames(wireBytes int) int { return min(d.Span/wireBytes, model.MaxGroupFrames) }

// A Plan is a stream for a link.
type Plan struct {
	Code               *model.Code // whose request holds the group and the spare frames
	Payload, WireBytes int         // of a frame
	Group
	// FrameLoss is the share of frames that the plan expects to lose. It is computed from the
	// proved budget if Trial is nil, and otherwise is the upper end of what was measured.
	FrameLoss float64
	Trial     *Trial

	link *link.Link // without spare frames
}

// Cost returns the wire bytes for each byte of payload.
func (p Plan) Cost() float64 { return p.bareCost() * p.overhead() }

// bareCost is Cost without the spare frames.
func (p Plan) bareCost() float64 { return float64(p.WireBytes) / float64(p.Payload) }

// newPlan returns the plan of a code, which has yet to get its group.
func newPlan(code *model.Code) (Plan, error) {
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
	f, most := d.Base.Framing, d.mostFrames(p.WireBytes)
	if f.Spare != 0 {
		most = min(most, f.Group+f.Spare)
	}
	var ok bool
	p.FrameLoss = l.share()
	p.Group, ok = l.protect(most, f.Group, cmp.Or(f.Spare, -1), d.Failure)
	if !ok {
		// Where nearly every frame is lost, the way on is more redundancy, in frames of which several fit.
		return offer{p, unmet * (1 + p.FrameLoss + 0.1/p.bareCost() + max(float64(p.WireBytes)/float64(d.Span)-0.25, 0))}
	}
	return offer{p, p.Cost()}
}

// proved returns p's offer if every frame is lost that has more errors than the budget.
func (d Demand) proved(p Plan) offer {
	req := p.Code.Request
	beyond := d.Channel.Beyond(p.symbols(), req.MaxEdits, req.MaxSubstitutions).Float64()
	return d.complete(p, holesOf(d.Channel).spread(beyond, p.symbols()))
}

// Choose returns the cheapest plan that it finds. Its effort is counted in steps, so the
// result depends on d alone.
func Choose(ctx context.Context, d Demand) (Plan, error) {
	s := newSearch(ctx, d)
	best := s.run()
	switch {
	case ctx.Err() != nil:
		return Plan{}, ctx.Err()
	case best.Code == nil && s.err != nil:
		return Plan{}, s.err
	case best.rank >= unmet:
		return Plan{}, d.refusal(best)
	}
	code := *best.Code
	best.Code = &code
	if best.Spare > 0 {
		code.Request.Framing.Group, code.Request.Framing.Spare = best.Data, best.Spare
	}
	return best.Plan, nil
}

func (d Demand) refusal(closest offer) error {
	why := fmt.Sprintf("the best frames that were found are lost with chance %.2g", min(closest.FrameLoss, 1))
	if closest.Code == nil || d.mostFrames(closest.WireBytes) == 0 {
		why = "no frame fits in the span"
	}
	remedy := "a larger --failure"
	switch {
	case d.KeepSize || d.KeepEdits || d.KeepSubstitutions || d.Base.Framing.Spare != 0:
		remedy = "leaving the sizes and budgets to the plan"
	case d.Span < DefaultSpan:
		remedy = "a larger --span or --failure"
	}
	return fmt.Errorf("found no stream that loses a group of up to %d bytes with chance at most %.3g on this channel: %s; try %s", d.Span, d.Failure, why, remedy)
}
