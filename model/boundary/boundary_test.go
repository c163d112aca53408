package boundary

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/internal/contract"
	"github.com/insdelgen/insdelgen/model/outer"
)

// damage returns the erased rows plus twice the wrong ones.
func damage(c *Code, sent, received []model.Symbol) int {
	want, _ := c.read(sent)
	got, erased := c.read(received)
	total := len(erased)
	for row, end := 0, len(want); end > 0; row, end = row+1, end-c.Outer.RowBits() {
		start := max(end-c.Outer.RowBits(), 0)
		if !slices.Contains(erased, uint16(row)) && !slices.Equal(got[start:end], want[start:end]) {
			total += 2
		}
	}
	return total
}

// With small groups, one edit easily forges a boundary.
func withGroup(t *testing.T, message, edits, group, roots int) *Code {
	p := contract.Request(2, message, edits).Params
	spec := outer.Spec{Alphabet: 256, Extension: 1, Roots: roots, Columns: 1}
	c, err := newCode(p, Layout{Group: group, SyncBits: leastSyncBits(p, spec)}, spec)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestAnEditCostsTwo(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for group := 1; group <= 4; group++ {
		c := withGroup(t, 8, 2, group, 2)
		for range contract.Effort(4) {
			sent := c.Encode(contract.Message(r, c.Params))
			for received, edits := range contract.Ball(sent, 2, 2) {
				if d := damage(c, sent, received); d > 2*edits {
					t.Fatalf("group %d: %d edits do damage %d: %v as %v", group, edits, d, sent, received)
				}
			}
		}
	}
}

func TestClimbing(t *testing.T) {
	for _, s := range [][3]int{{160, 3, 1}, {240, 4, 2}, {160, 6, 3}} {
		c := withGroup(t, s[0], s[1], s[2], 2*s[1])
		_, worst := contract.Climb{
			Alphabet: 2, Edits: c.MaxEdits,
			Damage: func(t contract.Attempt) int { return damage(c, t.Word, contract.Apply(t.Word, t.Edits)) },
			Start:  func(r *rand.Rand) []model.Symbol { return c.Encode(contract.Message(r, c.Params)) },
			Change: func(r *rand.Rand, t contract.Attempt) {
				msg, _ := c.read(t.Word)
				for at := r.IntN(c.MessageLen); at < c.MessageLen && r.IntN(6) > 0; at++ {
					msg[at] = model.Symbol(min(r.IntN(4), 1))
				}
				copy(t.Word, c.Encode(msg[:c.MessageLen]))
			},
		}.Run(contract.Effort(2), 1500)
		if worst != 2*c.MaxEdits {
			t.Errorf("%v: the worst damage is %d", s, worst)
		}
	}
}

func TestRateRisesWithTheMessage(t *testing.T) {
	last := 0.0
	for _, bytes := range []int{64, 1 << 10, 8 << 10, 64 << 10} {
		code := contract.Build(t, Family, contract.Request(2, 8*bytes, 8))
		rate := float64(8*bytes) / float64(code.Len())
		t.Logf("%d bytes: rate %.3f", bytes, rate)
		if rate <= last {
			t.Error("the rate does not rise")
		}
		if err := contract.Attack(code, contract.Effort(4+200_000/code.Len())); err != nil {
			t.Error(err)
		}
		last = rate
	}
	if last < 0.87 {
		t.Errorf("64 KiB has rate %.3f, want 0.87", last)
	}
}

func TestManyEdits(t *testing.T) {
	if err := contract.Attack(contract.Build(t, Family, contract.Request(2, 8*4096, 128)), contract.Effort(8)); err != nil {
		t.Error(err)
	}
}

func TestEveryMessageAndEdit(t *testing.T) {
	for _, c := range [][3]int{{1, 1, 1}, {8, 1, 32}, {2, 2, 0}} {
		if err := contract.Exhaust(contract.Build(t, Family, contract.Request(2, c[0], c[1])), c[2]); err != nil {
			t.Errorf("%v: %v", c, err)
		}
	}
}

func TestTooLittleParityFails(t *testing.T) {
	c := withGroup(t, 160, 3, 3, 5)
	if _, err := c.Certify(t.Context()); err == nil {
		t.Error("the code is certified")
	}
	if contract.Attack(&model.Code{Request: contract.Request(2, 160, 3), Family: Family, Scheme: c}, 4000) == nil {
		t.Error("the attack finds nothing")
	}
}

func TestSyncCheckByDefinition(t *testing.T) {
	r, passed := rand.New(rand.NewPCG(2, 2)), 0
	const trials = 300
	for range trials {
		s, _ := syncString(17+r.IntN(8), 4, 5+r.IntN(4), r.Uint64())
		symbols := make([]model.Symbol, len(s))
		for i := range s {
			symbols[i] = model.Symbol(s[i])
		}
		want := true
		for i := range s {
			for j := i + 1; j < len(s); j++ {
				for k := j + 1; k <= len(s); k++ {
					want = want && 2*contract.Distance(symbols[i:j], symbols[j:k], len(s)) > k-i
				}
			}
		}
		if err := checkSync(t.Context(), s, 5); (err == nil) != want {
			t.Fatalf("%v: got %v, and it is a synchronization string: %v", s, err, want)
		} else if want {
			passed++
		}
	}
	if passed == 0 || passed == trials {
		t.Errorf("%d of %d strings pass, so one side is untested", passed, trials)
	}
	if checkSync(t.Context(), []int{1, 2, 3, 4, 5, 1}, 5) == nil {
		t.Error("a repeat within the window passes")
	}
}
