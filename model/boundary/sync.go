package boundary

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/rng"
)

// maxDrawnRows is the longest string with repeats, whose check takes cubic time.
const maxDrawnRows = 768

// syncString returns n symbols of the given size. If the alphabet allows, they
// count up, which is a synchronization string for every η. Otherwise each is
// drawn from those that the window before it lacks.
func syncString(n, bits, window int, seed uint64) ([]int, error) {
	if n > 1<<bits && (n > maxDrawnRows || window >= 1<<bits) {
		return nil, errors.New("layout: sync_bits is too small")
	}
	s, random := make([]int, n), rng.New(seed)
	for i := range s {
		s[i] = i
		if n > 1<<bits {
			for s[i] = random.Below(1 << bits); slices.Contains(s[max(i-window, 0):i], s[i]); {
				s[i] = random.Below(1 << bits)
			}
		}
	}
	return s, nil
}

// checkSync verifies that equal symbols of s are more than window apart, which
// the decoder relies on, and that s is a 1/2-synchronization string: any two
// adjacent pieces are more than half their joint length apart in edits.
func checkSync(ctx context.Context, s []int, window int) error {
	last := map[int]int{}
	for i, symbol := range s {
		if j, seen := last[symbol]; seen && i-j <= window {
			return fmt.Errorf("sync symbols %d and %d are equal", j, i)
		}
		last[symbol] = i
	}
	for cut := 1; cut < len(s) && len(last) < len(s); cut++ {
		if err := model.Step(ctx, "checking the synchronization string", int64(cut), int64(len(s))); err != nil {
			return err
		}
		starts := comb(s[:cut], s[cut:])
		for left := 1; left <= cut; left++ {
			common := 0
			for i, start := range starts {
				if start < left {
					common++
				}
				if 4*common >= left+i+1 {
					return fmt.Errorf("sync symbols %d to %d are too like those up to %d", cut-left, cut-1, cut+i)
				}
			}
		}
	}
	return nil
}

// comb is Tiskin's seaweed algorithm. The longest common subsequence of the last
// m symbols of a and the first n of b is the number of entries below m among the
// first n of the result.
func comb(a, b []int) []int {
	down := make([]int, len(b))
	for j := range down {
		down[j] = len(a) + j
	}
	for i, x := range a {
		across := len(a) - 1 - i
		for j, y := range b {
			if x == y || across > down[j] {
				across, down[j] = down[j], across
			}
		}
	}
	return down
}
