package simulate

import (
	"bytes"
	"slices"

	"github.com/insdelgen/insdelgen/internal/engine"
	"github.com/insdelgen/insdelgen/internal/engine/salvager"
	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

// endpoints hold an endpoint for each core.
type endpoints struct {
	link *link.Link // nil if the code cannot carry a stream
	free chan *endpoint
}

// An endpoint encodes and decodes frames, on one goroutine.
type endpoint struct {
	code     *model.Code
	link     *link.Link
	codec    *engine.Codec
	salvager *salvager.Salvager
	size     int // bytes that a symbol takes
}

func newEndpoints(code *model.Code, count int) endpoints {
	l, _ := link.New(code)
	codec := engine.New(code)
	all, first := endpoints{l, make(chan *endpoint, count)}, salvager.NewWith(code, codec)
	for range count {
		all.free <- &endpoint{code, l, codec.Clone(), first.Clone(), model.CeilDiv(code.Request.SymbolBits(), 8)}
	}
	return all
}

func (e *endpoint) bytesOf(symbols []model.Symbol) []byte {
	word := make([]byte, e.size*len(symbols))
	rt.JoinBits(8*e.size, word, symbols)
	return word
}

func (e *endpoint) symbolsOf(word []byte) []model.Symbol {
	symbols := make([]model.Symbol, len(word)/e.size)
	rt.SplitBits(8*e.size, symbols, word)
	return symbols
}

// frameOf returns the bytes of the stream's frame that a message holds.
func (e *endpoint) frameOf(msg []model.Symbol) []byte {
	frame := make([]byte, e.link.FrameBytes())
	rt.JoinBits(e.code.Request.SymbolBits(), frame, msg)
	return frame
}

// encode gives the message a checksum, if there is room, and replaces it by its codeword.
func (e *endpoint) encode(f *frame) {
	if e.link != nil {
		sealed := e.frameOf(f.word)
		e.link.Seal(sealed)
		rt.SplitBits(e.code.Request.SymbolBits(), f.word, sealed)
	}
	word := make([]byte, e.size*e.code.Len())
	f.sent = e.bytesOf(f.word)
	e.codec.Encode(word, f.sent)
	f.word = e.symbolsOf(word)
}

// decode finds the fates of a frame, given what was received of the next one.
func (e *endpoint) decode(f *frame, next []model.Symbol, salvage bool) {
	received, msg := e.bytesOf(f.received), make([]byte, len(f.sent))
	switch _, ok := e.codec.Decode(msg, received); {
	case ok && bytes.Equal(msg, f.sent):
		f.decode, f.checked = recovered, recovered
	case ok && e.link != nil:
		f.decode, f.checked = wrong, e.judge(f, e.frameOf(e.symbolsOf(msg)))
	case ok:
		f.decode = wrong
	}
	f.salvaged = f.checked
	if f.checked != refused || !salvage || len(received) == 0 {
		return
	}
	if e.link == nil {
		if e.salvager.Salvage(msg, received, func(msg []byte) bool { return bytes.Equal(msg, f.sent) }) {
			f.salvaged = recovered
		}
		return
	}

	input := slices.Concat(received, make([]byte, e.size*e.link.Sync), e.bytesOf(next))
	e.salvager.SalvageFrame(make([]byte, e.link.FrameBytes()), input, 0, 0, 0, true, func(offer []byte) bool {
		f.salvaged = e.judge(f, offer)
		return f.salvaged != refused
	})
}

// judge returns what a reader would make of an offer.
func (e *endpoint) judge(f *frame, offer []byte) fate {
	switch {
	case bytes.Equal(offer, e.frameOf(e.symbolsOf(f.sent))):
		return recovered
	case e.link.Believes(offer):
		return wrong
	}
	return refused
}
