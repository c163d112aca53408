package model

import (
	"cmp"
	"fmt"
)

// Limits on a Framing.
const (
	DefaultTrailer = 7
	MinTrailer     = 4
	MaxGroupFrames = 255 // data and spare frames together
)

// The values of Framing.BitOrder.
const (
	MSBFirst = "msb"
	LSBFirst = "lsb"
)

// Framing holds what decides the bytes of a stream, besides the code. A field that is
// zero has its default.
type Framing struct {
	Trailer  int    `json:"trailer"` // bytes of a frame that are not payload
	Group    int    `json:"group"`   // data frames before the spare ones
	Spare    int    `json:"spare"`
	BitOrder string `json:"bit_order"`
}

// Explicit returns f with its defaults written out.
func (f Framing) Explicit() Framing {
	f.Trailer, f.BitOrder = cmp.Or(f.Trailer, DefaultTrailer), cmp.Or(f.BitOrder, MSBFirst)
	return f
}

// Canonical is the inverse of Explicit. Requests hold this form, so that they compare.
func (f Framing) Canonical() Framing {
	if f.Trailer == DefaultTrailer {
		f.Trailer = 0
	}
	if f.BitOrder == MSBFirst {
		f.BitOrder = ""
	}
	return f
}

// Payload returns the bytes of a stream that a message of p carries.
func (f Framing) Payload(p Params) int { return p.MessageLen*p.SymbolBits()/8 - f.Explicit().Trailer }

// MessageLen returns the fewest symbols of an alphabet that carry a payload.
func (f Framing) MessageLen(alphabet, payload int) int {
	return CeilDiv(8*(payload+f.Explicit().Trailer), Params{Alphabet: alphabet}.SymbolBits())
}

// Check returns an error, with a value that works, unless p can carry such a stream.
func (f Framing) Check(p Params) error {
	switch f = f.Explicit(); {
	case p.Alphabet&(p.Alphabet-1) != 0:
		return fmt.Errorf("a stream needs an alphabet that is a power of two, not %d; try --alphabet %d", p.Alphabet, 1<<(p.SymbolBits()-1))
	case f.Trailer < MinTrailer || f.Trailer > DefaultTrailer:
		return fmt.Errorf("--trailer %d: must be %d to %d bytes", f.Trailer, MinTrailer, DefaultTrailer)
	case f.BitOrder != MSBFirst && f.BitOrder != LSBFirst:
		return fmt.Errorf("--bit-order %q: must be %s or %s", f.BitOrder, MSBFirst, LSBFirst)
	case (f.Spare != 0 || f.Group != 0) && (f.Spare < 1 || f.Group < 1 || f.Spare > MaxGroupFrames-f.Group):
		return fmt.Errorf("--spare %d --group %d: both must be at least 1, and their sum at most %d; try --spare 4 --group 32", f.Spare, f.Group, MaxGroupFrames)
	case f.Payload(p) < 1:
		return fmt.Errorf("a frame takes %d bytes, which leaves no room in %d symbols; try --message %d or more", f.Trailer, p.MessageLen, f.MessageLen(p.Alphabet, 1))
	}
	return nil
}

// flags returns the settings that are not at their default, each after a space.
func (f Framing) flags() (flags string) {
	if f = f.Canonical(); f.Spare != 0 {
		flags += fmt.Sprintf(" --group %d --spare %d", f.Group, f.Spare)
	}
	if f.Trailer != 0 {
		flags += fmt.Sprintf(" --trailer %d", f.Trailer)
	}
	if f.BitOrder != "" {
		flags += " --bit-order " + f.BitOrder
	}
	return flags
}
