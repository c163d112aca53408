package model

import (
	"encoding/binary"

	"github.com/insdelgen/insdelgen/runtime/rt"
)

// A Pattern is what the aligner knows of a layout: one bit of some positions.
// The fields are the arguments of rt.Align.
type Pattern struct {
	Fixed, Value string
	Len          int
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

// Align fits received to the pattern with the fewest edits, at most band. Mark
// gives the bit of a symbol that the pattern fixes. It returns the edits, and
// the word with them undone.
func (p Pattern) Align(band int, received []Symbol, mark func(Symbol) bool) (word []Symbol, script []rt.Edit, ok bool) {
	marks := Bitmap(len(received), func(j int) bool { return mark(received[j]) })
	script, ok = rt.Align(p.Fixed, p.Value, p.Len, band, marks, len(received),
		make([]rt.Edit, band), make([]int32, (band+1)*(band+2)/2))
	if !ok {
		return nil, nil, false
	}
	word = make([]Symbol, p.Len)
	rt.Realign(word, received, script)
	return word, script, true
}

// Sieve returns a screen that is far quicker than an aligner, and passes every word with at most so many edits and
// changes. A mark is the low bit of a symbol.
//
// Cut the pattern into one part more than that. For some i, the first i parts have i of the errors and the next has
// none. So that part fits the word exactly, after a shift that i errors can make and the others can make up for.
func (p Pattern) Sieve(edits, changes int) Screen {
	type chunk struct {
		at          int
		mask, value uint64
	}
	parts := make([][]chunk, edits+changes+1)
	for i := range parts {
		for at := i * p.Len / len(parts); at+8 <= (i+1)*p.Len/len(parts); at += 8 {
			c := chunk{at: at}
			for k := range 8 {
				c.mask |= uint64(p.Fixed[(at+k)/8]>>((at+k)%8)&1) << (8 * k)
				c.value |= uint64(p.Value[(at+k)/8]>>((at+k)%8)&1) << (8 * k)
			}
			parts[i] = append(parts[i], c)
		}
	}
	fits := func(part []chunk, received []byte, shift int) bool {
		for _, c := range part {
			at := c.at + shift
			if at < 0 || at+8 > len(received) || (binary.LittleEndian.Uint64(received[at:])^c.value)&c.mask != 0 {
				return false
			}
		}
		return true
	}
	step := 2 - min(changes, 1)
	return func(received []byte) bool {
		goal := len(received) - p.Len
		for i, part := range parts {
			for shift, left := -i, len(parts)-1-i; shift <= i; shift += step {
				if goal-left <= shift && shift <= goal+left && fits(part, received, shift) {
					return true
				}
			}
		}
		return false
	}
}

// Screen returns a screen that passes the words that Align fits. Mark is rt.MarkOdd or
// rt.MarkNonZero.
func (p Pattern) Screen(band int, mark func(marks, received []byte)) Screen {
	marks, script, trace := make([]byte, (p.Len+band)/8+9), make([]rt.Edit, band), make([]int32, (band+1)*(band+2)/2)
	return func(received []byte) bool {
		if len(received) > p.Len+band {
			return false
		}
		mark(marks, received)
		_, ok := rt.Align(p.Fixed, p.Value, p.Len, band, marks, len(received), script, trace)
		return ok
	}
}
