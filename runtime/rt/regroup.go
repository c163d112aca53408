package rt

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
