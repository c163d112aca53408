package rt

// The compiler turns each of these into one load or store. Package
// encoding/binary would do the same, but it links package reflect.

// TableWord returns the first eight bytes of s, least significant first.
func TableWord(s string) uint64 {
	_ = s[7]
	return uint64(s[0]) | uint64(s[1])<<8 | uint64(s[2])<<16 | uint64(s[3])<<24 |
		uint64(s[4])<<32 | uint64(s[5])<<40 | uint64(s[6])<<48 | uint64(s[7])<<56
}

// TableEntry returns entry i of a table of 16-bit numbers, low byte first.
func TableEntry(s string, i int) int { return int(s[2*i+1])<<8 | int(s[2*i]) }

// loadLE returns the first eight bytes of b, least significant first. Symbols must be bytes.
func loadLE[S Unit](b []S) uint64 {
	_ = b[7]
	return uint64(b[0]) | uint64(b[1])<<8 | uint64(b[2])<<16 | uint64(b[3])<<24 |
		uint64(b[4])<<32 | uint64(b[5])<<40 | uint64(b[6])<<48 | uint64(b[7])<<56
}

// storeLE is the inverse of loadLE.
func storeLE(b []byte, x uint64) {
	_ = b[7]
	b[0], b[1], b[2], b[3] = byte(x), byte(x>>8), byte(x>>16), byte(x>>24)
	b[4], b[5], b[6], b[7] = byte(x>>32), byte(x>>40), byte(x>>48), byte(x>>56)
}

// addBytes stores the sums of the bytes of a and b in dst.
func addBytes(dst, a, b []byte) {
	i := 0
	for ; !Narrow && i+8 <= len(dst); i += 8 {
		StoreBE(dst[i:i+8], LoadBE(a[i:i+8])^LoadBE(b[i:i+8]))
	}
	for ; i < len(dst); i++ {
		dst[i] = a[i] ^ b[i]
	}
}

// LoadBE returns the first eight bytes of b, most significant first.
func LoadBE(b []byte) uint64 {
	_ = b[7]
	return uint64(b[7]) | uint64(b[6])<<8 | uint64(b[5])<<16 | uint64(b[4])<<24 |
		uint64(b[3])<<32 | uint64(b[2])<<40 | uint64(b[1])<<48 | uint64(b[0])<<56
}

// StoreBE is the inverse of LoadBE.
func StoreBE(b []byte, x uint64) {
	_ = b[7]
	b[0], b[1], b[2], b[3] = byte(x>>56), byte(x>>48), byte(x>>40), byte(x>>32)
	b[4], b[5], b[6], b[7] = byte(x>>24), byte(x>>16), byte(x>>8), byte(x)
}

// LoadShort is LoadBE for fewer than eight bytes, which it extends with zeros.
func LoadShort(b []byte) (x uint64) {
	for i, c := range b {
		x |= uint64(c) << ((56 - 8*i) & 63)
	}
	return x
}

// StoreShort is StoreBE for fewer than eight bytes.
func StoreShort(b []byte, x uint64) {
	for i := range b {
		b[i] = byte(x >> 56)
		x <<= 8
	}
}
