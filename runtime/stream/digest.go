package stream

import "math/bits"

// A digest is 64 bits that stand for a body.
type digest struct{ a, b uint32 }

// A Digest is a way to make them.
type Digest interface {
	// of returns the digest of a body. The settings have room for the format's number in their low byte.
	of(settings uint32, body []byte) digest
}

// CRCs is the Digest of format 3: CRC-32 beside CRC-32C. Their polynomials have no common factor, so
// together they miss just the differences that the product of the two, of degree 64, divides.
type CRCs struct{}

func (CRCs) of(settings uint32, body []byte) digest { return checksums(settings|3, body) }

// hash returns the digest of a body, which differs from one framing to another.
func (f *Framing) hash(body []byte) digest {
	settings := uint32(f.Trailer)<<8 | uint32(f.Group)<<16 | uint32(f.Spare)<<24
	if f.Digest != nil {
		return f.Digest.of(settings, body)
	}
	return digest2(settings, body)
}

// digest2 is the digest of format 2. Some differences of a few bits leave it as it is far more
// often than chance would, so no later format has it.
func digest2(settings uint32, body []byte) digest {
	d := digest{settings | 2, golden}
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

func (d digest) absorb(word uint32) digest {
	x := (d.a + word) * multiplier1
	return digest{bits.RotateLeft32(x, 16), bits.RotateLeft32(d.b+x, 16) * multiplier2}
}
