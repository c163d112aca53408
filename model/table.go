package model

// Bitmap returns n bits in the form that rt.Align reads.
func Bitmap(n int, bit func(i int) bool) []byte {
	b := make([]byte, n/8+9)
	for i := range n {
		if bit(i) {
			b[i/8] |= 1 << (i % 8)
		}
	}
	return b
}

// CeilDiv returns a/b rounded up, for a ≥ 0 and b > 0.
func CeilDiv(a, b int) int { return (a + b - 1) / b }
