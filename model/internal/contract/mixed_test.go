package contract

import (
	"math/rand/v2"
	"testing"

	"github.com/insdelgen/insdelgen/internal/testutil/textbook"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

func runtimeDistance(a, b []model.Symbol, edits, substitutions int) (int, bool) {
	front := make([]int32, (edits+2)*(edits+2)/4)
	for i := range front {
		front[i] = 1 << 20 // the workspace may hold anything
	}
	return rt.MixedDistance(edits, substitutions, a, b, front)
}

// Making every change, the table and the runtime must all agree.
func TestMixedDistanceOnEverySmallPair(t *testing.T) {
	for _, c := range [][2]int{{1, 0}, {1, 1}, {1, 2}, {2, 1}, {3, 1}, {2, 3}} {
		edits, substitutions := c[0], c[1]
		for length := range 6 {
			for a := range Words(2, length) {
				distances := map[string]int{}
				for b, d := range MixedBall(a, 2, edits, substitutions) {
					distances[key(b)] = d
				}
				for n := range length + edits + 2 {
					for b := range Words(2, n) {
						want, near := distances[key(b)]
						table, inTable := textbook.Changes(edits, substitutions, a, b)
						got, ok := runtimeDistance(a, b, edits, substitutions)
						if ok != near || inTable != near || near && (got != want || table != want) {
							t.Fatalf("%v to %v within %v: runtime %d, %v; table %d, %v; ball %d, %v", a,
								b, c, got, ok, table, inTable, want, near)
						}
					}
				}
			}
		}
	}
}

func TestMixedDistanceOnLongWords(t *testing.T) {
	r, within := rand.New(rand.NewPCG(4, 4)), 0
	const trials = 3000
	for range trials {
		p := model.Params{Alphabet: 2 + r.IntN(2)*254, MessageLen: 1 + r.IntN(200), MaxEdits: 1 + r.IntN(6)}
		a, substitutions := Message(r, p), r.IntN(7)
		b := Apply(a, append(Edits(r, a, p.Alphabet, r.IntN(p.MaxEdits+2)),
			Substitutions(r, a, p.Alphabet, r.IntN(substitutions+3), nil)...))
		want, near := textbook.Changes(p.MaxEdits, substitutions, a, b)
		if got, ok := runtimeDistance(a, b, p.MaxEdits, substitutions); ok != near || near && got != want {
			t.Fatalf("%v to %v within %d and %d: got %d, %v; want %d, %v", a, b, p.MaxEdits, substitutions, got, ok, want, near)
		}
		if near {
			within++
		}
	}
	if within < trials/4 || within > trials*9/10 {
		t.Errorf("%d of %d pairs are within the budgets, so one side is hardly tested", within, trials)
	}
}
