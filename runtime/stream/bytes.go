package stream

// bigEndian returns the number in up to four bytes.
func bigEndian(b []byte) (x uint32) {
	for _, c := range b {
		x = x<<8 | uint32(c)
	}
	return x
}

// putBigEndian stores the low bytes of x.
func putBigEndian(b []byte, x uint32) {
	for i := len(b) - 1; i >= 0; i, x = i-1, x>>8 {
		b[i] = byte(x)
	}
}

// pad follows the first n bytes of b with 0x80 and zeros, so that their length takes no
// room of its own.
func pad(b []byte, n int) {
	clear(b[n:])
	b[n] = 0x80
}

// unpad returns the bytes before the padding, and whether that is right.
func unpad(b []byte) ([]byte, bool) {
	n := len(b) - 1
	for n > 0 && b[n] == 0 {
		n--
	}
	return b[:n], b[n] == 0x80
}

// rows returns n slices of one size, from one allocation.
func rows(n, size int) [][]byte {
	all, rows := make([]byte, n*size), make([][]byte, n)
	for i := range rows {
		rows[i] = all[i*size:][:size:size]
	}
	return rows
}
