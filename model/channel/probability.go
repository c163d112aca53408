// Package channel models a link that makes edits: it applies them, and gives the
// probability that a codeword gets too many. Read channel.go first.
package channel

import (
	"fmt"
	"math/big"
	"regexp"
	"strconv"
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

// UnmarshalText reads a decimal number or a percentage, such as 0.001, 1e-9 or 0.1%.
func (p *Probability) UnmarshalText(text []byte) error {
	number, percent := strings.CutSuffix(string(text), "%")
	number = strings.TrimSpace(number)
	if decimal.MatchString(number) {
		r, _ := new(big.Rat).SetString(number)
		if percent {
			r.Quo(r, big.NewRat(100, 1))
		}
		if r.Cmp(big.NewRat(1, 1)) <= 0 {
			p.scaled = new(big.Int).Quo(new(big.Int).Lsh(r.Num(), precision), r.Denom())
			return nil
		}
	}
	return fmt.Errorf("%q is not a probability from 1e-300 to 1, such as 1e-4 or 0.01%%", text)
}

// ProbabilityOf returns the probability that the shortest decimal form of f names. It is 1 for
// any greater f, and 0 for one below 1e-300.
func ProbabilityOf(f float64) (p Probability) {
	if p.UnmarshalText(strconv.AppendFloat(nil, min(f, 1), 'g', -1, 64)) != nil {
		return Probability{}
	}
	return p
}

// String returns p as UnmarshalText reads it, to the precision of a float64.
func (p Probability) String() string { return strconv.FormatFloat(p.Float64(), 'g', -1, 64) }

// IsZero reports whether p is 0.
func (p Probability) IsZero() bool { return p.value().Sign() == 0 }

// Float64 returns p for display.
func (p Probability) Float64() float64 {
	f, _ := new(big.Rat).SetFrac(p.value(), one()).Float64()
	return f
}

// AtMost reports whether p is at most q, once the rounding of a tail is set aside.
// That is below 2^−1200, and the least probability that can be written is 10^−342.
func (p Probability) AtMost(q Probability) bool {
	return new(big.Int).Sub(p.value(), q.value()).Cmp(new(big.Int).Lsh(big.NewInt(1), precision-1200)) <= 0
}
