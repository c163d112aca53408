package rt

// A product with reversed moves the low bit of byte i to bit 63−i, and bit 7−i to the
// top of byte i.
const reversed = 0x8040201008040201

// Pack stores the low width bits of each symbol in dst, most significant bit
// first, and fills the last byte with zeros. Width is 1, 2 or 4. It reports
// whether the symbols had no other bit set.
func Pack(width int, dst, symbols []byte) bool {
	mask := uint64(1<<width-1) * lanes
	var seen uint64
	if width == 1 && vectorUnits&unitAVX2 != 0 && len(symbols) >= 32 {
		n := vectorLen(symbols)
		if !packAVX2(dst[:n/8], symbols[:n]) {
			seen = ^mask
		}
		dst, symbols = dst[n/8:], symbols[n:]
	}
	if width == 1 {
		for ; len(symbols) >= 32 && len(dst) >= 4; symbols, dst = symbols[32:], dst[4:] {
			a, b, c, d := loadLE(symbols), loadLE(symbols[8:]), loadLE(symbols[16:]), loadLE(symbols[24:])
			seen |= a | b | c | d
			dst[0], dst[1] = byte(a&lanes*reversed>>56), byte(b&lanes*reversed>>56)
			dst[2], dst[3] = byte(c&lanes*reversed>>56), byte(d&lanes*reversed>>56)
		}
	}
	for ; len(symbols) >= 8; symbols, dst = symbols[8:], dst[width:] {
		x := LoadBE(symbols)
		seen |= x
		x = squeeze(width, x&mask)
		for i := range dst[:width] {
			dst[i] = byte(x >> (8 * (width - 1 - i) & 63))
		}
	}
	x := LoadShort(symbols)
	StoreShort(dst[:(len(symbols)*width+7)/8], squeeze(width, x&mask)<<(64-8*width))
	return (seen|x)&^mask == 0
}

// squeeze joins the low width bits of the bytes of x, which has no other bit set.
func squeeze(width int, x uint64) uint64 {
	x = (x | x>>(8-width)) & 0x00ff00ff00ff00ff
	x = (x | x>>(16-2*width)) & 0x0000ffff0000ffff
	return (x | x>>(32-4*width)) & 0xffffffff
}

// Unpack is the inverse of Pack: it fills symbols from the start of src.
func Unpack(width int, symbols, src []byte) {
	if width == 1 && vectorUnits&unitAVX2 != 0 && len(symbols) >= 32 {
		n := vectorLen(symbols)
		unpackAVX2(symbols[:n], src[:n/8])
		symbols, src = symbols[n:], src[n/8:]
	}
	if width == 1 {
		for ; len(symbols) >= 32 && len(src) >= 4; symbols, src = symbols[32:], src[4:] {
			a, b, c, d := uint64(src[0]), uint64(src[1]), uint64(src[2]), uint64(src[3])
			storeLE(symbols, a*reversed>>7&lanes)
			storeLE(symbols[8:], b*reversed>>7&lanes)
			storeLE(symbols[16:], c*reversed>>7&lanes)
			storeLE(symbols[24:], d*reversed>>7&lanes)
		}
	}
	for ; len(symbols) >= 8; symbols, src = symbols[8:], src[width:] {
		var x uint64
		for _, b := range src[:width] {
			x = x<<8 | uint64(b)
		}
		StoreBE(symbols, spread(width, x))
	}
	StoreShort(symbols, spread(width, LoadShort(src[:(len(symbols)*width+7)/8])>>(64-8*width)))
}

// spread is the inverse of squeeze.
func spread(width int, x uint64) uint64 {
	x = (x | x<<(32-4*width)) & (uint64(1<<(4*width)-1) * 0x0000000100000001)
	x = (x | x<<(16-2*width)) & (uint64(1<<(2*width)-1) * 0x0001000100010001)
	return (x | x<<(8-width)) & (uint64(1<<width-1) * lanes)
}

// Fits reports whether every symbol has only its low width bits.
func Fits(width int, symbols []byte) bool {
	var seen uint64
	for ; len(symbols) >= 32; symbols = symbols[32:] {
		seen |= loadLE(symbols) | loadLE(symbols[8:]) | loadLE(symbols[16:]) | loadLE(symbols[24:])
	}
	for _, s := range symbols {
		seen |= uint64(s)
	}
	return seen&^(uint64(1<<width-1)*lanes) == 0
}
