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
func (a Alternative) Cost() float64 {
	return float64(a.WireBytes) / float64(a.Payload) * float64(a.Data+a.Spare) / float64(a.Data)
}

// Alternative returns the cheapest one for d's channel, failure and span, if there is any.
// It is for links that carry bytes.
func (d Demand) Alternative() (best Alternative, ok bool) {
	d = d.settled()
	packets := d.Base.Framing.Packets
	// It is free of what the user has fixed of our stream.
	free := Demand{Failure: d.Failure, Span: d.Span}
	c, h := d.Channel, holesOf(d.Channel)
	// The logarithms of the chances that a byte has no error, and that nothing else loses a frame.
	unharmed := math.Log1p(-c.Ins.Float64()) + math.Log1p(-c.Junk.Rate.Float64()) +
		math.Log1p(-min(c.Del.Float64()+c.Sub.Float64()+h.rate, 1))
	outside := math.Log1p(-c.Loss.Float64()) - h.rate*float64(h.shortest+h.longest-2)/2
	for payload := 1; d.Base.Alphabet == 256 && !packets && payload <= model.MaxMessageBits/8; payload += 1 + payload/128 {
		// COBS adds a byte for every 254 at worst, and a delimiter. A frame needs the one before it too.
		a := Alternative{Payload: payload, WireBytes: payload + 5 + model.CeilDiv(payload+5, 254) + 1}
		l := h.spread(-math.Expm1(float64(a.WireBytes+1)*unharmed+outside), a.WireBytes)
		var fits bool
		a.FrameLoss = l.share()
		a.Group, fits = free.protect(l, free.mostFrames(a.WireBytes), func(int, int) bool { return true })
		if fits && (!ok || a.Cost() < best.Cost()) {
			best, ok = a, true
		}
	}
	return best, ok
}

func holesOf(c channel.Spec) holes { return holes{c.Hole.Rate.Float64(), c.Hole.Min, c.Hole.Max} }
