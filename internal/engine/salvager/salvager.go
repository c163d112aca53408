// Package salvager salvages for the commands, with the same answers as an emitted Salvager.
// This file is all of it.
package salvager

import (
	"github.com/insdelgen/insdelgen/internal/engine"
	"github.com/insdelgen/insdelgen/internal/engine/salvager/describe"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/runtime/rt"
	"github.com/insdelgen/insdelgen/runtime/salvage"
)

// A Salvager works on words and messages in the form of package engine. It serves one goroutine.
type Salvager struct {
	code   *model.Code
	engine *engine.Codec
	soft   *salvage.Code // nil if the family has only its own decoder
	work   salvage.Work
	size   int // bytes that a symbol takes
	msg    []byte
}

// New returns the salvager of a code.
func New(code *model.Code) *Salvager { return NewWith(code, engine.New(code)) }

// NewWith is New for a caller that has the code's codec, whose tables it shares.
func NewWith(code *model.Code, codec *engine.Codec) *Salvager {
	soft := describe.Code(code)
	if soft != nil {
		soft.Outer = codec.Outer()
	}
	return (&Salvager{code: code, engine: codec, soft: soft}).Clone()
}

// Clone returns a salvager for another goroutine. It shares the tables of s.
func (s *Salvager) Clone() *Salvager {
	r := s.code.Request
	size := model.CeilDiv(r.SymbolBits(), 8)
	return &Salvager{code: s.code, engine: s.engine.Clone(), soft: s.soft, size: size, msg: make([]byte, size*r.MessageLen)}
}

// Salvage offers accept the likeliest messages, starting with Decode's, and stores in msg the
// first that it takes. If it takes none, msg is left alone.
func (s *Salvager) Salvage(msg, received []byte, accept func(msg []byte) bool) bool {
	taken := s.salvage(received, func() bool { return accept(s.msg) })
	if taken {
		copy(msg, s.msg)
	}
	return taken
}

// SalvageWhole is Salvage for a message that holds a frame. Each offer overwrites frame.
func (s *Salvager) SalvageWhole(frame, received []byte, accept func(frame []byte) bool) bool {
	return s.salvage(received, func() bool { return s.offerFrame(frame, accept) })
}

func (s *Salvager) salvage(received []byte, accept func() bool) bool {
	if s.soft == nil {
		return s.engine.Guess(s.msg, received) && accept()
	}
	_, decoded := s.engine.Decode(s.msg, received)
	return decoded && accept() || len(received) <= s.soft.Longest() &&
		s.search(salvage.Query{Input: received, Refused: decoded}, accept).Taken
}

// SalvageFrame implements stream.Salvager.
func (s *Salvager) SalvageFrame(frame, input []byte, first, likely, last int, thorough bool,
	accept func(frame []byte) bool) (start, end, edits int, ok bool) {
	offer := func() bool { return s.offerFrame(frame, accept) }
	if s.soft != nil {
		r := s.search(salvage.Query{Input: input, First: first, Likely: likely, Last: last, Open: true, Quick: !thorough}, offer)
		return r.Start, r.End, r.Edits, r.Taken
	}
	r := s.code.Request
	end = salvage.TryEnds(s.size, r.Slack(), likely+s.size*s.code.Len(), len(input), func(end int) bool {
		return s.engine.Guess(s.msg, input[likely:end])
	}, offer)
	return likely, end, r.MaxEdits + 1, end > 0
}

func (s *Salvager) search(q salvage.Query, accept func() bool) salvage.Result {
	if s.work.Cells == nil { // most inputs never need it
		cells, elements, numbers := s.soft.Sizes()
		s.work = salvage.Work{
			Cells: make([]uint32, cells), Elements: make([]salvage.Element, elements), Numbers: make([]uint16, numbers),
			Bytes: make([]byte, s.soft.WordBytes()),
		}
	}
	return salvage.Search(*s.soft, s.work, q, s.msg, accept)
}

func (s *Salvager) offerFrame(frame []byte, accept func(frame []byte) bool) bool {
	switch width := s.code.Request.SymbolBits(); {
	case width%8 == 0:
		copy(frame, s.msg)
	case s.size == 1:
		rt.JoinBits(width, frame, s.msg)
	default:
		msg := make([]model.Symbol, len(s.msg)/2)
		rt.SplitBits(16, msg, s.msg)
		rt.JoinBits(width, frame, msg)
	}
	return accept(frame)
}
