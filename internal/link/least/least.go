// Package least bounds the length of every code from below, linear or not. This file is all of it.
package least

import (
	"math"

	"github.com/insdelgen/insdelgen/model"
)

// Len returns a length below which no code has p's messages and survives p's budget. It
// is the best of several classic bounds, so the shortest code may be longer still.
func Len(p model.Params) int {
	// Singleton: without its first K symbols, the code still has distance 2S + 1.
	n := p.MessageLen + p.MaxEdits + 2*p.MaxSubstitutions
	for !mayExist(p, n) {
		n++
	}
	return n
}

// mayExist applies the packing bounds. A code that loses its first j symbols keeps its
// number of words, and survives j edits fewer. Two of those edits can make a substitution.
func mayExist(p model.Params, n int) bool {
	q := float64(p.Alphabet)
	// fits reports whether disjoint balls of the given log size fit among the words of a length.
	fits := func(logBall float64, length int) bool {
		return logBall <= float64(length-p.MessageLen)*math.Log(q)+1e-9
	}
	for j := range p.MaxEdits + 1 {
		k, rest := p.MaxEdits-j, n-j
		// Hamming; and Levenshtein, by whom k insertions give as many words as k substitutions do.
		if !fits(logBall(q, rest, p.MaxSubstitutions+k/2), rest) || !fits(logBall(q, rest+k, k), rest+k) {
			return false
		}
	}
	// Kulkarni and Kiyavash: one deletion allows at most (qⁿ − q)/((q − 1)(n − 1)) words.
	rest := n - p.MaxEdits + 1
	return fits(math.Log((q-1)*float64(rest-1)), rest)
}

// logBall returns the logarithm of the number of words of length n that differ from one
// of them in at most radius places.
func logBall(q float64, n, radius int) (sum float64) {
	term := 0.0
	for i := 1; i <= min(radius, n); i++ {
		term += math.Log((q - 1) * float64(n-i+1) / float64(i))
		sum = max(sum, term) + math.Log1p(math.Exp(-math.Abs(sum-term)))
	}
	return sum
}
