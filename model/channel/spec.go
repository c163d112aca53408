package channel

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/insdelgen/insdelgen/model"
)

// Rates describe independent errors. Before each symbol, one is inserted with
// probability Ins. The symbol is then deleted with probability Del, or changed,
// which is two edits, with probability Sub.
type Rates struct{ Del, Ins, Sub Probability }

// Holes are a third fate of a symbol: with probability Rate, it is the first of Min to Max that
// vanish, each length being as likely. Nothing else befalls those, and they may run on into the
// next codeword.
type Holes struct {
	Rate     Probability
	Min, Max int
}

// A Spec is all that befalls a link at random.
type Spec struct {
	Rates
	Hole Holes
	Loss Probability // of a whole frame
	Junk Holes       // with probability Rate, Min to Max extra symbols come before a symbol
}

// Noise returns the noise that s describes.
func (s Spec) Noise() Noise { return Noise{Rates: s.Rates, Hole: s.Hole, Loss: s.Loss, Junk: s.Junk} }

// UnmarshalText reads a list such as "del=1e-4,ins=1e-5,sub=0.1%". A rate that is
// left out is 0.
func (r *Rates) UnmarshalText(text []byte) error {
	var s Spec
	err := s.read(string(text), "del", "ins", "sub")
	*r = s.Rates
	return err
}

// UnmarshalText reads the list of Rates, with "hole=1e-4:1-12", "junk=1e-4:20-30" and "loss=1%" besides.
func (s *Spec) UnmarshalText(text []byte) error {
	return s.read(string(text), "del", "ins", "sub", "hole", "junk", "loss")
}

func (s *Spec) read(text string, names ...string) error {
	*s = Spec{}
	rates := map[string]*Probability{
		"del": &s.Del, "ins": &s.Ins, "sub": &s.Sub, "hole": &s.Hole.Rate, "junk": &s.Junk.Rate, "loss": &s.Loss,
	}
	bursts := map[string]*Holes{"hole": &s.Hole, "junk": &s.Junk}
	for item := range strings.SplitSeq(text, ",") {
		name, value, _ := strings.Cut(item, "=")
		name = strings.TrimSpace(name)
		if !slices.Contains(names, name) || rates[name].scaled != nil {
			last := len(names) - 1
			return fmt.Errorf("%q: name each of %s and %s at most once, as in del=1e-4,ins=1e-5,sub=1e-5",
				item, strings.Join(names[:last], ", "), names[last])
		}
		if burst := bursts[name]; burst != nil {
			var lengths string
			value, lengths, _ = strings.Cut(value, ":")
			if !burst.readLengths(lengths) {
				return fmt.Errorf("%q: give a rate and lengths from 1 to %d, as in %s=1e-4:1-12 or %[3]s=1e-4:64", item, model.MaxCodewordLen, name)
			}
		}
		if err := rates[name].UnmarshalText([]byte(strings.TrimSpace(value))); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	switch {
	case s.kept().Sign() >= 0:
		return nil
	case s.Hole.Rate.IsZero():
		return errors.New("del and sub add up to more than 1")
	}
	return errors.New("del, sub and hole add up to more than 1")
}

// readLengths reads "MIN-MAX", or one length.
func (h *Holes) readLengths(text string) bool {
	least, most, two := strings.Cut(text, "-")
	if !two {
		most = least
	}
	h.Min, _ = strconv.Atoi(strings.TrimSpace(least))
	h.Max, _ = strconv.Atoi(strings.TrimSpace(most))
	return 1 <= h.Min && h.Min <= h.Max && h.Max <= model.MaxCodewordLen
}

// String returns s as UnmarshalText reads it.
func (s Spec) String() string {
	var items []string
	add := func(name string, p Probability, suffix string) {
		if !p.IsZero() {
			items = append(items, name+"="+p.String()+suffix)
		}
	}
	add("del", s.Del, "")
	add("ins", s.Ins, "")
	add("sub", s.Sub, "")
	add("hole", s.Hole.Rate, fmt.Sprintf(":%d-%d", s.Hole.Min, s.Hole.Max))
	add("junk", s.Junk.Rate, fmt.Sprintf(":%d-%d", s.Junk.Min, s.Junk.Max))
	add("loss", s.Loss, "")
	if items == nil {
		return "del=0"
	}
	return strings.Join(items, ",")
}

// kept returns the probability that a symbol arrives unchanged.
func (s Spec) kept() *big.Int {
	p := one()
	return p.Sub(p, s.Del.value()).Sub(p, s.Sub.value()).Sub(p, s.Hole.Rate.value())
}
