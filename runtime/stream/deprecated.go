package stream

import "math/bits"

// Vouched returns the most edits at which a decoding is itself evidence of a frame, or −1. Each edit
// spends the redundancy that names its place and symbol, and 16 bits must be left.
//
// Deprecated: it counts marks, which are no evidence. A reader goes by Link.Vouches.
func (l *Link) Vouched() int {
	left := (l.CodewordLen-l.MessageLen)*l.SymbolBits - 16
	if left < 0 {
		return -1
	}
	return left / (bits.Len(uint(l.CodewordLen)) + l.SymbolBits)
}
