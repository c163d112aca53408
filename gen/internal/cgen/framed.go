package cgen

import (
	"fmt"
	"hash/crc32"
	"hash/fnv"
	"slices"
	"strings"

	"github.com/insdelgen/insdelgen/gen/internal/blueprint"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

// A framed is a stream of format 2 or 3, or packets.
type framed struct {
	*blueprint.Frames

	// In bytes.
	FrameBytes, Payload             int
	TagBytes, PlaceBytes, TailBytes int
	LastRoom                        int // the most payload that a last frame takes

	Seed, TagMask, PlaceMask   uint32
	Lap, LapsAhead, LapsBehind int

	// In symbols.
	Sync                     []byte
	PerByte, Stride, Padding int
	Spacing, InputLen        int

	Slots, Candidates int
	OwnField          bool // the code has no tables of GF(256) for the spare frames to use

	SampleHash uint32 // for the self-test
}

func newFramed(b *blueprint.Blueprint) *framed {
	s := b.Frames
	f := &framed{
		Frames: s, FrameBytes: b.Payload + s.Overhead(), Payload: b.Payload,
		TagBytes: s.IDBits() / 8, PlaceBytes: s.Trailer - s.IDBits()/8,
		TailBytes: min(b.Payload, 4), LastRoom: max(b.Payload-5, 0),
		Seed: uint32(s.Format) | uint32(s.Trailer)<<8 | uint32(s.Group)<<16 | uint32(s.Spare)<<24,
		Lap:  1 << s.PositionBits(), LapsAhead: 1 << (s.IDBits() / 4), LapsBehind: 1 << s.IDBits() / 4,
		PerByte: 1, Slots: max(s.Group, 1), Candidates: 1 + min(s.Spare, 1), OwnField: b.Outer == nil || b.Outer.Span == 2,
	}
	f.TagMask, f.PlaceMask = 1<<(8*f.TagBytes)-1, 1<<(8*f.PlaceBytes)-1
	for i := range s.Sync {
		f.Sync = append(f.Sync, byte(stream.SyncWord(s.Sync).Symbol(b.SymbolBits(), i)))
	}
	if b.Packed() {
		f.PerByte = 8 / b.SymbolBits()
	}
	f.Stride = f.WireLen * f.PerByte
	f.Padding = f.Stride - s.Sync - b.CodewordLen
	f.Spacing = max(b.CodewordLen-s.Overlap, 1)
	// The input reaches from the sync word of the earliest start to the latest end of the
	// expected frame, and has room for one more byte.
	f.InputLen = s.Sync + b.MaxEdits + f.Stride - f.Spacing + b.CodewordLen + 2*b.MaxEdits + f.PerByte

	hash := fnv.New32a()
	hash.Write(s.Sample)
	f.SampleHash = hash.Sum32()
	return f
}

// CRCStart returns what a CRC's register holds before the body.
func (f *framed) CRCStart() uint32 { return ^f.Seed }

// CRCTables returns the tables of CRC-32 and CRC-32C as lines of C. Each has the steps for the low
// half of a byte, and then those for the high half.
func (*framed) CRCTables() []string {
	return slices.Concat(crcLines(crc32.IEEE, 1), crcLines(crc32.IEEE, 16),
		crcLines(crc32.Castagnoli, 1), crcLines(crc32.Castagnoli, 16))
}

// NibbleTable returns the steps of a CRC-32 that takes half a byte at a time.
func (*framed) NibbleTable() []string { return crcLines(crc32.IEEE, 16) }

// crcLines returns what the 16 multiples of unit add to a CRC, as lines of C.
func crcLines(polynomial uint32, unit int) []string {
	table := crc32.MakeTable(polynomial)
	var steps []string
	for i := range 16 {
		steps = append(steps, fmt.Sprintf("0x%08x,", table[unit*i]))
	}
	return []string{strings.Join(steps[:8], " "), strings.Join(steps[8:], " ")}
}
