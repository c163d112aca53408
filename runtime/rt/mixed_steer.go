package rt

// Steer changes the last bytes of data so that its parity, once computed again, has the
// fixed bits at their values. For each of those bits, most significant first, steering has
// the span bytes whose addition flips it.
func Steer(fixed, value, steering string, span int, data, parity []byte) {
	data = data[len(data)-span:]
	row := 0
	for i, p := range parity {
		for bit, left := byte(0x80), fixed[i]; left != 0; bit, left = bit>>1, left&^bit {
			if left&bit == 0 {
				continue
			}
			if (p^value[i])&bit != 0 {
				addRow(data, steering[row:])
			}
			row += span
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
