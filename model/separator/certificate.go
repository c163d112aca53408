package separator

import (
	"context"

	"github.com/insdelgen/insdelgen/model"
)

// priceScale is the number of price units in one misread slot.
const priceScale = 8

// overlaps bounds the slots that an alignment with at most k edits can read from
// another slot, after a channel with at most k. Entry i of the result is a bound
// for the code that ends at slot i.
//
// The drift between the two starts and ends at zero, and an edit of either moves
// it by one, so it takes at most 2k steps and stays within k. The walk takes a
// price for each step and refunds 2k of them, which is sound at any price.
func overlaps(ctx context.Context, slots []int, k, price int) ([]int, error) {
	isSlot := slotSet(slots, k)
	score := make([]int32, 2*k+1) // by drift, from −k
	for d := range score {
		score[d] = -int32(price * max(d-k, k-d))
	}
	bounds := make([]int, len(slots))
	for i, p := range slots {
		if i%1024 == 0 {
			if err := model.Step(ctx, "bounding the separator's overlaps", int64(i), int64(len(slots))); err != nil {
				return nil, err
			}
		}
		// A gain at one drift spreads to the others while it pays for the steps.
		var gains [2*model.MaxEdits + 1]uint16
		found := gains[:0]
		for d, overlap := range isSlot[p:][:len(score)] {
			if overlap && d != k {
				score[d] += priceScale
				found = append(found, uint16(d))
			}
		}
		for _, from := range found {
			for d := int(from) + 1; d < len(score) && score[d] < score[d-1]-int32(price); d++ {
				score[d] = score[d-1] - int32(price)
			}
			for d := int(from) - 1; d >= 0 && score[d] < score[d+1]-int32(price); d-- {
				score[d] = score[d+1] - int32(price)
			}
		}
		bounds[i] = (int(score[k]) + 2*k*price) / priceScale
	}
	return bounds, nil
}

// undesired returns Λ (Section 7) for each prefix of the slots: the most matches
// of a self-matching that pair two different slots, and lie as far from the match
// before on both sides.
func undesired(ctx context.Context, slots []int) ([]int, error) {
	n, last := len(slots), slots[len(slots)-1]
	// As in rt.Match: above is a row of prefix maxima, and an entry of diagonals
	// is one more than the best of the matchings that end on that diagonal.
	above, row := make([]int32, n+1), make([]int32, n+1)
	diagonals := make([]int32, 2*last+1)
	bounds := make([]int, n)
	for i, p := range slots {
		for j, q := range slots {
			ending := above[j]
			if i != j {
				ending = max(ending, diagonals[last+p-q])
				diagonals[last+p-q] = ending + 1
			}
			row[j+1] = max(row[j], above[j+1], ending)
		}
		above, row = row, above
		bounds[i] = int(above[i+1])
	}
	return bounds, ctx.Err()
}
