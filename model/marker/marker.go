// Package marker builds affine codes that fix the low bit of a few symbols and
// fill every other bit with a Reed-Solomon codeword. They answer the paper's
// open question on sparse synchronization symbols.
package marker

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/insdelgen/insdelgen/gf"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/outer"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

// Family is the marker family.
var Family = model.Family{Name: "marker", Floor: floor, Search: search, Open: open}

const (
	maxPeriod     = 4096
	maxPrice      = 1 << 16
	maxExactEdits = 40
	// maxProofSteps limits the cells that one certificate may visit.
	maxProofSteps = 300_000_000
)

// A Layout is the lock's layout section.
type Layout struct {
	// Period repeats from the first position. A digit fixes the low bit of a
	// symbol, and a dot fixes nothing.
	Period string `json:"period"`
	Reach  int    `json:"reach"`
	Ahead  int    `json:"ahead"` // as in rt.EraseRows
}

// certificate is the lock's certificate section.
type certificate struct {
	Damage int     `json:"damage"`
	Prices *tariff `json:"prices,omitempty"` // absent for the exact walk
}

// A Code is a marker code. The data bits are the message and then the parity;
// any bits of the last symbol that they leave are zero.
type Code struct {
	model.Params
	Layout
	Outer   *outer.Code
	Pattern model.Pattern

	grid        grid
	certificate certificate
}

func floor(req model.Request) (int, error) {
	if !req.Packed() && req.Alphabet != 256 {
		return 0, errors.New("needs --alphabet 2, 4, 16 or 256")
	}
	return req.MessageLen + req.MaxEdits, nil
}

func open(req model.Request, parts model.Parts) (model.Scheme, error) {
	layout, cert, err := model.ReadParts[Layout, certificate](parts, true)
	if err != nil {
		return nil, err
	}
	return newCode(req.Params, layout, *parts.Outer, cert)
}

func newCode(p model.Params, layout Layout, spec outer.Spec, cert certificate) (*Code, error) {
	period, width := []byte(layout.Period), p.SymbolBits()
	switch {
	case len(period) > maxPeriod || strings.Trim(layout.Period, ".01") != "" || width*len(period) <= countMarks(period):
		return nil, fmt.Errorf("layout: period must be up to %d dots and binary digits that leave room for data", maxPeriod)
	case layout.Reach < 1 || layout.Reach > maxReach || layout.Ahead < 0 || layout.Ahead > 1:
		return nil, fmt.Errorf("layout: reach must be 1 to %d, and ahead 0 or 1", maxReach)
	case cert.Prices == nil && p.MaxEdits > maxExactEdits:
		return nil, fmt.Errorf("certificate: needs prices above %d edits", maxExactEdits)
	case cert.Prices != nil && (min(cert.Prices.Channel, cert.Prices.Aligner) < 0 || max(cert.Prices.Channel, cert.Prices.Aligner) > maxPrice):
		return nil, fmt.Errorf("certificate: prices must be 0 to %d", maxPrice)
	}
	code, err := outer.OpenBytes(spec, p.MessageLen*width)
	if err != nil {
		return nil, err
	}
	dataBits := p.MessageLen*width + code.ParityRows*code.RowBits()
	if length := lengthOf(period, width, dataBits); length > model.MaxCodewordLen {
		return nil, model.TooLong(length)
	}
	marks := layOut(nil, period, width, dataBits)
	return &Code{
		Params: p, Layout: layout, Outer: code, certificate: cert,
		grid:    grid{marks, len(period), width, dataBits, spec.RowBits(), layout.Reach, layout.Ahead},
		Pattern: patternOf(marks),
	}, nil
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

// DataBits returns the number of bits of message and parity.
func (c *Code) DataBits() int { return c.grid.dataBits }

// Parts implements model.Scheme.
func (c *Code) Parts() model.Parts { return model.NewParts(c.Outer, c.Layout, c.certificate) }

// Encode implements model.Scheme.
func (c *Code) Encode(msg []model.Symbol) []model.Symbol {
	width := c.SymbolBits()
	bits := c.Outer.EncodeBits(gf.Regroup(msg, width, 1, len(msg)*width))
	bits = append(bits, make([]model.Symbol, width)...)

	codeword := make([]model.Symbol, c.Len())
	for i, mark := range c.grid.marks {
		for range bitsAt(mark, width) {
			codeword[i], bits = codeword[i]<<1|bits[0], bits[1:]
		}
		if mark != free {
			codeword[i] = codeword[i]<<1 | model.Symbol(mark-'0')
		}
	}
	return codeword
}

// align returns the data bits that the aligner reads, and the rows that it erases.
func (c *Code) align(received []model.Symbol) (bits []model.Symbol, erased []uint16, ok bool) {
	word, script, ok := c.Pattern.Align(c.MaxEdits, received, func(s model.Symbol) bool { return s&1 != 0 })
	if !ok {
		return nil, nil, false
	}
	width := c.SymbolBits()
	bits = make([]model.Symbol, 0, len(word)*width)
	for i, s := range word {
		for b := range bitsAt(c.grid.marks[i], width) {
			bits = append(bits, s>>(width-1-b)&1)
		}
	}
	erased = make([]uint16, c.MaxEdits*c.Reach)
	return bits[:c.DataBits()], rt.EraseRows(c.Pattern.Fixed, width, c.DataBits(), c.Outer.RowBits(), c.Reach, c.Ahead, script, erased), true
}

// Screen implements model.Screener.
func (c *Code) Screen() model.Screen { return c.Pattern.Screen(c.MaxEdits, rt.MarkOdd) }

// Guess implements model.Scheme.
func (c *Code) Guess(received []model.Symbol) ([]model.Symbol, bool) {
	bits, erased, ok := c.align(received)
	if !ok {
		return nil, false
	}
	bits, ok = c.Outer.DecodeBits(bits, erased)
	return gf.Regroup(bits, 1, c.SymbolBits(), c.MessageLen), ok
}

// Certify implements model.Scheme.
func (c *Code) Certify(ctx context.Context) (string, error) {
	var w *walker
	method := "exact"
	if p := c.certificate.Prices; p != nil {
		w, method = newWalker(pricedBudget(c.MaxEdits, *p)), "priced"
	} else {
		w = newWalker(exactBudget(c.MaxEdits))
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
		return "", fmt.Errorf("%d edits are not proved: the damage can pass the %d parity rows", c.MaxEdits, c.Outer.Roots)
	case damage != c.certificate.Damage:
		return "", fmt.Errorf("the certificate claims damage %d, but it is %d", c.certificate.Damage, damage)
	}
	return fmt.Sprintf("the %s walk bounds the damage by %d, and %v repairs %d", method, damage, c.Outer, c.Outer.Roots), nil
}
