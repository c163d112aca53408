package link

import (
	"io"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

// Relay copies an undamaged binary stream, and edits each codeword on the way, together
// with the sync word before it. Packed symbols slip across bytes, and zeros fill the last one.
func (l *Link) Relay(dst io.Writer, src io.Reader, edit func(word []model.Symbol) []model.Symbol) error {
	form, wire := newWireForm(l), make([]byte, l.WireBytes())
	var held []model.Symbol
	for {
		n, err := io.ReadFull(src, wire)
		if err != nil && err != io.EOF && err != io.ErrUnexpectedEOF {
			return err
		}
		if symbols := form.split(wire[:n]); len(symbols) > 0 {
			word := min(len(symbols), l.Sync+l.Code.Len())
			held = append(append(held, edit(symbols[:word:word])...), symbols[word:]...)
		}
		for err != nil && len(held)*form.width%8 != 0 {
			held = append(held, 0)
		}
		out := form.join(held)
		held = held[8*len(out)/form.width:]
		if _, failed := dst.Write(out); failed != nil || err != nil {
			return failed
		}
	}
}

// A wireForm is how symbols lie in the bytes of a stream.
type wireForm struct {
	link  *Link
	width int // bits that a symbol takes
}

func newWireForm(l *Link) wireForm {
	p := l.Code.Request.Params
	if p.Packed() {
		return wireForm{l, p.SymbolBits()}
	}
	return wireForm{l, 8 * model.CeilDiv(p.SymbolBits(), 8)}
}

func (f wireForm) split(wire []byte) []model.Symbol {
	symbols := make([]model.Symbol, 8*len(wire)/f.width)
	if f.width < 8 {
		unpacked := make([]byte, len(symbols))
		f.link.Packer().Unpack(unpacked, wire)
		wire = unpacked
	}
	rt.SplitBits(max(f.width, 8), symbols, wire)
	return symbols
}

// join returns the whole bytes that symbols fill.
func (f wireForm) join(symbols []model.Symbol) []byte {
	wire := make([]byte, len(symbols)*f.width/8)
	if f.width >= 8 {
		rt.JoinBits(f.width, wire, symbols)
		return wire
	}
	unpacked := make([]byte, 8*len(wire)/f.width)
	rt.JoinBits(8, unpacked, symbols)
	f.link.Packer().Pack(wire, unpacked)
	return wire
}
