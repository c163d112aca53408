package rt

import (
	"io"

	"github.com/insdelgen/insdelgen/runtime/stream"
)

// The sizes of a frame of format 1.
//
// Deprecated: use stream.Trailer1 and stream.SequenceSpace.
const (
	FrameOverhead = stream.Trailer1
	SequenceSpace = stream.SequenceSpace
)

// The types of streams.
//
// Deprecated: use those of package stream.
type (
	Codec          = stream.Codec
	Frame          = stream.Frame1
	Writer         = stream.Writer
	Reader         = stream.Reader
	Stats          = stream.Stats
	LostError      = stream.LostError
	TruncatedError = stream.TruncatedError
)

// A Link describes the code that carries a stream of format 1.
//
// Deprecated: use stream.Link.
type Link struct {
	SymbolBits, MessageLen, CodewordLen, MaxEdits int
	Codec                                         Codec
}

func (l Link) moved() *stream.Link {
	return &stream.Link{
		SymbolBits: l.SymbolBits, MessageLen: l.MessageLen, CodewordLen: l.CodewordLen, MaxEdits: l.MaxEdits,
		Format: stream.Format1{}, Sync: stream.NoSync{}, Codec: l.Codec, Packer: packer(l.SymbolBits),
	}
}

// A packer is a stream.Packer for symbols of that many bits.
type packer int

func (p packer) Pack(wire, symbols []byte)   { Pack(int(p), wire, symbols) }
func (p packer) Unpack(symbols, wire []byte) { Unpack(int(p), symbols, wire) }

// FrameBytes returns the size of a frame.
func (l Link) FrameBytes() int { return l.moved().FrameBytes() }

// WireBytes returns the bytes that a codeword takes in the stream.
func (l Link) WireBytes() int { return l.moved().WireBytes() }

// NewWriter returns a Writer of format 1 to dst.
//
// Deprecated: use stream.NewWriter.
func NewWriter(link Link, dst io.Writer) *Writer { return stream.NewWriter(*link.moved(), dst) }

// NewReader returns a Reader of format 1 from src.
//
// Deprecated: use stream.NewReader.
func NewReader(link Link, src io.Reader) *Reader { return stream.NewReader(*link.moved(), src) }

// SealFrame completes a frame that starts with a payload of n bytes.
//
// Deprecated: use stream.SealFrame1.
func SealFrame(frame []byte, n, sequence int, last bool) { stream.SealFrame1(frame, n, sequence, last) }

// OpenFrame checks a frame and returns its content.
//
// Deprecated: use stream.OpenFrame1.
func OpenFrame(frame []byte) (Frame, bool) { return stream.OpenFrame1(frame) }
