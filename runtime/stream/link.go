package stream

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
	unsealers() []unsealer
	newSequencer(l *ledger, frameBytes int) sequencer
}

// A Link describes the code that carries a stream, and the stream's settings.
type Link struct {
	SymbolBits, MessageLen, CodewordLen int
	MaxEdits, MaxSubstitutions          int
	// Vouches is set if an undamaged codeword is evidence of a frame by itself, since the code has
	// parity that a misplaced cut of real frames seldom fits. Marks are none: such a cut can fit them all.
	Vouches bool

	Format  Format
	Sync    Sync
	Codec   Codec
	Packer  Packer  // for symbols of 1, 2 and 4 bits
	Salvage Salvage // may be nil
	Sieve   Sieve   // may be nil
	// Ahead is how many bytes of words a reader holds at least.
	Ahead int
}

// A Sieve spares the finder from decoding garbage.
type Sieve interface {
	// MayHold is a quick test that passes all input with a word within the budget in it.
	MayHold(input []byte) bool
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

// ReaderBytes returns about how much memory a Reader of format 2 or 3 takes, besides its Codec and
// its Salvager.
func (l *Link) ReaderBytes(f Framing) int {
	const state, perSlot, perSpare = 3584, 96, 64
	input := 10 * l.WireBytes() * (l.perByte() + min(l.perByte()-1, 1))
	bodies := max(f.Group, 1) + 2*f.Spare + maxCandidates + 6
	return state + input + l.CodewordLen*l.span() + bodies*l.FrameBytes() + f.Group*perSlot + f.Spare*perSpare
}

func (l *Link) newLedger() ledger {
	frameLen := int64(l.WireBytes())
	return ledger{open: true, frameLen: frameLen, margin: frameLen/2 + int64(l.MaxEdits*l.span())}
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
