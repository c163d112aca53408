package separator

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/insdelgen/insdelgen/internal/testutil/skip"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/internal/contract"
	"github.com/insdelgen/insdelgen/model/outer"
)

func request(alphabet, message, edits int, decoder string) model.Request {
	req := contract.Request(alphabet, message, edits)
	req.Decoder = decoder
	return req
}

// bare returns a code of n slots whose outer code does not matter.
func bare(t *testing.T, l layout, n, edits int, decoder string) *Code {
	code, err := outer.New(outer.Spec{Alphabet: 65536, Extension: 1, Roots: 1, Columns: 1}, n-1)
	if err != nil {
		t.Fatal(err)
	}
	c, err := newCode(request(65536, n-1, edits, decoder), l, code, certificate{})
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// wrongSlots counts the slots that the decoder reads wrongly.
func wrongSlots(c *Code, sent, received []model.Symbol) (wrong int) {
	slots, ok := c.read(received)
	if !ok {
		return 1 << 20
	}
	for i, at := range c.Slots {
		if slots[i] != sent[at] {
			wrong++
		}
	}
	return wrong
}

// climb chooses freely which slots are zero, and gives the others distinct symbols.
func climb(c *Code, starts, steps int) int {
	set := func(word []model.Symbol, i int, on bool) {
		word[c.Slots[i]] = 0
		if on {
			word[c.Slots[i]] = model.Symbol(1 + i%(c.Alphabet-1))
		}
	}
	// A word whose only symbols are those that a shift puts in other slots hides that shift.
	hide := func(word []model.Symbol, from, to, shift int) {
		for i := from; i < min(to, len(c.Slots)); i++ {
			_, overlaps := slices.BinarySearch(c.Slots, c.Slots[i]+shift)
			set(word, i, overlaps)
		}
	}
	shift := func(r *rand.Rand) int { return r.IntN(2*c.MaxEdits+1) - c.MaxEdits }
	_, wrong := contract.Climb{
		Alphabet: c.Alphabet, Edits: c.MaxEdits,
		Damage: func(t contract.Attempt) int { return wrongSlots(c, t.Word, contract.Apply(t.Word, t.Edits)) },
		Start: func(r *rand.Rand) []model.Symbol {
			word := make([]model.Symbol, c.Len())
			hide(word, 0, len(c.Slots), shift(r))
			return word
		},
		Change: func(r *rand.Rand, t contract.Attempt) {
			i, _ := slices.BinarySearch(c.Slots, t.Edits[r.IntN(c.MaxEdits)].At)
			i = min(max(i+r.IntN(5)-2, 0), len(c.Slots)-1)
			if r.IntN(2) == 0 {
				set(t.Word, i, r.IntN(2) == 0)
			} else {
				hide(t.Word, i, i+1+r.IntN(1+r.IntN(len(c.Slots))), shift(r))
			}
		},
	}.Run(starts, steps)
	return wrong
}

func TestSearchAndAttack(t *testing.T) {
	seeded := request(65536, 2500, 64, model.FewestEdits)
	seeded.Seeded, seeded.Seed = true, 7
	for _, c := range []struct {
		req          model.Request
		most, effort int
	}{
		{request(256, 64, 4, model.FewestEdits), 400, 400},
		{request(256, 64, 8, model.FewestEdits), 864, 400},
		{request(65536, 3800, 64, model.FewestEdits), 141_000, 8},
		{seeded, 140_000, 4},
		{request(3, 40, 3, model.FewestEdits), 400, 400},
		{request(256, 32, 1, model.Matching), 20_000, 40},
		{request(256, 64, 2, model.Matching), 35_000, 40},
	} {
		t.Run(c.req.Flags(), func(t *testing.T) {
			if c.req.MessageLen > 3000 {
				skip.LeaveToCI(t, "the largest separator code")
			}
			t.Parallel()
			code := contract.Build(t, Family, c.req)
			if code.Len() > c.most {
				t.Errorf("the codeword has %d symbols, want at most %d", code.Len(), c.most)
			}
			if err := contract.Attack(code, contract.Effort(c.effort)); err != nil {
				t.Error(err)
			}
			s := code.Scheme.(*Code)
			if c.req.Seeded != (s.layout.Source == random) {
				t.Errorf("the runs come from %q", s.layout.Source)
			}
			wrong := climb(s, contract.Effort(2), 10*c.effort)
			t.Logf("length %d, %+v: the attack makes %d of %d slots wrong", code.Len(), s.layout, wrong, s.certificate.Damage/2)
			if 2*wrong > s.certificate.Damage {
				t.Error("the attack passes the certificate")
			}
		})
	}
}

func TestBoundsOnEverySmallInput(t *testing.T) {
	for _, c := range []struct {
		decoder              string
		edits, slots, maxRun int
	}{{model.FewestEdits, 1, 8, 3}, {model.FewestEdits, 2, 6, 8}, {model.Matching, 1, 10, 40}} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			t.Parallel()
			for seed, tested := uint64(0), 0; tested < contract.Effort(1); seed++ {
				code := bare(t, layout{1, c.maxRun, smallBias, seed}, c.slots, c.edits, c.decoder)
				misread, _ := undesired(t.Context(), code.Slots)
				if !code.Matching {
					misread, _ = overlaps(t.Context(), code.Slots, c.edits, int(seed%8))
				}
				// A bound that allows every slot to be wrong says nothing.
				if bound := damage(c.edits, code.Matching, misread[c.slots-1]) / 2; bound < c.slots {
					checkEveryInput(t, code, bound)
					tested++
				}
			}
		})
	}
}

