// Package textbook measures damage for tests. It shares nothing with the runtime, which both
// the reference codec and emitted code call. This file is all of it.
package textbook

import "slices"

// Changes returns the fewest changes that turn word into received, with at most k insertions and
// deletions and so many substitutions. It fills the table of distances near its diagonal, once
// for each number of substitutions.
func Changes[S uint8 | uint16](k, substitutions int, word, received []S) (changes int, within bool) {
	layers := substitutions + 1
	if len(word) > len(received)+k || len(received) > len(word)+k {
		return 0, false
	}
	// Entry (s, j−i+k+1) is the fewest edits from word[:i] to received[:j] with s substitutions.
	width := 2*k + 3
	edits := slices.Repeat([]int{k + 1}, layers*width)
	for i := 0; i <= len(word); i++ {
		for s := layers - 1; s >= 0; s-- {
			for j := max(i-k, 0); j <= min(i+k, len(received)); j++ {
				at := s*width + j - i + k + 1
				switch {
				case i == 0 || j == 0:
					edits[at] = i + j
				case word[i-1] == received[j-1]:
				case s > 0:
					edits[at] = min(edits[at-1]+1, edits[at+1]+1, edits[at-width])
				default:
					edits[at] = min(edits[at-1], edits[at+1]) + 1
				}
			}
		}
	}
	for s := range layers {
		if e := edits[s*width+len(received)-len(word)+k+1]; e <= k && (!within || e+s < changes) {
			changes, within = e+s, true
		}
	}
	return changes, within
}
