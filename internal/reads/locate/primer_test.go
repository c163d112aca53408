package locate

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomBases(r *rand.Rand, n int) []byte {
	word := make([]byte, n)
	for i := range word {
		word[i] = byte(r.IntN(4))
	}
	return word
}

// distances returns, for each prefix of word, the fewest changes that make a suffix of it the pattern.
func distances(pattern, word []byte) []int {
	row := make([]int, len(word)+1)
	for i, p := range pattern {
		next := []int{i + 1}
		for j, w := range word {
			change := row[j]
			if p != w {
				change++
			}
			next = append(next, min(change, row[j+1]+1, next[j]+1))
		}
		row = next
	}
	return row
}

func TestPrimerSearch(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		pattern := randomBases(r, minPrimer+r.IntN(maxPrimer-minPrimer+1))
		at := r.IntN(len(pattern) - 4)
		word := slices.Concat(randomBases(r, r.IntN(20)), pattern[:at], randomBases(r, r.IntN(5)),
			pattern[at+r.IntN(5):], randomBases(r, 20))
		want, p := distances(pattern, word), newPrimer(reversed(pattern))
		flank, errors, ok := p.find(word, len(word), false)
		if errors != slices.Min(want) || want[flank] != errors || ok != (5*errors <= len(pattern)) {
			t.Fatalf("%v in %v: got %d errors at %d, and the distances are %v", pattern, word, errors, flank, want)
		}
		if back, _, _ := p.find(reversed(word), len(word), true); back != flank {
			t.Fatalf("%v in %v: %d backwards, and %d forwards", pattern, word, back, flank)
		}
	}
}

func TestLearningStopsAtStrayBases(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	primer := randomBases(r, 14)
	var samples []sample
	for i := range maxSamples {
		flank := slices.Concat(primer, randomBases(r, 6))
		if i%3 == 0 {
			flank = slices.Delete(flank, i%14, i%14+1)
		}
		samples = append(samples, sample{flank, randomBases(r, learnedPrimer)})
	}
	if got := shared(samples, 0); !bytes.HasPrefix(got, primer) || len(got) > len(primer)+2 {
		t.Errorf("learned %v for %v", got, primer)
	}
	if f := learnFlanks(samples); f.left == nil || f.right != nil {
		t.Errorf("learned %+v", f)
	}
}
