package linkplan

import (
	"math"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/channel"
)

// An Alternative is what a user would build without a code for insertions and deletions:
// COBS frames with a CRC-32 and a sequence byte, under an ideal erasure code.
type Alternative struct {
	Payload, WireBytes int // of a frame
	FrameLoss          float64
	Group
}

// Cost returns the wire bytes for each byte of payload.
func (a Alternative) Cost() float64 { return float64(a.WireBytes) / float64(a.Payload) * a.overhead() }

// Alternative returns the cheapest one for d's channel, failure and span, if there is any.
// It is for links that carry bytes.
func (d Demand) Alternative() (best Alternative, ok bool) {
	c, h := d.Channel, holesOf(d.Channel)
	unharmed := (1 - c.Ins.Float64()) * max(1-c.Del.Float64()-c.Sub.Float64()-h.rate, 0)
	for payload := 1; d.Base.Alphabet == 256 && payload <= model.MaxMessageBits/8; payload += 1 + payload/32 {
		// COBS adds a byte for every 254 at worst, and a delimiter. A frame needs the one before it too.
		a := Alternative{Payload: payload, WireBytes: payload + 5 + model.CeilDiv(payload+5, 254) + 1}
		l := h.spread(1-math.Pow(unharmed, float64(a.WireBytes+1))*(1-c.Loss.Float64()), a.WireBytes)
		var fits bool
		a.FrameLoss = l.share()
		if a.Group, fits = l.protect(d.mostFrames(a.WireBytes), 0, -1, d.Failure); fits && (!ok || a.Cost() < best.Cost()) {
			best, ok = a, true
		}
	}
	return best, ok
}

func holesOf(c channel.Spec) holes { return holes{c.Hole.Rate.Float64(), c.Hole.Min, c.Hole.Max} }
