package random

import (
	"context"
	"errors"
	"math/bits"
	"slices"

	"github.com/insdelgen/insdelgen/gf"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

// A code of length n corrects k edits exactly if no two codewords have a common
// subsequence of n−k symbols. There are two ways to check that.
const (
	allPairs = "all-pairs"
	rankTest = "rank"
)

const (
	maxTinyMessages = 4096
	maxProofSteps   = 6_000_000_000
)

var errTooHard = errors.New("the distance takes too many steps to prove")

func method(p model.Params) string {
	if messages(p) <= maxTinyMessages {
		return allPairs
	}
	return rankTest
}

// A prover checks distances within a budget of steps, each about one table lookup.
type prover struct {
	ctx           context.Context
	steps, budget int64
	start, whole  int64 // the steps before this check, and those expected of it
	checked       int64 // the steps at the last report
	err           error
}

// spend counts steps, and reports whether the check may go on.
func (p *prover) spend(steps int) bool {
	p.steps += int64(steps)
	if p.steps-p.checked > 1<<22 {
		p.checked = p.steps
		p.err = model.Step(p.ctx, "proving the random code's distance", min(p.steps-p.start, p.whole), p.whole)
		if p.steps > p.budget {
			p.err = errTooHard
		}
	}
	return p.err == nil
}

func (p *prover) prove(params model.Params, generator gf.Matrix) (bool, error) {
	p.start, p.whole = p.steps, proofSteps(params, len(generator[0]))
	check := p.byRank
	if method(params) == allPairs {
		check = p.byPairs
	}
	ok := check(params.Field(), generator, params.MaxEdits)
	return ok && p.err == nil, p.err
}

// byPairs compares codewords. Scaling both keeps their distance, so one of a pair
// need only run over the messages whose last non-zero symbol is 1.
func (p *prover) byPairs(f *gf.Field, generator gf.Matrix, k int) bool {
	n := len(generator[0])
	words := (n + 63) / 64
	masks, state := make([]uint64, f.Size()*words), make([]uint64, words)
	var earlier [][]gf.Elem
	msg := make([]gf.Elem, len(generator))
	for more := true; more; more = rt.NextMessage(f.Size(), msg) {
		earlier = append(earlier, f.MulVec(msg, generator))
	}
	// Messages place to 2·place−1 have their 1 at the same symbol, and the other
	// message of a pair may be taken to end no later.
	for place := 1; place < len(earlier); place *= f.Size() {
		for a := place; a < 2*place; a++ {
			clear(masks)
			for i, s := range earlier[a] {
				masks[int(s)*words+i/64] |= 1 << (i % 64)
			}
			for b, other := range earlier[:place*f.Size()] {
				if b >= a && b < 2*place {
					continue
				}
				if tooNear, steps := near(masks, state, other, k); !p.spend(steps+8) || tooNear {
					return false
				}
			}
		}
	}
	return true
}

// near reports whether b has a subsequence of all but k symbols in common with
// the word whose positions masks lists by symbol, and the steps that it took. It
// uses Hyyrö's bit-parallel method, and stops once a prefix of b has lost too many.
func near(masks, state []uint64, b []gf.Elem, k int) (ok bool, steps int) {
	// The zeros among the first i bits of the state count the common symbols of
	// the prefix of b and the first i symbols of the word.
	v, done := ^uint64(0), 0
	for ; done+8+k <= min(len(b), 64); done += 8 {
		for _, s := range b[done : done+8] {
			u := v & masks[int(s)*len(state)]
			v = (v + u) | (v - u)
		}
		if bits.OnesCount64(^v<<(64-done-8-k)) < done+8-k {
			return false, done + 8
		}
	}
	for i := range state {
		state[i] = ^uint64(0)
	}
	for _, s := range b {
		var sum, carry uint64
		for i, v := range state {
			u := v & masks[int(s)*len(state)+i]
			sum, carry = bits.Add64(v, u, carry)
			state[i] = sum | (v - u)
		}
	}
	common := 0
	for _, v := range state {
		common += bits.OnesCount64(^v)
	}
	return common >= len(b)-k, done + 2*len(b)*len(state)
}

// byRank follows every pair of ways to delete k symbols from two codewords. The
// pairs of messages whose remaining symbols agree so far are a subspace, and each
// further agreement lowers its rank. It must come to hold only equal messages.
func (p *prover) byRank(f *gf.Field, generator gf.Matrix, k int) bool {
	m, n := len(generator), len(generator[0])
	// A vector is the two codewords, interleaved, and then the difference of the
	// messages, so that what is still needed is always a suffix.
	width := 2*n + m
	basis := gf.NewMatrix(2*m, width)
	for i, row := range generator {
		for j, a := range row {
			basis[i][2*j], basis[m+i][2*j+1] = a, a
		}
		basis[i][2*n+i], basis[m+i][2*n+i] = 1, f.Neg(1)
	}
	levels := make([]gf.Matrix, n-k+1)
	for i := range levels {
		levels[i] = gf.NewMatrix(2*m, width)
	}
	differs := func(v []gf.Elem) bool { return slices.ContainsFunc(v[2*n:], func(a gf.Elem) bool { return a != 0 }) }

	// After agreed symbols, the codewords have lost a and b.
	var safe func(basis gf.Matrix, agreed, a, b int, mirrored bool) bool
	safe = func(basis gf.Matrix, agreed, a, b int, mirrored bool) bool {
		if !slices.ContainsFunc(basis, differs) {
			return true
		}
		if agreed == n-k {
			return false
		}
		for x := a; x <= k; x++ {
			for y := b; y <= k; y++ {
				if mirrored && y > x {
					break // the same pair, with the codewords swapped
				}
				i, j, from := 2*(agreed+x), 2*(agreed+y)+1, 2*(agreed+min(x, y)+1)
				next, pivot := levels[agreed][:0], []gf.Elem(nil)
				for _, v := range basis {
					gap := f.Sub(v[i], v[j])
					if gap != 0 && pivot == nil {
						pivot = v
						continue
					}
					next = next[:len(next)+1]
					rest := next[len(next)-1][from:]
					copy(rest, v[from:])
					if gap != 0 {
						f.AddScaled(rest, pivot[from:], f.Div(gap, f.Sub(pivot[j], pivot[i])))
					}
				}
				if !p.spend(len(basis)*(width-from+8)) || !safe(next, agreed+1, x, y, mirrored && x == y) {
					return false
				}
			}
		}
		return true
	}
	return safe(basis, 0, 0, 0, true)
}
