package rt

// PackAt is Pack for any width up to 8, and for symbols that have no other bit set. The
// bits begin at bit start of dst, after zeros in that byte.
func PackAt(width, start int, dst, symbols []byte) {
	held, count, done := uint(0), start%8, start/8
	for _, s := range symbols {
		held, count = held<<width|uint(s), count+width
		if count >= 8 {
			count -= 8
			dst[done] = byte(held >> (count & 7))
			done++
		}
	}
	if count > 0 {
		dst[done] = byte(held << (-count & 7))
	}
}

// UnpackAt is the inverse of PackAt. Src has a spare byte.
func UnpackAt(width, start int, symbols, src []byte) {
	bit := uint(start)
	for i := range symbols {
		window := uint(src[bit>>3])<<8 | uint(src[bit>>3+1])
		symbols[i] = byte(window<<(bit&7)>>(16-width)) & (1<<width - 1)
		bit += uint(width)
	}
}
