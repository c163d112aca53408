// Package stream speaks the stream formats of a lock file, in binary and as text.
package stream

import (
	"context"
	"io"

	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/runtime/rt"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

// Check returns an error, with a value that works, unless p can carry a stream with the
// default settings.
func Check(p model.Params) error { return model.Framing{}.Check(p) }

// A Stream carries frames in the codewords of a code.
type Stream struct{ link *link.Link }

// New returns the stream of a code.
func New(code *model.Code) (*Stream, error) {
	l, err := link.New(code)
	if err != nil {
		return nil, err
	}
	return &Stream{l}, nil
}

// NewWriter returns a writer of the binary form.
func (s *Stream) NewWriter(w io.Writer) *stream.Writer { return s.link.NewWriter(w) }

// NewReader returns a reader of the binary form, which salvages. Once ctx is done it decodes
// nothing, so that a long search for a frame comes back to r at once.
func (s *Stream) NewReader(ctx context.Context, r io.Reader) *stream.Reader {
	return s.link.NewReader(ctx, r)
}

// Seal returns the message of a full frame whose payload is the start of msg.
func (s *Stream) Seal(msg []model.Symbol) []model.Symbol {
	frame := s.frameOf(msg)
	s.link.Seal(frame)
	sealed := make([]model.Symbol, len(msg))
	rt.SplitBits(s.link.Code.Request.SymbolBits(), sealed, frame)
	return sealed
}

// IsSealed reports whether msg holds a frame with a right checksum. A frame of format 2 can be
// checked only against its stream, so it must be a first frame, as those of Seal are.
func (s *Stream) IsSealed(msg []model.Symbol) bool { return s.link.Believes(s.frameOf(msg)) }

func (s *Stream) frameOf(msg []model.Symbol) []byte {
	frame := make([]byte, s.link.FrameBytes())
	rt.JoinBits(s.link.Code.Request.SymbolBits(), frame, msg)
	return frame
}
