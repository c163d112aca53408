package rt

// Regroup reads the low from bits of each entry of src as one string, most significant bit
// first, and fills dst with to bits each of it, and then with zeros.
func Regroup[D, S Unit](from, to int, dst []D, src []S) {
	held, count := uint32(0), 0
	for i := range dst {
		for ; count < to; count += from {
			held <<= from
			if len(src) > 0 {
				held, src = held|uint32(src[0])&(1<<from-1), src[1:]
			}
		}
		count -= to
		dst[i] = D(held >> count & (1<<to - 1))
	}
}

// SplitBits fills symbols with width bits each of src.
func SplitBits[S Unit](width int, symbols []S, src []byte) { Regroup(8, width, symbols, src) }

// JoinBits is the inverse of SplitBits: it fills dst.
func JoinBits[S Unit](width int, dst []byte, symbols []S) { Regroup(width, 8, dst, symbols) }
