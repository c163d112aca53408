package bench

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/insdelgen/insdelgen/internal/testutil/damage"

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
	shards := slices.Collect(slices.Chunk(damage.Word(random, 36*32, 256), 32))
	return func(int) {
		if err := encoder.Encode(shards); err != nil {
			b.Fatal(err)
		}
	}
}

// measure times job on each input in turn. Beside the time it reports Y, the ratio to the yardstick.
func measure(b *testing.B, name string, job func(i int)) { compare(b, name, "Y", job, yardstick(b)) }

// compare times job, and reports its median ratio to peer over short turns of both, so that other
// load affects both alike.
func compare(b *testing.B, name, unit string, job, peer func(i int)) {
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
		// A turn of either takes about as long.
		turn := b.N/100 + 1
		peerTurn := int(float64(turn)*each(job, turn)/each(peer, 16)) + 1
		ratios := make([]float64, 41)
		for i := range ratios {
			ratios[i] = each(job, turn) / each(peer, peerTurn)
		}
		slices.Sort(ratios)
		b.ReportMetric(ratios[len(ratios)/2], unit)
	})
}

func BenchmarkYardstick(b *testing.B) {
	measure(b, "reedsolomon", yardstick(b))
	src, dst := make([]byte, inputs<<10), make([]byte, 1<<10)
	measure(b, "copy", func(i int) { copy(dst, src[i<<10:]) })
}
