package random

import (
	"math/rand/v2"
	"testing"

	"github.com/insdelgen/insdelgen/gf"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/internal/contract"
)

// The codes and their radii are from github.com/anisha-ban/Koetter-Vardy-Insdels.
func TestPublishedReedSolomonCodes(t *testing.T) {
	for _, c := range []struct {
		q, k, edits int
		points      []gf.Elem
	}{
		{13, 4, 1, []gf.Elem{2, 1, 3, 7, 11, 6, 9, 8}},
		{11, 3, 2, []gf.Elem{7, 0, 3, 1, 2, 10, 8, 9, 5}},
		{19, 3, 3, []gf.Elem{4, 5, 2, 12, 3, 1, 13, 6, 8}},
	} {
		f, _ := gf.New(c.q)
		g := gf.NewMatrix(c.k, len(c.points))
		for j, x := range c.points {
			for i, power := 0, gf.Elem(1); i < c.k; i, power = i+1, f.Mul(power, x) {
				g[i][j] = power
			}
		}
		p := prover{ctx: t.Context(), budget: maxProofSteps}
		if !p.byRank(f, g, c.edits) || p.byRank(f, g, c.edits+1) {
			t.Errorf("GF(%d): the rank test does not give exactly %d edits", c.q, c.edits)
		}
	}
}

func TestBothProofsAgreeWithTheDefinition(t *testing.T) {
	r, passed := rand.New(rand.NewPCG(1, 1)), 0
	trials := contract.Effort(600)
	for trial := range trials {
		f, _ := gf.New([]int{2, 3, 4, 5}[trial%4])
		m, k := 1+r.IntN(3), 1+r.IntN(3)
		n := 2*m + k + r.IntN(12)
		if trial%50 == 0 {
			m, n, k = 2, 66+r.IntN(8), 14+r.IntN(12) // past one machine word
		}
		g := gf.NewMatrix(m, n)
		for _, row := range g {
			for i := range row {
				row[i] = gf.Elem(r.IntN(f.Size()))
			}
		}
		var words [][]model.Symbol
		want := true
		for msg := range contract.Words(f.Size(), m) {
			word := f.MulVec(msg, g)
			for _, other := range words {
				want = want && contract.Distance(word, other, 2*k) > 2*k
			}
			words = append(words, word)
		}
		p := prover{ctx: t.Context(), budget: maxProofSteps}
		if p.byPairs(f, g, k) != want || k <= 3 && p.byRank(f, g, k) != want {
			t.Fatalf("GF(%d), %v, %d edits: a proof does not say %v", f.Size(), g, k, want)
		}
		if want {
			passed++
		}
	}
	if passed < trials/10 || passed > trials*9/10 {
		t.Errorf("%d of %d codes pass, so one side is hardly tested", passed, trials)
	}
}

func TestLengthsAndAttacks(t *testing.T) {
	for _, c := range [][4]int{
		{256, 16, 2, 37}, {256, 8, 3, 22}, {2, 12, 1, 30}, {2, 14, 1, 36}, {7, 6, 2, 24}, {65536, 4, 2, 10},
	} {
		code := contract.Build(t, Family, contract.Request(c[0], c[1], c[2]))
		if code.Len() > c[3] {
			t.Errorf("%v: the codeword has %d symbols", c, code.Len())
		}
		if err := contract.Attack(code, contract.Effort(300)); err != nil {
			t.Errorf("%v: %v", c, err)
		}
	}
}

func TestEveryMessageAndEdit(t *testing.T) {
	tested := map[bool]bool{}
	for _, c := range [][4]int{
		{2, 1, 1, 1}, {2, 7, 1, 4}, {2, 3, 2, 2}, {3, 4, 1, 9}, {5, 3, 1, 25}, {7, 2, 2, 0}, {2, 2, 3, 4},
	} {
		code := contract.Build(t, Family, contract.Request(c[0], c[1], c[2]))
		tested[code.Scheme.(*Code).Enumerates()] = true
		if err := contract.Exhaust(code, c[3]); err != nil {
			t.Errorf("%v: %v", c, err)
		}
	}
	if len(tested) != 2 {
		t.Error("one of the two decoders is untested")
	}
}