func checkEveryInput(t *testing.T, c *Code, bound int) {
	for present := range contract.Words(2, len(c.Slots)) {
		sent := make([]model.Symbol, c.Len())
		for i, at := range c.Slots {
			sent[at] = present[i] * model.Symbol(2+i)
		}
		for received := range contract.Ball(sent, 2, c.MaxEdits) {
			if wrong := wrongSlots(c, sent, received); wrong > bound {
				t.Fatalf("%v as %v has %d wrong slots, and the bound is %d", sent, received, wrong, bound)
			}
		}
	}
}

// The least matching code has thousands of symbols, so its words are not kept.
func TestMatchingAtEveryPosition(t *testing.T) {
	code := contract.Build(t, Family, request(256, 1, 1, model.Matching))
	for i := range contract.Effort(1) {
		msg := []model.Symbol{model.Symbol(1 + 13*i)}
		word := code.Encode(msg)
		for at := range len(word) + 1 {
			for _, e := range []contract.Edit{{At: at}, {At: at, Insert: true}, {At: at, Insert: true, Symbol: 9}} {
				if e.Symbol == 0 && at > 0 && at < len(word) && word[at] == 0 && word[at-1] == 0 {
					continue // the same word as before
				}
				if err := contract.Check(code, msg, contract.Apply(word, []contract.Edit{e})); err != nil {
					t.Fatal(err)
				}
			}
		}
	}
}

func TestBoundsUnderClimbing(t *testing.T) {
	for seed := range uint64(contract.Effort(6)) {
		k := 2 + int(seed%5)
		c := bare(t, layout{1, 2 * k, random, seed}, 200, k, model.FewestEdits)
		bound := 1 << 20
		for _, price := range prices {
			misread, _ := overlaps(t.Context(), c.Slots, k, price)
			bound = min(bound, damage(k, false, misread[199])/2)
		}
		if wrong := climb(c, 4, 2000); wrong > bound || 4*wrong < bound {
			t.Errorf("seed %d: the attack makes %d slots wrong, and the bound is %d", seed, wrong, bound)
		} else {
			t.Logf("%d of %d", wrong, bound)
		}
	}
}

// Λ by its definition: every monotone matching of the slots to themselves.
func TestUndesiredByBruteForce(t *testing.T) {
	for seed := range uint64(60) {
		slots, _ := positions(layout{1, 2 + int(seed%4), random, seed}.runs(8, true))
		var best func(i, j, lastP, lastQ int) int
		best = func(i, j, lastP, lastQ int) (most int) {
			for a := i; a < len(slots); a++ {
				for b := j; b < len(slots); b++ {
					rest := best(a+1, b+1, slots[a], slots[b])
					if a != b && slots[a]-lastP == slots[b]-lastQ {
						rest++
					}
					most = max(most, rest)
				}
			}
			return most
		}
		if got, _ := undesired(t.Context(), slots); got[7] != best(0, 0, -1, -1) {
			t.Errorf("slots %v: Λ = %d, want %d", slots, got[7], best(0, 0, -1, -1))
		}
	}
}

func TestEveryMessageAndEdit(t *testing.T) {
	for _, c := range []struct {
		req    model.Request
		beyond int
	}{
		{request(2, 1, 1, model.FewestEdits), 1}, {request(2, 7, 1, model.FewestEdits), 4},
		{request(3, 3, 1, model.FewestEdits), 1}, {request(2, 2, 2, model.FewestEdits), 4},
		{request(7, 2, 1, model.FewestEdits), 7}, {request(4, 1, 2, model.FewestEdits), 0},
	} {
		t.Run(c.req.Flags(), func(t *testing.T) {
			t.Parallel()
			if err := contract.Exhaust(contract.Build(t, Family, c.req), c.beyond); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestTooLittleParityFails(t *testing.T) {
	req := request(256, 64, 4, model.FewestEdits)
	weak, _ := outer.Shortest(256, 64, 6)
	c, err := newCode(req, layout{MinRun: 4, MaxRun: 4}, weak, certificate{Damage: 6})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := c.Certify(t.Context()); err == nil {
		t.Error("the code is certified")
	}
	if contract.Attack(&model.Code{Request: req, Family: Family, Scheme: c}, 2000) == nil {
		t.Error("the attack finds nothing")
	}
}
