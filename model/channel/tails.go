package channel

import "math/big"

// Tails returns, for each k up to most, the probability that the channel makes more
// than k edits in the given number of symbols.
func (r Rates) Tails(symbols, most int) []Probability {
	tails := make([]Probability, most+1)
	for k, row := range (Spec{Rates: r}).BeyondTable(symbols, most, 0) {
		tails[k] = row[0]
	}
	return tails
}

// Beyond returns the probability that a word in mid-stream is lost, or gets more than a budget
// of insertions and deletions together with one of substitutions. Two edits that are to spare
// pay for a further substitution, and each symbol in a hole is a deletion. A burst of junk
// is taken to be beyond any budget.
func (s Spec) Beyond(symbols, edits, substitutions int) Probability {
	return s.BeyondTable(symbols, edits, substitutions)[edits][substitutions]
}

// BeyondTable returns Beyond for every pair of budgets up to the given ones, by edits first.
func (s Spec) BeyondTable(symbols, edits, substitutions int) [][]Probability {
	joint := s.joint(symbols, edits, substitutions)
	for _, row := range joint {
		for e := 1; e < len(row); e++ {
			row[e].Add(row[e], row[e-1])
		}
	}
	table := make([][]Probability, edits+1)
	spared := product(complement(s.Loss.exact()), binomial(symbols, 0, s.Junk.Rate.exact(), complement(s.Junk.Rate.exact()))[0])
	for k := range table {
		for budget := range substitutions + 1 {
			within := whole(0)
			for changes := range budget + k/2 + 1 {
				within.Add(within, joint[changes][k-2*max(changes-budget, 0)])
			}
			beyond := complement(product(within, spared))
			scaled, _ := beyond.SetMantExp(beyond, precision).Int(nil)
			if scaled.Sign() < 0 { // by rounding
				scaled.SetInt64(0)
			}
			table[k] = append(table[k], Probability{scaled})
		}
	}
	return table
}

// joint returns the probability of each number of changes and of edits within the budgets, in
// that order.
//
// A word is a row of symbols that have a fate of their own, and of holes between them. Once
// the holes are given, the changes and deletions among the others are multinomial.
func (s Spec) joint(symbols, edits, substitutions int) [][]*big.Float {
	joint := make([][]*big.Float, substitutions+edits/2+1)
	for changes := range joint {
		joint[changes] = zeros(edits + 1)
	}
	kept, del := Probability{s.kept()}.exact(), s.Del.exact()
	for holed, insertions := range s.holesAndInsertions(symbols, edits) {
		others, most := symbols-holed, edits-holed
		for changes, weight := range binomial(others, min(len(joint)-1, others), s.Sub.exact(), whole(1)) {
			// The changes past their budget leave fewer edits.
			room := min(most, edits-2*max(changes-substitutions, 0)-holed)
			if weight.Sign() == 0 || room < 0 {
				continue
			}
			for e, p := range convolve(insertions[:room+1], binomial(others-changes, room, del, kept)) {
				joint[changes][holed+e].Add(joint[changes][holed+e], product(weight, p))
			}
		}
	}
	return joint
}

// holesAndInsertions returns, for each number of a word's symbols that lie in holes and each
// number of insertions, the weight of all ways to have them.
func (s Spec) holesAndInsertions(symbols, edits int) (weights [][]*big.Float) {
	ins := s.Ins.exact()
	if s.Hole.Rate.IsZero() {
		return [][]*big.Float{binomial(symbols, edits, ins, complement(ins))}
	}
	most, h, choices := min(edits, symbols), s.Hole, int64(s.Hole.Max-s.Hole.Min+1)
	// rate returns the probability of a hole whose length is one of so many.
	rate := func(lengths int) *big.Float {
		return quotient(product(h.Rate.exact(), whole(int64(lengths))), whole(choices))
	}
	longer := func(than int) *big.Float { return rate(max(h.Max-max(than, h.Min-1), 0)) }

	// A step is a symbol or a hole. On average it has this length.
	step := quotient(product(h.Rate.exact(), whole(int64(h.Min+h.Max-2))), whole(2))
	step.Add(step, whole(1))
	// By length: what is left of a hole of the word before, a whole hole, and one that runs on.
	entering, inside, leaving := zeros(most+1), zeros(most+1), zeros(most+1)
	entering[0] = quotient(whole(1), step)
	for length := 1; length <= most; length++ {
		entering[length], leaving[length] = quotient(longer(length), step), longer(length)
		if h.Min <= length && length <= h.Max {
			inside[length] = rate(1)
		}
	}
	for length := most + 1; most == symbols && length < h.Max; length++ { // a hole swallows the word
		entering[most].Add(entering[most], quotient(longer(length), step))
	}

	for holed := range most + 1 {
		weights = append(weights, zeros(edits-holed+1))
	}
	for holes, closed := 0, entering; holes <= most; holes, closed = holes+1, convolve(closed, inside) {
		for running, byLength := range [][]*big.Float{closed, convolve(closed, leaving)} {
			for holed, weight := range byLength {
				if weight.Sign() == 0 {
					continue
				}
				steps := symbols - holed + holes
				weight = product(weight, whole(0).SetInt(new(big.Int).Binomial(int64(steps), int64(holes))))
				for i, p := range binomial(steps+running, edits-holed, ins, complement(ins)) {
					weights[holed][i].Add(weights[holed][i], product(weight, p))
				}
			}
		}
	}
	return weights
}

// binomial returns C(n, k)·p^k·q^(n−k) for k up to most.
func binomial(n, most int, p, q *big.Float) []*big.Float {
	terms, top := zeros(most+1), min(most, n)
	power := whole(1)
	for square, e := q, n-top; e > 0; square, e = product(square, square), e/2 {
		if e%2 == 1 {
			power = product(power, square)
		}
	}
	for k := top; k >= 0; k, power = k-1, product(power, q) {
		terms[k] = power
	}
	for k, factor := 1, whole(1); k <= top; k++ {
		factor = quotient(product(product(factor, p), whole(int64(n-k+1))), whole(int64(k)))
		terms[k] = product(terms[k], factor)
	}
	return terms
}

// convolve multiplies two series of one length.
func convolve(a, b []*big.Float) []*big.Float {
	sums := zeros(len(a))
	for i, x := range a {
		for j := 0; x.Sign() != 0 && i+j < len(a); j++ {
			sums[i+j].Add(sums[i+j], product(x, b[j]))
		}
	}
	return sums
}

// These floats have more bits than a Probability, and round alike on every platform.

func whole(n int64) *big.Float            { return new(big.Float).SetPrec(precision + 64).SetInt64(n) }
func product(a, b *big.Float) *big.Float  { return whole(0).Mul(a, b) }
func quotient(a, b *big.Float) *big.Float { return whole(0).Quo(a, b) }
func complement(a *big.Float) *big.Float  { return whole(0).Sub(whole(1), a) }

func zeros(n int) []*big.Float {
	list := make([]*big.Float, n)
	for i := range list {
		list[i] = whole(0)
	}
	return list
}

func (p Probability) exact() *big.Float {
	f := whole(0).SetInt(p.value())
	return f.SetMantExp(f, -precision)
}
