package contract

import (
	"testing"

	"github.com/insdelgen/insdelgen/model"
)

// The two oracles must agree with each other.
func TestDistanceAgreesWithBall(t *testing.T) {
	for a := range Words(2, 6) {
		distances := map[string]int{}
		for b, d := range Ball(a, 2, 3) {
			distances[key(b)] = d
		}
		for n := range 11 {
			for b := range Words(2, n) {
				want, near := distances[key(b)]
				if got := Distance(a, b, 3); near && got != want || !near && got <= 3 {
					t.Fatalf("Distance(%v, %v) = %d; the ball has it at %d: %v", a, b, got, want, near)
				}
			}
		}
	}
}

func TestApply(t *testing.T) {
	got := Apply([]model.Symbol{1, 2, 3}, []Edit{{At: 3, Insert: true, Symbol: 9}, {At: 0}, {At: 1, Insert: true, Symbol: 8}})
	if want := []model.Symbol{8, 2, 3, 9}; key(got) != key(want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
