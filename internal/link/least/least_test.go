package least

import (
	"testing"

	"github.com/insdelgen/insdelgen/model"
)

func TestKnownCodesAreNoShorter(t *testing.T) {
	// The words in binary codes of length 1, 2 and so on: Varshamov and Tenengolts's for one
	// deletion (OEIS A000016), and the largest for two (OEIS A057591).
	for k, sizes := range [][]int{
		1: {1, 2, 2, 4, 6, 10, 16, 30, 52, 94, 172, 316, 586, 1096, 2048}, 2: {1, 1, 2, 2, 2, 4, 5, 7, 11, 16, 24},
	} {
		for i, words := range sizes {
			for m := 1; 1<<m <= words; m++ {
				if got := Len(model.Params{Alphabet: 2, MessageLen: m, MaxEdits: k}); got > i+1 {
					t.Errorf("%d bits with %d edits fit in %d, and the bound is %d", m, k, i+1, got)
				}
			}
		}
	}
}

func TestTightCases(t *testing.T) {
	for _, c := range [][5]int{
		{2, 11, 1, 0, 15}, {256, 200, 1, 0, 202}, {256, 1024, 1, 0, 1027}, // the vt codes
		{2, 1, 5, 0, 6}, {256, 1, 2, 3, 9}, // repetition
		{2, 12, 1, 3, 24}, // the Golay code packs 23 bits perfectly
	} {
		if got := Len(model.Params{Alphabet: c[0], MessageLen: c[1], MaxEdits: c[2], MaxSubstitutions: c[3]}); got != c[4] {
			t.Errorf("%v: got %d", c, got)
		}
	}
}
