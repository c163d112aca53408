package stream

import "math/bits"

// A Codec turns frames into codewords and back. A word has a byte for each
// symbol, or two, the high one first, if a symbol has more than 8 bits.
type Codec interface {
	EncodeFrame(word, frame []byte)
	DecodeFrame(frame, word []byte) (edits int, ok bool)
}

// A Packer puts several symbols in each byte of the wire, and takes them out.
// Unpack may change wire.
type Packer interface {
	Pack(wire, symbols []byte)
	Unpack(symbols, wire []byte)
}

// A Format says what a frame holds.
type Format interface {
	newFramer(frameBytes int) (f framer, room int)
	newAssembler(r *Reader) assembler
}

// A Link describes the code that carries a stream, and the stream's settings.
type Link struct {
	SymbolBits, MessageLen, CodewordLen int
	MaxEdits, MaxSubstitutions          int

	Format  Format
	Sync    Sync
	Codec   Codec
	Packer  Packer  // for symbols of 1, 2 and 4 bits
	Salvage Salvage // may be nil
}

// FrameBytes returns the size of a frame.
func (l *Link) FrameBytes() int { return l.MessageLen * l.SymbolBits / 8 }

// WireBytes returns the bytes that a codeword and its sync word take in the stream.
func (l *Link) WireBytes() int {
	return (len(l.Sync.word(l)) + l.CodewordLen*l.span() + l.perByte() - 1) / l.perByte()
}

// Overlap returns how many bytes of a word a frame with a hole can borrow from its neighbour. For more,
// the neighbour would have to equal what the hole took, for as long as carries eight bytes of a frame.
func (l *Link) Overlap() int {
	return 3*l.MaxEdits*l.span() + 8*l.CodewordLen*l.span()/l.FrameBytes()
}

// Vouched returns the most edits at which a decoding is itself evidence of a frame, or −1. Each edit
// spends the redundancy that names its place and symbol, and 16 bits must be left.
func (l *Link) Vouched() int {
	left := (l.CodewordLen-l.MessageLen)*l.SymbolBits - 16
	if left < 0 {
		return -1
	}
	return left / (bits.Len(uint(l.CodewordLen)) + l.SymbolBits)
}

// ReaderBytes returns about how much memory a Reader of format 2 takes, besides its Codec and
// its Salvager.
func (l *Link) ReaderBytes(f Framing) int {
	const state, perSlot, perSpare = 3072, 96, 64
	input := 10 * l.WireBytes() * (l.perByte() + min(l.perByte()-1, 1))
	bodies := max(f.Group, 1) + 2*f.Spare + candidates + 5
	return state + input + l.CodewordLen*l.span() + bodies*l.FrameBytes() + f.Group*perSlot + f.Spare*perSpare
}

// span returns the bytes that a symbol takes in a word.
func (l *Link) span() int { return (l.SymbolBits + 7) / 8 }

// perByte returns the bytes of a word that make one byte of the stream.
func (l *Link) perByte() int {
	if 8%l.SymbolBits == 0 {
		return 8 / l.SymbolBits
	}
	return 1
}

// LowFirst is a Packer that puts the first symbol of a byte in its low bits, given one
// that puts it in the high bits.
type LowFirst struct {
	SymbolBits int
	HighFirst  Packer
}

// Pack implements Packer.
func (p LowFirst) Pack(wire, symbols []byte) {
	p.HighFirst.Pack(wire, symbols)
	p.reverse(wire)
}

// Unpack implements Packer.
func (p LowFirst) Unpack(symbols, wire []byte) {
	p.reverse(wire)
	p.HighFirst.Unpack(symbols, wire)
}

// reverse reverses the order of the symbols in each byte.
func (p LowFirst) reverse(wire []byte) {
	for i, b := range wire {
		b = b<<4 | b>>4
		if p.SymbolBits <= 2 {
			b = b&0x33<<2 | b>>2&0x33
		}
		if p.SymbolBits == 1 {
			b = b&0x55<<1 | b>>1&0x55
		}
		wire[i] = b
	}
}
