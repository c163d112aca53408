// Package paired builds linear codes whose rate nears 1/2. Each outer symbol is
// sent beside a multiple of itself, and the ratio names its slot. The idea is
// from Con, Shpilka and Tamo, and from Gross, Con and Yaakobi (arXiv 2509.26077).
// docs/internals/linear.md has the proof. This file is all of it.
package paired

import (
	"context"
	"fmt"
	"sort"
	"sync"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/outer"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

// Family is the paired family.
var Family = model.Family{Name: "paired", Linear: true, Floor: floor, Search: search, Open: open}

type layout struct {
	Multipliers int `json:"multipliers"` // slot i has the ratio α^i, so they repeat after this many
}

type certificate struct {
	Damage int `json:"damage"`
}

// A Code is a paired code. A row of the outer code is one block of pairs.
type Code struct {
	model.Params
	Outer *outer.Code
	table func() string
}

func newCode(p model.Params, code *outer.Code) *Code {
	return &Code{p, code, sync.OnceValue(func() string { return outer.FieldTable(p.Field()) })}
}

func floor(req model.Request) (int, error) {
	c, err := shortest(req.Params)
	if err != nil {
		return 0, err
	}
	return c.Len(), nil
}

func search(_ context.Context, req model.Request, _ int) (model.Scheme, error) {
	return shortest(req.Params)
}

func shortest(p model.Params) (*Code, error) {
	// Shorter rows spread the slots over more positions.
	most := sort.Search(p.MessageLen, func(i int) bool { return !distinct(p, i+1) })
	if most == 0 {
		return nil, fmt.Errorf("GF(%d) has too few multipliers for more edits than %d", p.Alphabet, 2*p.Alphabet-3)
	}
	code, err := outer.ShortestSpaced(p.Alphabet, p.MessageLen, 2*p.MaxEdits, 1, most)
	return newCode(p, code), err
}

// distinct reports whether slots with one ratio are more than 2·MaxEdits
// positions apart.
func distinct(p model.Params, columns int) bool {
	multipliers := p.Alphabet - 1
	return multipliers+multipliers/columns > p.MaxEdits
}

func open(req model.Request, parts model.Parts) (model.Scheme, error) {
	l, cert, err := model.ReadParts[layout, certificate](parts, true)
	if err != nil {
		return nil, err
	}
	if l.Multipliers != req.Alphabet-1 || cert.Damage != 2*req.MaxEdits {
		return nil, fmt.Errorf("%d edits are not proved: multipliers must be %d and damage %d",
			req.MaxEdits, req.Alphabet-1, 2*req.MaxEdits)
	}
	code, err := outer.Open(*parts.Outer, req.Alphabet, req.MessageLen)
	return newCode(req.Params, code), err
}

// Len implements model.Scheme.
func (c *Code) Len() int { return 2*c.Outer.Len() + 2*(c.Outer.Rows()-1) }

// Parts implements model.Scheme.
func (c *Code) Parts() model.Parts {
	return model.NewParts(c.Outer, layout{c.Alphabet - 1}, certificate{2 * c.MaxEdits})
}

// Encode implements model.Scheme.
func (c *Code) Encode(msg []model.Symbol) []model.Symbol {
	f := c.Field()
	codeword := make([]model.Symbol, 0, c.Len())
	for i, s := range c.Outer.Encode(msg) {
		slot := c.Outer.Pad() + i
		if i > 0 && slot%c.Outer.Columns == 0 {
			codeword = append(codeword, 0, 0)
		}
		codeword = append(codeword, s, f.Mul(s, f.Exp(slot)))
	}
	return codeword
}

// read returns the outer word, with its padding, that the runs of received name.
func (c *Code) read(received []model.Symbol) []model.Symbol {
	slots := make([]model.Symbol, c.Outer.Pad()+c.Outer.Len())
	rt.Unpair(c.table(), c.Alphabet-1, c.Outer.Columns, c.Outer.Pad(), c.MaxEdits, slots, received)
	return slots
}

// Guess implements model.Scheme.
func (c *Code) Guess(received []model.Symbol) ([]model.Symbol, bool) {
	return c.Outer.Decode(c.read(received)[c.Outer.Pad():], nil)
}

// Certify implements model.Scheme.
func (c *Code) Certify(context.Context) (string, error) {
	if !distinct(c.Params, c.Outer.Columns) {
		return "", fmt.Errorf("%d edits are not proved: nearby slots share a multiplier", c.MaxEdits)
	}
	if err := c.Outer.Covers(2*c.MaxEdits, c.MaxEdits); err != nil {
		return "", err
	}
	return fmt.Sprintf("an edit spoils at most one row, and %v repairs %d", c.Outer, c.Outer.Roots/2), nil
}
