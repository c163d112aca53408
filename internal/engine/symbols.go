package engine

import (
	"math/bits"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

func isPowerOfTwo(n int) bool { return n&(n-1) == 0 }

func inAlphabet(alphabet int, symbols []byte) bool {
	if isPowerOfTwo(alphabet) {
		return alphabet == 256 || rt.Fits(bits.TrailingZeros(uint(alphabet)), symbols)
	}
	return rt.InAlphabet(alphabet, symbols)
}

// pack stores symbols of width bits in dst from bit start on, after zeros in that byte. If that is
// not at the start of a byte, or the width does not divide eight, they must have no other bit set.
func pack(width, start int, dst, symbols []byte) {
	switch {
	case start%8 != 0 || 8%width != 0:
		rt.PackAt(width, start, dst, symbols)
	case width == 8:
		copy(dst[start/8:], symbols)
	default:
		rt.Pack(width, dst[start/8:], symbols)
	}
}

// unpack is the inverse of pack. Src has a spare byte.
func unpack(width, start int, symbols, src []byte) {
	switch {
	case start%8 != 0 || 8%width != 0:
		rt.UnpackAt(width, start, symbols, src)
	case width == 8:
		copy(symbols, src[start/8:])
	default:
		rt.Unpack(width, symbols, src[start/8:])
	}
}

// startsClear reports whether the first n bits of b are zeros.
func startsClear(b []byte, n int) bool {
	return rt.InAlphabet(1, b[:n/8]) && b[n/8]>>(8-n%8) == 0
}

// An aligner is rt.Align with a workspace.
type aligner struct {
	model.Pattern
	marks  []byte
	script []rt.Edit
	trace  []int32
}

func newAligner(p model.Pattern, band int) aligner {
	return aligner{p, make([]byte, (p.Len+band)/8+9), make([]rt.Edit, band), make([]int32, (band+1)*(band+2)/2)}
}

// realign stores in word the received symbols, whose marks are set, with the edits undone.
func (a *aligner) realign(word, received []byte) ([]rt.Edit, bool) {
	script, ok := rt.Align(a.Fixed, a.Value, a.Len, len(a.script), a.marks, len(received), a.script, a.trace)
	if ok {
		rt.Realign(word, received, script)
	}
	return script, ok
}
