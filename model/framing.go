package model

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
)

// Limits on a Framing.
const (
	DefaultTrailer = 7
	MinTrailer     = 4
	PacketTrailer  = 4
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
	NoSync   bool   `json:"no_sync,omitempty"` // not even large frames have a sync word
	// Redraw gives a frame of format 3 one more byte, by which a writer can choose among 256 codewords for it.
	Redraw bool `json:"redraw,omitempty"`
	// Limits need Redraw.
	Limits
	// Sync gives even a short frame of format 3 a sync word, so that a slow reader soon finds its place after a hole.
	Sync bool `json:"sync,omitempty"`
	// Packets makes each frame a packet with a CRC, in place of a part of a stream. It needs format 3.
	Packets bool `json:"packets,omitempty"`
}

// Explicit returns f with its defaults written out.
func (f Framing) Explicit() Framing {
	f.Trailer, f.BitOrder = cmp.Or(f.Trailer, f.defaultTrailer()), cmp.Or(f.BitOrder, MSBFirst)
	return f
}

func (f Framing) defaultTrailer() int {
	if f.Packets {
		return PacketTrailer
	}
	return DefaultTrailer
}

// Canonical is the inverse of Explicit. Requests hold this form, so that they compare.
func (f Framing) Canonical() Framing {
	if f.Trailer == f.defaultTrailer() {
		f.Trailer = 0
	}
	if f.BitOrder == MSBFirst {
		f.BitOrder = ""
	}
	return f
}

// overhead returns the bytes of a frame that are not payload.
func (f Framing) overhead() int {
	if f.Redraw {
		return f.Explicit().Trailer + 1
	}
	return f.Explicit().Trailer
}

// Payload returns the bytes of a stream that a message of p carries.
func (f Framing) Payload(p Params) int { return p.MessageLen*p.SymbolBits()/8 - f.overhead() }

// MessageLen returns the fewest symbols of an alphabet that carry a payload.
func (f Framing) MessageLen(alphabet, payload int) int {
	return CeilDiv(8*(payload+f.overhead()), Params{Alphabet: alphabet}.SymbolBits())
}

// Check returns an error, with a value that works, unless p can carry such a stream.
func (f Framing) Check(p Params) error {
	f = f.Explicit()
	switch {
	case p.Alphabet&(p.Alphabet-1) != 0:
		return fmt.Errorf("a stream needs an alphabet that is a power of two, not %d; try --alphabet %d", p.Alphabet, 1<<(p.SymbolBits()-1))
	case f.Packets && (f.Trailer != PacketTrailer || f.Spare != 0 || f.Group != 0 || f.Redraw):
		return errors.New("--packets: a packet stands alone, with a CRC of 4 bytes; leave out the flags for trailers, spare frames and strands")
	case f.Limits.check(p) != nil:
		return f.Limits.check(p)
	case f.Limits != Limits{} && !f.Redraw:
		return errors.New("limits on strands need the byte for redrawing")
	case f.Sync && f.NoSync:
		return errors.New("--sync and --no-sync contradict each other; leave one out")
	case f.Trailer < MinTrailer || f.Trailer > DefaultTrailer:
		return fmt.Errorf("--trailer %d: must be %d to %d bytes", f.Trailer, MinTrailer, DefaultTrailer)
	case f.BitOrder != MSBFirst && f.BitOrder != LSBFirst:
		return fmt.Errorf("--bit-order %q: must be %s or %s", f.BitOrder, MSBFirst, LSBFirst)
	case f.BitOrder == LSBFirst && !p.Packed():
		return fmt.Errorf("--bit-order %s: only the symbols of alphabets 2, 4 and 16 are packed, and this one is %d; for a link that slips by bits, try --alphabet 2", f.BitOrder, p.Alphabet)
	case (f.Spare != 0 || f.Group != 0) && (f.Spare < 1 || f.Group < 1 || f.Spare > MaxGroupFrames-f.Group):
		return fmt.Errorf("--spare %d --group %d: both must be at least 1, and their sum at most %d; try --spare 4 --group 32", f.Spare, f.Group, MaxGroupFrames)
	case f.Payload(p) < 1:
		return fmt.Errorf("a frame takes %d bytes, which leaves no room in %d symbols; try --message %d or more",
			f.overhead(), p.MessageLen, f.MessageLen(p.Alphabet, 1))
	}
	return nil
}

// The rule for sync words is part of stream formats 2 and 3.
const (
	maxCutsWithoutSync = 256 // about the decodings that a lost frame may cost
	maxFalseStarts     = 32  // that a sync word lets through in a frame's length of garbage
	packetSyncShare    = 16  // a packet has one too if that adds no more than one symbol in so many
)

// SyncLen returns the symbols of the sync word that formats 2 and 3 send before a codeword of n symbols.
func (f Framing) SyncLen(p Params, n int) int {
	if f.NoSync {
		return 0
	}
	length := syncLen(p, n)
	if f.Sync || int64(n)*int64(p.MaxEdits+1) > maxCutsWithoutSync || f.Packets && length*packetSyncShare <= n {
		return length
	}
	return 0
}

// syncLen returns more symbols than the budget can remove, and so many more that few places in garbage are like them.
func syncLen(p Params, n int) int {
	budget := p.MaxEdits + p.MaxSubstitutions
	// starts is n times the ways to choose which symbols are lost.
	starts := big.NewInt(int64(n))
	for length := budget + 1; ; length++ {
		starts.Mul(starts, big.NewInt(int64(length))).Div(starts, big.NewInt(int64(length-budget)))
		if starts.Cmp(new(big.Int).Lsh(big.NewInt(maxFalseStarts), uint((length-budget)*p.SymbolBits()))) <= 0 {
			return length
		}
	}
}

// SyncLen returns the symbols that stand before each codeword in the code's binary streams.
func (c *Code) SyncLen() int {
	if c.Format <= 1 {
		return 0
	}
	return c.Request.Framing.SyncLen(c.Request.Params, c.Len())
}

// WireBytes returns the bytes that a codeword and its sync word take on a link.
func (c *Code) WireBytes() int {
	symbols, p := c.SyncLen()+c.Len(), c.Request.Params
	if p.Packed() {
		return CeilDiv(symbols*p.SymbolBits(), 8)
	}
	return symbols * CeilDiv(p.SymbolBits(), 8)
}

// flags returns the settings that are not at their default, each after a space.
func (f Framing) flags() (flags string) {
	f = f.Canonical()
	if f.Spare != 0 {
		flags += fmt.Sprintf(" --group %d --spare %d", f.Group, f.Spare)
	}
	if f.Trailer != 0 {
		flags += fmt.Sprintf(" --trailer %d", f.Trailer)
	}
	if f.BitOrder != "" {
		flags += " --bit-order " + f.BitOrder
	}
	if f.NoSync {
		flags += " --no-sync"
	}
	if f.Sync {
		flags += " --sync"
	}
	if f.Packets {
		flags += " --packets"
	}
	return flags + f.Limits.Flags()
}
