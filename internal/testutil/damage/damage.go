// Package damage makes random words and edits for tests and benchmarks. It shares nothing with
// package channel, which the commands use. This file is all of it.
package damage

import (
	"math/rand/v2"
	"slices"
)

// Word returns n random symbols of an alphabet.
func Word(r *rand.Rand, n, alphabet int) []byte {
	word := make([]byte, n)
	for i := range word {
		word[i] = byte(r.IntN(alphabet))
	}
	return word
}

// Anywhere returns word after so many insertions and deletions, at any places.
func Anywhere(r *rand.Rand, word []byte, edits, alphabet int) []byte {
	return edit(r, word, edits, alphabet, func(n int) int { return r.IntN(n + 1) })
}

// AtEdges is Anywhere with half of the edits within three symbols of an end.
func AtEdges(r *rand.Rand, word []byte, edits, alphabet int) []byte {
	return edit(r, word, edits, alphabet, func(n int) int {
		return [...]int{r.IntN(3), n - r.IntN(3), r.IntN(n), r.IntN(n)}[r.IntN(4)]
	})
}

func edit(r *rand.Rand, word []byte, edits, alphabet int, place func(length int) int) []byte {
	word = slices.Clone(word)
	for range edits {
		at := place(len(word))
		if len(word) > 0 && r.IntN(2) == 0 {
			word = slices.Delete(word, min(at, len(word)-1), min(at+1, len(word)))
		} else {
			word = slices.Insert(word, at, byte(r.IntN(alphabet)))
		}
	}
	return word
}
