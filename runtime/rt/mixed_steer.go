package rt

import "math/bits"

// Steer changes the last bytes of data so that its parity, once computed again, has the
// fixed bits at their values. For each of those bits, most significant first, steering has
// the span bytes whose addition flips it.
func Steer(fixed, value, steering string, span int, data, parity []byte) {
	data = data[len(data)-span:]
	// The bits to flip are gathered first, since a branch on each would be mispredicted.
	flips, first, count := uint64(0), 0, 0
	for i, p := range parity {
		for left, wrong := fixed[i], p^value[i]; left != 0; count++ {
			top := (bits.Len8(left) - 1) & 7
			flips, left = flips|uint64(wrong>>top&1)<<(count&63), left&^(1<<top)
		}
		if count > 56 || i == len(parity)-1 {
			for ; flips != 0; flips &= flips - 1 {
				addRow(data, steering[(first+bits.TrailingZeros64(flips))*span:])
			}
			first, count = first+count, 0
		}
	}
}

// addRow adds the start of row to dst.
func addRow(dst []byte, row string) {
	for ; !Narrow && len(dst) >= 8; dst, row = dst[8:], row[8:] {
		storeLE(dst, loadLE(dst)^TableWord(row))
	}
	for i := range dst {
		dst[i] ^= row[i]
	}
}

// Steered reports whether the fixed bits of parity have their values.
func Steered(fixed, value string, parity []byte) bool {
	var wrong uint64
	i := 0
	for ; !Narrow && i+8 <= len(parity); i += 8 {
		wrong |= loadLE(parity[i:])&TableWord(fixed[i:]) ^ TableWord(value[i:])
	}
	for ; i < len(parity); i++ {
		wrong |= uint64(parity[i]&fixed[i] ^ value[i])
	}
	return wrong == 0
}
