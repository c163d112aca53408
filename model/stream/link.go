// Package stream speaks the stream format with the reference codec, in binary
// and as text.
package stream

import (
	"context"
	"fmt"
	"io"

	"github.com/insdelgen/insdelgen/gf"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

// Check returns an error, with a value that works, unless p can carry a stream.
func Check(p model.Params) error {
	if p.Alphabet&(p.Alphabet-1) != 0 {
		return fmt.Errorf("a stream needs an alphabet that is a power of two, not %d; try --alphabet %d", p.Alphabet, 1<<(p.SymbolBits()-1))
	}
	if least := model.CeilDiv(8*(rt.FrameOverhead+1), p.SymbolBits()); p.MessageLen < least {
		return fmt.Errorf("a frame takes %d bytes, which leaves no room in %d symbols; try --message %d or more", rt.FrameOverhead, p.MessageLen, least)
	}
	return nil
}

// A Stream carries frames in the codewords of a code.
type Stream struct {
	code *model.Code
	link rt.Link
}

// New returns the stream of a code.
func New(code *model.Code) (*Stream, error) {
	r := code.Request
	if err := Check(r.Params); err != nil {
		return nil, err
	}
	return &Stream{code, rt.Link{SymbolBits: r.SymbolBits(), MessageLen: r.MessageLen, CodewordLen: code.Len(), MaxEdits: r.MaxEdits, Codec: codec{Code: code}}}, nil
}

// NewWriter returns a writer of the binary form.
func (s *Stream) NewWriter(w io.Writer) *rt.Writer { return rt.NewWriter(s.link, w) }

// NewReader returns a reader of the binary form. Once ctx is done it decodes nothing,
// so that a long search for a frame comes back to r at once.
func (s *Stream) NewReader(ctx context.Context, r io.Reader) *rt.Reader {
	link, c := s.link, codec{Code: s.code, ctx: ctx}
	if scheme, ok := s.code.Scheme.(model.Screener); ok && link.SymbolBits <= 8 {
		c.screen = scheme.Screen()
	}
	link.Codec = c
	return rt.NewReader(link, r)
}

// Seal returns the message of a full frame whose payload is the start of msg.
func (s *Stream) Seal(msg []model.Symbol) []model.Symbol {
	frame := s.frameOf(msg)
	rt.SealFrame(frame, len(frame)-rt.FrameOverhead, 0, false)
	return split(frame, s.link.SymbolBits, len(msg))
}

// IsSealed reports whether msg holds a frame with a right checksum.
func (s *Stream) IsSealed(msg []model.Symbol) bool {
	_, ok := rt.OpenFrame(s.frameOf(msg))
	return ok
}

func (s *Stream) frameOf(msg []model.Symbol) []byte {
	frame := make([]byte, s.link.FrameBytes())
	rt.JoinBits(s.link.SymbolBits, frame, msg)
	return frame
}

// wireBits returns the bits that a symbol takes in the binary form.
func wireBits(p model.Params) int {
	if p.Packed() {
		return p.SymbolBits()
	}
	return wordBits(p)
}

// wordBits returns the bits that a symbol takes in a word of rt.Codec.
func wordBits(p model.Params) int { return 8 * model.CeilDiv(p.SymbolBits(), 8) }

// split cuts data into n symbols of the given size.
func split(data []byte, width, n int) []gf.Elem {
	symbols := make([]gf.Elem, n)
	rt.SplitBits(width, symbols, data)
	return symbols
}

// codec is the reference codec as an rt.Codec.
type codec struct {
	*model.Code
	ctx    context.Context // for decoding
	screen model.Screen    // may be nil
}

func (c codec) EncodeFrame(word, frame []byte) {
	r := c.Request
	rt.JoinBits(wordBits(r.Params), word, c.Encode(split(frame, r.SymbolBits(), r.MessageLen)))
}

func (c codec) DecodeFrame(frame, word []byte) (edits int, ok bool) {
	if c.ctx.Err() != nil || c.screen != nil && !c.screen(word[c.Prefix():]) {
		return 0, false
	}
	width := wordBits(c.Request.Params)
	msg, edits, err := c.Decode(split(word, width, 8*len(word)/width))
	if err != nil {
		return 0, false
	}
	rt.JoinBits(c.Request.SymbolBits(), frame, msg)
	return edits, true
}
