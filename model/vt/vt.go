// Package vt builds the Varshamov-Tenengolts codes, which repair one edit with
// close to the fewest check symbols that any code can have. For bits it is the
// classic code, and otherwise the differential one of Nguyen, Cai and Siegel
// (arXiv 2311.04578), with positions counted from the end. The proof is in
// docs/internals/vt.md. Read vt.go first.
package vt

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

// Family is the Varshamov-Tenengolts family.
var Family = model.Family{Name: "vt", Nonlinear: true, Floor: floor, Search: search, Open: open}

type layout struct {
	Modulus int64 `json:"modulus"`
}

// A Code is a Varshamov-Tenengolts code. The terms are those of package rt.
type Code struct {
	model.Params
	// Runs are the stretches of steps that hold the message. The others are checks.
	Runs []Run

	length int
}

// A Run says that Len symbols of the message, from index From on, are the steps
// from index At on.
type Run struct{ From, At, Len int }

func floor(req model.Request) (int, error) {
	if req.MaxEdits != 1 {
		return 0, errors.New("repairs only --edits 1")
	}
	return newCode(req.Params).Len(), nil
}

func search(_ context.Context, req model.Request, _ int) (model.Scheme, error) {
	return newCode(req.Params), nil
}

func open(req model.Request, parts model.Parts) (model.Scheme, error) {
	l, _, err := model.ReadParts[layout, struct{}](parts, false)
	c := newCode(req.Params)
	if err == nil && l.Modulus != c.Modulus() {
		err = fmt.Errorf("layout: modulus must be %d", c.Modulus())
	}
	return c, err
}

// newCode returns the shortest code that has room for the message.
func newCode(p model.Params) *Code {
	c := &Code{Params: p, length: p.MessageLen + 1}
	for c.length-len(c.Checks()) < p.MessageLen {
		c.length++
	}
	from, at := 0, 0
	for _, check := range c.Checks() {
		if check > at {
			c.Runs = append(c.Runs, Run{from, at, check - at})
		}
		from, at = from+check-at, check+1
	}
	return c
}

// Checks returns the indexes of the check steps, in ascending order.
func (c *Code) Checks() (checks []int) {
	n := int64(c.length)
	for weight := int64(1); weight < n; weight *= int64(c.Alphabet) {
		checks = append(checks, int(n-weight))
	}
	if c.Alphabet > 2 || n&(n-1) == 0 {
		checks = append(checks, 0)
	}
	slices.Reverse(checks)
	return checks
}

// Modulus returns the number that divides the moment of every codeword.
func (c *Code) Modulus() int64 {
	if c.Alphabet == 2 {
		return int64(c.length) + 1
	}
	return int64(c.Alphabet) * int64(c.length)
}

// Len implements model.Scheme.
func (c *Code) Len() int { return c.length }

// Parts implements model.Scheme.
func (c *Code) Parts() model.Parts { return model.NewParts(nil, layout{c.Modulus()}, struct{}{}) }

// Encode implements model.Scheme.
func (c *Code) Encode(msg []model.Symbol) []model.Symbol {
	word := make([]model.Symbol, c.length)
	for _, r := range c.Runs {
		copy(word[r.At:], msg[r.From:][:r.Len])
	}
	_, moment := rt.Moment(word)
	rt.SetChecks(c.Alphabet, c.length, word, moment)
	if c.Alphabet > 2 {
		rt.Accumulate(c.Alphabet, word)
	}
	return word
}

// steps returns the steps of word.
func (c *Code) steps(word []model.Symbol) []model.Symbol {
	if c.Alphabet == 2 {
		return word
	}
	steps := make([]model.Symbol, len(word))
	rt.Steps(c.Alphabet, steps, word)
	return steps
}

// Guess implements model.Scheme.
func (c *Code) Guess(received []model.Symbol) ([]model.Symbol, bool) {
	word, stranger := make([]model.Symbol, c.length), rt.FirstStranger(c.Alphabet, received)
	switch extra := len(received) - c.length; {
	case stranger < len(received) && extra == 1:
		rt.Remove(word, received, stranger)
	case stranger < len(received) || extra < -1 || extra > 1:
		return nil, false
	case extra == 0:
		word = received
	default:
		steps := c.steps(received)
		sum, moment := rt.Moment(steps)
		rt.UndoEdit(c.Alphabet, c.length, word, received, steps, sum, moment)
	}
	steps, msg := c.steps(word), make([]model.Symbol, c.MessageLen)
	for _, r := range c.Runs {
		copy(msg[r.From:], steps[r.At:][:r.Len])
	}
	return msg, true
}

// Certify implements model.Scheme. The proof holds at every length.
func (c *Code) Certify(context.Context) (string, error) {
	if c.MaxEdits != 1 {
		return "", fmt.Errorf("%d edits are not proved: the code repairs one", c.MaxEdits)
	}
	return fmt.Sprintf("the moment of a codeword is a multiple of %d, and no two words that are one edit from the same word share a remainder", c.Modulus()), nil
}
