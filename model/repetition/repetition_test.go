package repetition

import (
	"testing"

	"github.com/insdelgen/insdelgen/model/internal/contract"
)

func TestEveryMessageAndEdit(t *testing.T) {
	for _, c := range [][4]int{{2, 1, 1, 1}, {2, 6, 1, 1}, {2, 4, 2, 1}, {3, 3, 2, 3}, {2, 3, 3, 2}, {2, 2, 4, 0}, {3, 1, 5, 0}} {
		if err := contract.Exhaust(contract.Build(t, Family, contract.Request(c[0], c[1], c[2])), c[3]); err != nil {
			t.Errorf("%v: %v", c, err)
		}
	}
}

func TestAttacks(t *testing.T) {
	for _, c := range [][3]int{{2, 30, 7}, {256, 20, 8}, {3, 5, 128}} {
		err := contract.Attack(contract.Build(t, Family, contract.Request(c[0], c[1], c[2])), contract.Effort(400))
		if err != nil {
			t.Errorf("%v: %v", c, err)
		}
	}
}
