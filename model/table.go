package model

import "encoding/binary"

// Table returns 16-bit numbers in the form that rt.TableEntry reads.
func Table[T int | Symbol](entries []T) string {
	table := make([]byte, 0, 2*len(entries))
	for _, e := range entries {
		table = binary.LittleEndian.AppendUint16(table, uint16(e))
	}
	return string(table)
}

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
