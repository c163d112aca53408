package linkplan

import (
	"github.com/insdelgen/insdelgen/internal/engine/salvager/describe"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/marker"
)

// ReaderBytes returns at least the memory that the plan's reader takes: the struct in C, where an int has
// 32 bits, and in Go all that it allocates. The tests of both back ends compare it with the real thing.
func (p Plan) ReaderBytes(forC bool) int { return p.memory(forC)(p.Data, p.Spare) }

// memory returns ReaderBytes as a function of the group.
func (p Plan) memory(forC bool) func(data, spare int) int {
	base, perData, perSpare := p.goMemory()
	if forC {
		base, perData, perSpare = p.cMemory()
	}
	return func(data, spare int) int {
		if spare == 0 {
			return base
		}
		return base + data*perData + spare*perSpare
	}
}

// aligned returns the bytes that a field takes before one of 32 bits.
func aligned(bytes int) int { return (bytes + 3) &^ 3 }

func (p Plan) cMemory() (base, perData, perSpare int) {
	const finderState, packetState, sequencerState, slotState, candidateState = 32, 16, 104, 9, 25
	req, n := p.Code.Request, p.Code.Len()
	k, perByte := req.MaxEdits, 1
	scratch := 4 * (k + 1) * (1 + k*min(req.MaxSubstitutions, 1))
	if m, ok := p.Code.Scheme.(*marker.Code); ok {
		moves := max(m.Band(), k+req.MaxSubstitutions)
		scratch = aligned(12*moves*min(1, n/4000)+6*moves) +
			max(scratch, 4*(moves+1)*(m.Band()+1), aligned(6*(m.Outer.Roots+1))) + 2
	}
	if req.Packed() {
		perByte = 8 / req.SymbolBits()
	}
	input := p.link.Sync + 3*k + (p.WireBytes+1)*perByte + min(p.link.Overlap(), n)
	base = aligned(scratch+req.MessageLen+n) + aligned(input) + finderState
	if req.Framing.Packets {
		return base + packetState, 0, 0
	}
	// A reader with spare frames has one more candidate, which takes the place of its single slot.
	slot, candidate := aligned(p.Payload+slotState), aligned(p.Payload+candidateState)
	return base + sequencerState + 2*candidate, slot, aligned(p.Payload + 1)
}

func (p Plan) goMemory() (base, perData, perSpare int) {
	const elementBytes = 24 // of a salvage.Element
	req := p.Code.Request
	band := req.MaxEdits + 2*req.MaxSubstitutions + 2
	// No family's decoder takes more than this.
	decoder := 5*p.Code.Len()*model.CeilDiv(req.SymbolBits(), 8) + 16*band*band
	base = p.link.ReaderBytes() + decoder
	if p.Trial != nil {
		soft := describe.Code(p.Code)
		cells, elements, numbers := soft.Sizes()
		base += 4*cells + elementBytes*elements + 2*numbers + soft.WordBytes() + req.MessageLen + decoder
	}
	f := p.link.Framing
	with := func(data, spare int) int {
		f.Group, f.Spare = data, spare
		return p.link.ReaderBytesWith(f)
	}
	return base, with(2, 1) - with(1, 1), with(1, 2) - with(1, 1)
}
