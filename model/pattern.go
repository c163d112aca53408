package model

import "github.com/insdelgen/insdelgen/runtime/rt"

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
