package locate

import (
	"slices"

	"github.com/insdelgen/insdelgen/runtime/rt"
)

// maxSwaps limits the readings of a word in which symbols stand for their look-alikes.
const maxSwaps = 4096

// swapLookAlikes tries a word with some of its symbols taken for those that OCR or a typist confuses them with.
// The fewest swaps come first. It is for a word that decodeWhole has refused.
func (f *finder) swapLookAlikes(word []byte) bool {
	type swap struct {
		at int
		to byte
	}
	var swaps []swap
	for at, symbol := range word {
		for _, other := range f.alphabet.LookAlikes(symbol) {
			swaps = append(swaps, swap{at, other})
		}
	}
	if len(swaps) == 0 || !f.near(len(word), f.slack) {
		return false
	}
	reading, left := slices.Clone(word), maxSwaps
	var try func(swaps []swap, count int) bool
	try = func(swaps []swap, count int) bool {
		if count == 0 {
			left--
			return f.decodeAmong(reading, maxSwaps)
		}
		for i, s := range swaps {
			if reading[s.at] != word[s.at] || left <= 0 {
				continue
			}
			reading[s.at] = s.to
			if try(swaps[i+1:], count-1) {
				f.taken.Edits += 2
				return true
			}
			reading[s.at] = word[s.at]
		}
		return false
	}
	for count := 1; count <= len(swaps) && left > 0; count++ {
		if try(swaps, count) {
			f.taken.Salvaged = true
			return true
		}
	}
	return false
}

// decodeAmong is decode for a word whose unknown symbols are taken for zeros.
func (t *wordDecoder) decodeAmong(word []byte, among int) bool {
	t.guess = append(t.guess[:0], word...)
	rt.Sanitize(t.code.Request.Alphabet, t.guess)
	return t.decode(t.guess, among)
}

// salvage tries a word whose ends are known, and that decodeWhole has refused.
func (f *finder) salvage(word []byte) bool { return f.salvageWhole(word) || f.swapLookAlikes(word) }
