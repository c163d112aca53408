// Package channel models a link that makes edits: it applies them, and gives the
// probability that a codeword gets too many.
package channel

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strings"
)

// precision is the number of bits after the point in a Probability.
const precision = 1280

// A Probability is a number from 0 to 1 in fixed point, so that it is the same on
// every platform. The zero value is 0.
type Probability struct{ scaled *big.Int }

func one() *big.Int { return new(big.Int).Lsh(big.NewInt(1), precision) }

func (p Probability) value() *big.Int {
	if p.scaled == nil {
		return new(big.Int)
	}
	return p.scaled
}

var decimal = regexp.MustCompile(`^(\d{1,40}\.?\d{0,40}|\.\d{1,40})([eE][-+]?([0-2]?\d?\d|300))?$`)

// UnmarshalText reads a decimal number, such as 0.001 or 1e-9.
func (p *Probability) UnmarshalText(text []byte) error {
	r := new(big.Rat)
	if decimal.Match(text) {
		if r.SetString(string(text)); r.Cmp(big.NewRat(1, 1)) <= 0 {
			p.scaled = new(big.Int).Quo(new(big.Int).Lsh(r.Num(), precision), r.Denom())
			return nil
		}
	}
	return fmt.Errorf("%q is not a probability from 1e-300 to 1, such as 1e-4", text)
}

// IsZero reports whether p is 0.
func (p Probability) IsZero() bool { return p.value().Sign() == 0 }

// Float64 returns p for display.
func (p Probability) Float64() float64 {
	f, _ := new(big.Rat).SetFrac(p.value(), one()).Float64()
	return f
}

// AtMost reports whether p is at most q, once the rounding of a tail is set aside.
// That is below 2^−1200, and the least probability that can be written is 10^−340.
func (p Probability) AtMost(q Probability) bool {
	return new(big.Int).Sub(p.value(), q.value()).Cmp(new(big.Int).Lsh(big.NewInt(1), precision-1200)) <= 0
}

// Rates describe independent errors. Before each symbol, one is inserted with
// probability Ins. The symbol is then deleted with probability Del, or changed,
// which is two edits, with probability Sub.
type Rates struct{ Del, Ins, Sub Probability }

// UnmarshalText reads a list such as "del=1e-4,ins=1e-5,sub=1e-5". A rate that is
// left out is 0.
func (r *Rates) UnmarshalText(text []byte) error {
	*r = Rates{}
	rates := map[string]*Probability{"del": &r.Del, "ins": &r.Ins, "sub": &r.Sub}
	for item := range strings.SplitSeq(string(text), ",") {
		name, value, _ := strings.Cut(item, "=")
		p := rates[strings.TrimSpace(name)]
		if p == nil || p.scaled != nil {
			return fmt.Errorf("%q: name each of del, ins and sub at most once, as in del=1e-4,ins=1e-5,sub=1e-5", item)
		}
		if err := p.UnmarshalText([]byte(strings.TrimSpace(value))); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	if r.kept().Sign() < 0 {
		return errors.New("del and sub add up to more than 1")
	}
	return nil
}

// kept returns the probability that a symbol is neither deleted nor changed.
func (r Rates) kept() *big.Int {
	p := one()
	return p.Sub(p, r.Del.value()).Sub(p, r.Sub.value())
}

// Tails returns, for each k up to most, the probability that the channel makes more
// than k edits in the given number of symbols.
func (r Rates) Tails(symbols, most int) []Probability {
	// The coefficient of x^e is the probability of e edits.
	times := func(a, b []*big.Int) (product []*big.Int) {
		for e := range min(len(a)+len(b)-1, most+1) {
			sum, term := new(big.Int), new(big.Int)
			for i := max(e-len(b)+1, 0); i <= min(e, len(a)-1); i++ {
				sum.Add(sum, term.Mul(a[i], b[e-i]))
			}
			product = append(product, sum.Rsh(sum, precision))
		}
		return product
	}
	power := times([]*big.Int{new(big.Int).Sub(one(), r.Ins.value()), r.Ins.value()}, []*big.Int{r.kept(), r.Del.value(), r.Sub.value()})
	word := []*big.Int{one()}
	for ; symbols > 0; symbols, power = symbols/2, times(power, power) {
		if symbols%2 == 1 {
			word = times(word, power)
		}
	}
	tails, rest := make([]Probability, most+1), one()
	for k := range tails {
		if k < len(word) {
			rest = new(big.Int).Sub(rest, word[k])
		}
		tails[k] = Probability{rest}
	}
	return tails
}
