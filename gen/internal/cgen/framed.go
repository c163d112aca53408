package cgen

import (
	"hash/fnv"

	"github.com/insdelgen/insdelgen/gen/internal/blueprint"
	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

// A framed is a stream of format 2.
type framed struct {
	*blueprint.Frames

	// In bytes.
	FrameBytes, Payload, WireLen    int
	TagBytes, PlaceBytes, TailBytes int
	LastRoom                        int // the most payload that a last frame takes

	Seed, TagMask, PlaceMask uint32
	Lap                      int

	// In symbols.
	Sync                     []byte
	PerByte, Stride, Padding int
	Spacing, InputLen        int

	Slots, Candidates int
	OwnField          bool // the code has no tables of GF(256) for the spare frames to use

	// The stream of the self-test.
	TestLen          int
	TestID, TestHash uint32
}

func newFramed(b *blueprint.Blueprint) (*framed, error) {
	l, err := link.New(b.Code)
	if err != nil {
		return nil, err
	}
	s := b.Frames
	f := &framed{
		Frames: s, FrameBytes: l.FrameBytes(), Payload: b.Payload, WireLen: l.WireBytes(),
		TagBytes: s.IDBits() / 8, PlaceBytes: s.Trailer - s.IDBits()/8, TailBytes: min(b.Payload, 4), LastRoom: max(b.Payload-5, 0),
		Seed: 2 | uint32(s.Trailer)<<8 | uint32(s.Group)<<16 | uint32(s.Spare)<<24, Lap: 1 << s.PositionBits(),
		PerByte: 1, Slots: max(s.Group, 1), Candidates: 1 + min(s.Spare, 1), OwnField: b.Outer == nil || b.Outer.Span == 2,
		TestLen: 5*b.Payload/2 + 1, TestID: 0x123456,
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

	hash, data := fnv.New32a(), make([]byte, f.TestLen)
	for i := range data {
		data[i] = byte(i)
	}
	w := l.NewWriter(hash)
	w.SetID(f.TestID)
	w.Write(data)
	err = w.Close()
	f.TestHash = hash.Sum32()
	return f, err
}
