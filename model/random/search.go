package random

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/insdelgen/insdelgen/gf"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/rng"
)

const (
	maxLen = 320
	// maxExpectedSteps is the most that one proof may be expected to take.
	maxExpectedSteps = 1_600_000_000
	// drawSteps is about what the search spends on a length before it tries the next.
	drawSteps = 250_000_000
	maxDraws  = 400
	// maxPatterns keeps the slowest decoding to a fraction of a second.
	maxPatterns = 1 << 22
	huge        = 1 << 50
)

// floor is the half-Singleton bound. It refuses what would take too long to prove.
func floor(req model.Request) (int, error) {
	n := lengthFor(req.Params, 1)
	if n > maxLen || proofSteps(req.Params, n) > maxExpectedSteps {
		return 0, errors.New("is too large to prove")
	}
	return 2*req.MessageLen + req.MaxEdits - 1, checkDecodable(req.Params, n)
}

// patterns returns about the number of edit patterns in a word of n symbols.
func patterns(p model.Params, n int) int64 { return binomial(2*n, p.MaxEdits) }

// checkDecodable refuses a code of length n whose decoder would try too many patterns.
func checkDecodable(p model.Params, n int) error {
	if method(p) == rankTest && patterns(p, n) > maxPatterns {
		return errors.New("has too many edit patterns to decode")
	}
	return nil
}

// search draws matrices at each length in turn, until one is proved.
func search(ctx context.Context, req model.Request, limit int) (model.Scheme, error) {
	f, m := req.Field(), req.MessageLen
	p := prover{ctx: ctx, budget: 2 * maxProofSteps}
	// The union bound counts a close pair many times over in a small alphabet.
	first := max(lengthFor(req.Params, max(64, int64(huge)>>min(50, 6*(req.SymbolBits()-1)))), m+req.MaxEdits)
	if method(req.Params) == allPairs {
		first = 2*m + req.MaxEdits - 1
	}
	for n := first; n <= min(limit, maxLen) && checkDecodable(req.Params, n) == nil; n++ {
		start := p.steps
		for draw := 0; draw < maxDraws && p.steps-start < drawSteps; draw++ {
			// Draws that fail this early have dozens of close pairs.
			if spent := p.steps - start; draw >= 2 && spent > drawSteps/32 && spent/int64(draw) < p.whole/48 {
				break
			}
			random := rng.New(req.Seed, n, draw)
			generator := gf.NewMatrix(m, n)
			for _, row := range generator {
				for i := range row {
					row[i] = gf.Elem(random.Below(req.Alphabet))
				}
			}
			// If the first m columns are a regular matrix M, this leaves M⁻¹G.
			if pivots := f.Reduce(generator); len(pivots) < m || pivots[m-1] != m-1 {
				continue
			}
			ok, err := p.prove(req.Params, generator)
			if err != nil {
				return nil, err
			}
			if ok && p.steps-p.start <= maxProofSteps {
				return newCode(req.Params, generator), nil
			}
		}
	}
	return nil, fmt.Errorf("found no code of at most %d symbols", min(limit, maxLen))
}

// lengthFor returns the least length at which the union bound of Section 4
// expects at most the given number of close pairs, or more than maxLen.
func lengthFor(p model.Params, closePairs int64) int {
	q := big.NewInt(int64(p.Alphabet))
	n := 2*p.MessageLen + p.MaxEdits - 1
	for ; n <= maxLen; n++ {
		ways := new(big.Int).Binomial(int64(n), int64(p.MaxEdits))
		room := new(big.Int).Exp(q, big.NewInt(int64(n-p.MaxEdits-2*p.MessageLen+1)), nil)
		if ways.Mul(ways, ways).Cmp(room.Mul(room, big.NewInt(2*closePairs))) <= 0 {
			break
		}
	}
	return n
}

// proofSteps estimates the steps that prove a code of length n.
func proofSteps(p model.Params, n int) int64 {
	if method(p) == allPairs {
		return messages(p) * (messages(p)/int64(max(p.Alphabet-1, 2)) + 1) * int64(n*((n+63)/64))
	}
	// The subspace loses a dimension with each agreement, or in a small alphabet
	// with nearly each.
	var steps int64
	last := 2*p.MessageLen + 4/p.SymbolBits()
	for agreed := 1; agreed <= last && steps < huge; agreed++ {
		ways := min(binomial(agreed+p.MaxEdits, p.MaxEdits), 1<<20)
		steps += ways * ways / 2 * int64((last-agreed+1)*(2*max(n-agreed-p.MaxEdits/2, 0)+p.MessageLen+8))
	}
	return steps
}

// messages returns the number of messages if the code is tiny, and otherwise
// some number above maxTinyMessages.
func messages(p model.Params) int64 {
	count := int64(1)
	for i := 0; i < p.MessageLen && count <= maxTinyMessages; i++ {
		count *= int64(p.Alphabet)
	}
	return count
}

// binomial returns n choose k, or huge if that is less.
func binomial(n, k int) int64 {
	if b := new(big.Int).Binomial(int64(n), int64(k)); b.IsInt64() {
		return min(b.Int64(), huge)
	}
	return huge
}
