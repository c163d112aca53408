package stream

// The cipher of the trailer and the whitening take 32-bit products and no tables. The multipliers
// are those of the last step of Austin Appleby's MurmurHash3.
const (
	multiplier1 = 0x85ebca6b
	multiplier2 = 0xc2b2ae35
	golden      = 0x9e3779b9 // 2³² over the golden ratio
)

// mix is a permutation in which each bit of x affects every bit of the result.
func mix(x uint32) uint32 {
	x = (x ^ x>>16) * multiplier1
	x = (x ^ x>>13) * multiplier2
	return x ^ x>>16
}

func littleEndian(b []byte) uint32 {
	_ = b[3]
	return uint32(b[0]) | uint32(b[1])<<8 | uint32(b[2])<<16 | uint32(b[3])<<24
}

// whiten stores in dst the sum of src and a sequence that the two halves of a sealed
// trailer start. It is its own inverse.
func whiten(dst, src []byte, tag, place uint32) {
	x := mix(place + mix(tag))
	key := mix(x + tag + 1)
	for ; len(src) >= 4 && len(dst) >= 4; dst, src = dst[4:], src[4:] {
		x += golden
		y := noise(x, key) ^ littleEndian(src)
		dst[0], dst[1], dst[2], dst[3] = byte(y), byte(y>>8), byte(y>>16), byte(y>>24)
	}
	y := noise(x+golden, key)
	for i, c := range src {
		dst[i], y = c^byte(y), y>>8
	}
}

func noise(x, key uint32) uint32 {
	y := (x ^ x>>16 ^ key) * multiplier1
	return y ^ y>>16
}
