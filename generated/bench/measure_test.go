package bench

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/klauspost/reedsolomon"
)

// inputs is the number of distinct messages and edit patterns in a benchmark.
const inputs = 512

// yardstick returns the peer's job: 1 KiB as 32+4 shards of 32 bytes, on one core.
func yardstick(b *testing.B) func(int) {
	encoder, err := reedsolomon.New(32, 4, reedsolomon.WithMaxGoroutines(1))
	if err != nil {
		b.Fatal(err)
	}
	random := rand.New(rand.NewPCG(1, 1))
	shards := slices.Collect(slices.Chunk(randomWord(random, 36*32, 256), 32))
	return func(int) {
		if err := encoder.Encode(shards); err != nil {
			b.Fatal(err)
		}
	}
}

// measure times job on each input in turn. Beside the time it reports Y: the median
// ratio to the yardstick over short turns of both, so that other load affects both alike.
func measure(b *testing.B, name string, job func(i int)) {
	b.Run(name, func(b *testing.B) {
		b.ReportAllocs()
		for i := 0; b.Loop(); i++ {
			job(i % inputs)
		}
		next := 0
		each := func(job func(int), times int) float64 {
			start := time.Now()
			for range times {
				job(next % inputs)
				next++
			}
			return time.Since(start).Seconds() / float64(times)
		}
		peer, ratios := yardstick(b), make([]float64, 41)
		for i := range ratios {
			ratios[i] = each(job, b.N/100+1) / each(peer, 4*inputs)
		}
		slices.Sort(ratios)
		b.ReportMetric(ratios[len(ratios)/2], "Y")
	})
}

func randomWord(random *rand.Rand, n, alphabet int) []byte {
	word := make([]byte, n)
	for i := range word {
		word[i] = byte(random.IntN(alphabet))
	}
	return word
}

// damage returns word after the given number of random edits.
func damage(random *rand.Rand, word []byte, edits, alphabet int) []byte {
	word = slices.Clone(word)
	for range edits {
		if at := random.IntN(len(word)); random.IntN(2) == 0 {
			word = slices.Delete(word, at, at+1)
		} else {
			word = slices.Insert(word, at, byte(random.IntN(alphabet)))
		}
	}
	return word
}

func BenchmarkYardstick(b *testing.B) {
	measure(b, "reedsolomon", yardstick(b))
	src, dst := make([]byte, inputs<<10), make([]byte, 1<<10)
	measure(b, "copy", func(i int) { copy(dst, src[i<<10:]) })
}
