package rt

// A Codec turns frames into codewords and back. A word has a byte for each
// symbol, or two, the high one first, if a symbol has more than 8 bits.
type Codec interface {
	EncodeFrame(word, frame []byte)
	DecodeFrame(frame, word []byte) (edits int, ok bool)
}

// A Link describes the code that carries a stream.
type Link struct {
	SymbolBits, MessageLen, CodewordLen, MaxEdits int
	Codec                                         Codec
}

// FrameBytes returns the size of a frame.
func (l Link) FrameBytes() int { return l.MessageLen * l.SymbolBits / 8 }

// span returns the bytes that a symbol takes in a word.
func (l Link) span() int { return (l.SymbolBits + 7) / 8 }

// perByte returns the bytes of a word that make one byte of the stream: symbols
// of 1, 2 and 4 bits are packed.
func (l Link) perByte() int {
	if 8%l.SymbolBits == 0 {
		return 8 / l.SymbolBits
	}
	return 1
}

// WireBytes returns the bytes that a codeword takes in the stream.
func (l Link) WireBytes() int { return (l.CodewordLen*l.span() + l.perByte() - 1) / l.perByte() }

// SplitBits fills symbols with width bits each of src, most significant first,
// and then with zeros.
func SplitBits[S Unit](width int, symbols []S, src []byte) {
	held, count := uint32(0), 0
	for i := range symbols {
		for ; count < width; count += 8 {
			if held <<= 8; len(src) > 0 {
				held, src = held|uint32(src[0]), src[1:]
			}
		}
		count -= width
		symbols[i] = S(held >> count & (1<<width - 1))
	}
}

// JoinBits is the inverse of SplitBits: it fills dst.
func JoinBits[S Unit](width int, dst []byte, symbols []S) {
	held, count := uint32(0), 0
	for i := range dst {
		for ; count < 8; count += width {
			if held <<= width; len(symbols) > 0 {
				held, symbols = held|uint32(symbols[0]), symbols[1:]
			}
		}
		count -= 8
		dst[i] = byte(held >> count)
	}
}
