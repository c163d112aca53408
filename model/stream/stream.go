// Package stream carries any number of bytes in a code that is known only at run time. It has the
// formats of an emitted package and of the commands, which are built on it.
//
// Read stream.go first, for the binary form. Then text.go has the form with a codeword on each line, and
// pool.go puts a stream together from reads or frames that come in any order. Packets are in packets.go.
package stream

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/runtime/rt"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

// These are the types of the same names in an emitted package.
type (
	Writer         = stream.Writer
	Reader         = stream.Reader
	Stats          = stream.Stats
	LostError      = stream.LostError
	TruncatedError = stream.TruncatedError
	MismatchError  = stream.MismatchError
	IdleError      = stream.IdleError
)

// Check returns an error, with a value that works, unless p can carry a stream with the
// default settings.
func Check(p model.Params) error { return model.Framing{}.Check(p) }

// A Stream makes the writers and readers of a code. It is safe for concurrent use.
type Stream struct{ link *link.Link }

// New returns the stream of a code, or why the code can carry none.
func New(code *model.Code) (*Stream, error) {
	if code.Request.Framing.Packets {
		return nil, errors.New("the code is made for packets, and carries no stream")
	}
	l, err := link.New(code)
	if err != nil {
		return nil, err
	}
	return &Stream{l}, nil
}

// Payload returns the bytes of a stream in a full frame.
func (s *Stream) Payload() int { return s.link.Payload() }

// WireBytes returns the bytes that a frame takes in the binary form.
func (s *Stream) WireBytes() int { return s.link.WireBytes() }

// NewWriter returns a writer of the binary form.
func (s *Stream) NewWriter(w io.Writer) *Writer { return s.link.NewWriter(w) }

// NewReader returns a reader of the binary form. It salvages, and under a code of format 3 it reads format
// 2 as well. Once ctx is done it decodes nothing, so that a long search for a frame comes back to r at once.
func (s *Stream) NewReader(ctx context.Context, r io.Reader) *Reader { return s.link.NewReader(ctx, r) }

// NewFileReader is NewReader for a source that never waits, such as a file. It reads far ahead, and salvages on all cores.
func (s *Stream) NewFileReader(ctx context.Context, r io.Reader) *Reader {
	return s.link.NewFileReader(ctx, r)
}

// ReadsFormer reports whether the latest stream of a reader has format 2, while its code has format 3.
func ReadsFormer(r *Reader) bool { return stream.ReadsFormer(r) }

// ContentID returns an identity for Writer.SetContentID, from all the bytes of r.
func (s *Stream) ContentID(r io.Reader) (uint32, error) { return s.link.ContentID(r) }

// CheckID returns an error unless a stream can have this identity.
func (s *Stream) CheckID(id uint32) error {
	switch bits := s.link.Framing.IDBits(); {
	case s.link.Code.Format <= 1:
		return errors.New("--id: the lock is of format 1, whose streams have no identity")
	case id>>bits != 0:
		return fmt.Errorf("--id %06x: an identity of this code has %d bits", id, bits)
	}
	return nil
}

// An Editor returns what arrives of a codeword.
type Editor func(word []model.Symbol) []model.Symbol

// Relay copies an undamaged binary stream, and edits each codeword on the way, together with the sync
// word before it. Packed symbols slip across bytes, and zeros fill the last one.
func (s *Stream) Relay(dst io.Writer, src io.Reader, edit Editor) error {
	return s.link.Relay(dst, src, edit)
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
