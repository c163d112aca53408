package link

import (
	"github.com/insdelgen/insdelgen/internal/engine"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/runtime/rt"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

// NewCodec returns what turns frames into codewords and back, for one goroutine.
func (l *Link) NewCodec() stream.Codec {
	r := l.Code.Request
	c := &codec{engine: l.engine.Clone(), width: r.SymbolBits(), prefix: l.Code.Prefix()}
	if scheme, ok := l.Code.Scheme.(model.Screener); ok && c.width <= 8 {
		c.screen = scheme.Screen()
	}
	if c.width%8 != 0 {
		c.msg = make([]byte, r.MessageLen*model.CeilDiv(c.width, 8))
	}
	if c.width%8 != 0 && c.width > 8 {
		c.wide = make([]uint16, r.MessageLen)
	}
	return c
}

// A codec carries the bytes of a frame in the symbols of a message.
type codec struct {
	engine        *engine.Codec
	screen        model.Screen // may be nil
	width, prefix int
	msg           []byte   // nil if a frame is a message as it stands
	wide          []uint16 // for symbols of 9 to 15 bits
}

func (c *codec) EncodeFrame(word, frame []byte) {
	switch {
	case c.msg == nil:
		c.engine.Encode(word, frame)
		return
	case c.wide != nil:
		rt.SplitBits(c.width, c.wide, frame)
		rt.JoinBits(16, c.msg, c.wide)
	case 8%c.width == 0:
		clear(c.msg[8*len(frame)/c.width:])
		rt.Unpack(c.width, c.msg[:8*len(frame)/c.width], frame)
	default:
		rt.SplitBits(c.width, c.msg, frame)
	}
	c.engine.Encode(word, c.msg)
}

func (c *codec) DecodeFrame(frame, word []byte) (edits int, ok bool) {
	if len(word) < c.prefix || c.screen != nil && !c.screen(word[c.prefix:]) {
		return 0, false
	}
	if c.msg == nil {
		return c.engine.Decode(frame, word)
	}
	edits, ok = c.engine.Decode(c.msg, word)
	switch {
	case !ok:
	case c.wide != nil:
		rt.SplitBits(16, c.wide, c.msg)
		rt.JoinBits(c.width, frame, c.wide)
	case 8%c.width == 0:
		rt.Pack(c.width, frame, c.msg[:8*len(frame)/c.width])
	default:
		rt.JoinBits(c.width, frame, c.msg)
	}
	return edits, ok
}

// untilDone decodes and salvages nothing once done is closed.
type untilDone struct {
	stream.Codec
	salvager stream.Salvager
	done     <-chan struct{}
}

func (u untilDone) DecodeFrame(frame, word []byte) (edits int, ok bool) {
	if closed(u.done) {
		return 0, false
	}
	return u.Codec.DecodeFrame(frame, word)
}

func (u untilDone) SalvageFrame(frame, input []byte, first, likely, last int, thorough bool,
	accept func([]byte) bool) (start, end, edits int, ok bool) {
	if closed(u.done) {
		return 0, 0, 0, false
	}
	return u.salvager.SalvageFrame(frame, input, first, likely, last, thorough, accept)
}

func closed(done <-chan struct{}) bool {
	select {
	case <-done:
		return true
	default:
		return false
	}
}

// A packer is a stream.Packer for symbols of that many bits.
type packer int

func (p packer) Pack(wire, symbols []byte)   { rt.Pack(int(p), wire, symbols) }
func (p packer) Unpack(symbols, wire []byte) { rt.Unpack(int(p), symbols, wire) }
