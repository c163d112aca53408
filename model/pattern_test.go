package model_test

import (
	"math/rand/v2"
	"testing"

	"github.com/insdelgen/insdelgen/internal/testutil/damage"
	"github.com/insdelgen/insdelgen/model"
)

func TestTheSievePassesEveryWordWithinTheBudget(t *testing.T) {
	r, garbage := rand.New(rand.NewPCG(1, 1)), 0
	const trials = 20_000
	for range trials {
		n, edits, changes := 72+r.IntN(60), 1+r.IntN(3), r.IntN(2)
		word := damage.Word(r, n, 256)
		p := model.Pattern{
			Fixed: string(model.Bitmap(n, func(int) bool { return true })),
			Value: string(model.Bitmap(n, func(i int) bool { return word[i]&1 == 1 })), Len: n,
		}
		for range changes {
			word[r.IntN(n)] ^= 1
		}
		sieve, received := p.Sieve(edits, changes), damage.AtEdges(r, word, edits-r.IntN(2), 256)
		if !sieve(received) {
			t.Fatalf("%d edits and %d changes in %d symbols are refused", edits, changes, n)
		}
		if sieve(damage.Word(r, n, 256)) {
			garbage++
		}
	}
	if garbage > trials/20 {
		t.Errorf("%d random words pass", garbage)
	}
}
