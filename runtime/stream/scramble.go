package stream

import "math/bits"

// The hash and the whitening of format 2 take 32-bit products and no tables. The multipliers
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

// A digest is the 64-bit hash of a body.
type digest struct{ a, b uint32 }

// absorb permutes the digests for each word, so no later word undoes a difference by itself.
func (d digest) absorb(word uint32) digest {
	x := (d.a + word) * multiplier1
	return digest{bits.RotateLeft32(x, 16), bits.RotateLeft32(d.b+x, 16) * multiplier2}
}

// hash returns the digest of a body, which differs from one framing to another.
func (f Framing) hash(body []byte) digest {
	d := digest{2 | uint32(f.Trailer)<<8 | uint32(f.Group)<<16 | uint32(f.Spare)<<24, golden}
	for ; len(body) >= 4; body = body[4:] {
		d = d.absorb(littleEndian(body))
	}
	if len(body) > 0 {
		var rest [4]byte
		copy(rest[:], body)
		d = d.absorb(littleEndian(rest[:]))
	}
	return d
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
