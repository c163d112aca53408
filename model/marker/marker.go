// Package marker builds affine codes that fix the low bit of a few symbols and
// protect the other bits with a Reed-Solomon code. They answer the paper's open
// question on sparse synchronization symbols.
//
// A plain code spreads a Reed-Solomon word over the bits that are not fixed. In a mixed
// code, which also has a budget for substitutions, the codeword is itself that word.
//
// Read marker.go first, then walk.go for the certificate, and search.go for how a layout is found.
package marker

import (
	"context"
	"errors"
	"fmt"
	"math/bits"
	"strings"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/outer"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

var (
	// Family is the marker family.
	Family = model.Family{Name: "marker", Substitutions: true, Floor: floor, Search: search, Open: open}
	// Quick is Family with only the first stage of its search, for a caller that weighs many
	// requests. Its codes are proved like any other, and a little longer than Family's. If the
	// code that it finds fits in Request.Codeword, so does Family's.
	Quick = model.Family{Name: "marker", Substitutions: true, Floor: floor, Search: quickSearch, Open: open}
)

const (
	maxPeriod = 4096
	maxPrice  = 1 << 16
	// maxProofSteps limits the cells that one certificate may visit.
	maxProofSteps = 300_000_000
)

// A Layout places the marks, and says what an edit erases.
type Layout struct {
	// Period repeats from the first position. A digit fixes the low bit of a
	// symbol, and a dot fixes nothing.
	Period string `json:"period"`
	Reach  int    `json:"reach"`
	Ahead  int    `json:"ahead"` // as in rt.EraseRows and rt.EraseMoves
}

// layoutSection is the lock's layout section.
type layoutSection struct {
	Layout
	Hit int `json:"hit,omitempty"` // absent for a plain code
}

// certificate is the lock's certificate section.
type certificate struct {
	Damage int     `json:"damage"`
	Prices *tariff `json:"prices,omitempty"` // absent for the exact walk
}

// A Code is a marker code.
type Code struct {
	model.Params
	Layout
	Hit     int // rows that a wrong mark erases; zero in a plain code
	Outer   *outer.Code
	Pattern model.Pattern
	Mixed   *Mixed // nil in a plain code

	grid        grid
	certificate certificate
}

func floor(req model.Request) (int, error) {
	if req.Alphabet > 256 || req.Alphabet != 1<<req.SymbolBits() {
		return 0, errors.New("needs an --alphabet that is a power of two up to 256")
	}
	if _, err := parseGiven(req.Layout); err != nil && req.Layout != "" {
		return 0, err
	}
	return req.MessageLen + req.MaxEdits + 2*req.MaxSubstitutions, nil
}

func open(req model.Request, parts model.Parts) (model.Scheme, error) {
	if _, err := floor(req); err != nil {
		return nil, err
	}
	layout, cert, err := model.ReadParts[layoutSection, certificate](parts, true)
	if err != nil {
		return nil, err
	}
	return newCode(req.Params, layout, *parts.Outer, cert)
}

// walked returns the budgets that the aligner and the certificate of a code for p have. A
// plain code takes a substitution for two edits.
func walked(p model.Params, mixed bool) model.Params {
	if !mixed {
		p.MaxEdits, p.MaxSubstitutions = p.MaxEdits+2*p.MaxSubstitutions, 0
	}
	return p
}

func (l layoutSection) check(p model.Params) error {
	switch {
	case len(l.Period) > maxPeriod || strings.Trim(l.Period, ".01") != "" ||
		p.SymbolBits()*len(l.Period) <= countMarks([]byte(l.Period)):
		return fmt.Errorf("period must be up to %d dots and binary digits that leave room for data", maxPeriod)
	case l.Reach < 1 || l.Reach > maxReach || l.Ahead < 0 || l.Ahead > 1:
		return fmt.Errorf("reach must be 1 to %d, and ahead 0 or 1", maxReach)
	case l.Hit < 0 || l.Hit > l.Reach || l.Hit > 0 && p.MaxSubstitutions == 0:
		return errors.New("hit must be at most reach, and needs max_substitutions")
	case walked(p, l.Hit > 0).MaxEdits > model.MaxEdits:
		return fmt.Errorf("needs hit, since the substitutions would make more than %d edits", model.MaxEdits)
	}
	return nil
}

// check takes the budgets of the walk.
func (c certificate) check(p model.Params) error {
	switch t := c.Prices; {
	case t == nil && !fitsExactWalk(p):
		return fmt.Errorf("needs prices for %s", budgetName(p))
	case t == nil:
	case min(t.Channel, t.Aligner, t.Flip) < 0 || max(t.Channel, t.Aligner, t.Flip) > maxPrice:
		return fmt.Errorf("prices must be 0 to %d", maxPrice)
	case t.Flip != 0 && p.MaxSubstitutions == 0:
		return errors.New("has a price for a flip, and the layout has no hit")
	}
	return nil
}

func newCode(p model.Params, layout layoutSection, spec outer.Spec, cert certificate) (*Code, error) {
	if err := layout.check(p); err != nil {
		return nil, fmt.Errorf("layout: %w", err)
	}
	if err := cert.check(walked(p, layout.Hit > 0)); err != nil {
		return nil, fmt.Errorf("certificate: %w", err)
	}
	period, width := []byte(layout.Period), p.SymbolBits()
	code, err := outer.OpenBytes(spec, p.MessageLen*width)
	if err != nil {
		return nil, err
	}
	dataBits := dataBitsOf(p, layout.Hit > 0, code.ParityRows, code.RowBits())
	if length := lengthOf(period, width, dataBits); length > model.MaxCodewordLen {
		return nil, model.TooLong(length)
	}
	g := newGrid(nil, layout, period, width, dataBits, spec.RowBits())
	c := &Code{
		Params: p, Layout: layout.Layout, Hit: layout.Hit, Outer: code, Pattern: patternOf(g.marks), grid: g, certificate: cert,
	}
	if c.Hit > 0 {
		c.Mixed, c.Outer, err = newMixed(c.grid, p.MessageLen*width, spec)
		if err != nil {
			return nil, err
		}
	}
	return c, nil
}

func patternOf(marks []byte) model.Pattern {
	return model.Pattern{
		Fixed: string(model.Bitmap(len(marks), func(i int) bool { return marks[i] != free })),
		Value: string(model.Bitmap(len(marks), func(i int) bool { return marks[i] == '1' })),
		Len:   len(marks),
	}
}

// Len implements model.Scheme.
func (c *Code) Len() int { return c.Pattern.Len }

// Marks returns the low bits that every codeword has.
func (c *Code) Marks() model.Pattern { return c.Pattern }

// DataBits returns the number of bits of message and parity.
func (c *Code) DataBits() int { return c.grid.dataBits }

// Band returns the most insertions and deletions that the aligner allows for: MaxEdits in a
// mixed code, and two more for each substitution in a plain one.
func (c *Code) Band() int { return c.walked().MaxEdits }

func (c *Code) walked() model.Params { return walked(c.Params, c.Mixed != nil) }

// Parts implements model.Scheme.
func (c *Code) Parts() model.Parts {
	return model.NewParts(c.Outer, layoutSection{c.Layout, c.Hit}, c.certificate)
}

// Encode implements model.Scheme.
func (c *Code) Encode(msg []model.Symbol) []model.Symbol {
	if c.Mixed != nil {
		return c.encodeMixed(msg)
	}
	return c.encodePlain(msg)
}

// Guess implements model.Scheme.
func (c *Code) Guess(received []model.Symbol) ([]model.Symbol, bool) {
	if c.Mixed != nil {
		return c.guessMixed(received)
	}
	return c.guessPlain(received)
}

// Screen implements model.Screener.
func (c *Code) Screen() model.Screen {
	sieve, screen := c.Pattern.Sieve(c.Band(), 0), c.Pattern.Screen(c.Band(), rt.MarkOdd)
	if c.Mixed != nil {
		sieve, screen = c.Pattern.Sieve(c.MaxEdits, c.MaxSubstitutions), c.screenMixed()
	}
	return func(received []byte) bool { return sieve(received) && screen(received) }
}

// Certify implements model.Scheme.
func (c *Code) Certify(ctx context.Context) (string, error) {
	var w *walker
	method := "exact"
	if p := c.certificate.Prices; p != nil {
		w, method = newWalker(pricedBudget(c.walked(), *p)), "priced"
	} else {
		w = newWalker(exactBudget(c.walked()))
	}
	damage := w.damage(c.grid, c.Outer.Roots, func(at int) bool {
		return model.Step(ctx, "proving the marker code", int64(c.Len()-at), int64(c.Len())) != nil || w.steps > maxProofSteps
	})
	switch {
	case ctx.Err() != nil:
		return "", ctx.Err()
	case w.steps > maxProofSteps:
		return "", fmt.Errorf("the certificate takes more than %d steps to check", maxProofSteps)
	case damage > c.Outer.Roots:
		return "", fmt.Errorf("%s are not proved: the damage can pass the %d parity rows", budgetName(c.Params), c.Outer.Roots)
	case damage != c.certificate.Damage:
		return "", fmt.Errorf("the certificate claims damage %d, but it is %d", c.certificate.Damage, damage)
	}
	if c.Band() != c.MaxEdits {
		method += fmt.Sprintf(" walk for %d edits, two for each substitution,", c.Band())
	} else {
		method += " walk"
	}
	return fmt.Sprintf("the %s bounds the damage by %d, and %v repairs %d", method, damage, c.Outer, c.Outer.Roots), nil
}

func budgetName(p model.Params) string {
	if p.MaxSubstitutions == 0 {
		return fmt.Sprintf("%d edits", p.MaxEdits)
	}
	return fmt.Sprintf("%d edits and %d substitutions", p.MaxEdits, p.MaxSubstitutions)
}

// minEvidenceBits is what Vouches asks of the parity. It has 8 bits to spare over the chance that is stated.
const minEvidenceBits = 24

// Vouches serves model.Code.Vouches. Marks count for nothing, since a cut that is off by the period
// fits them all. Such a cut shifts the outer word, which weakens its parity in two ways. The first
// root sums the rows, and that sum only turns with them. And the code is cyclic, so after a shift by
// whole bytes nothing is checked but the bytes that have left the word and those that have entered it.
func (c *Code) Vouches() bool {
	rowBits := c.Outer.Columns * (bits.Len(uint(c.Outer.Alphabet)) - 1)
	shiftBits := c.SymbolBits()*len(c.Period) - countMarks([]byte(c.Period))
	for shiftBits%8 != 0 {
		shiftBits *= 2
	}
	return min((c.Outer.Roots-1)*rowBits, shiftBits) >= minEvidenceBits
}

// DependsOnSeed serves model.Code.DependsOnSeed.
func (*Code) DependsOnSeed(model.Request) bool { return true }
