// Package repetition builds the code that sends each symbol MaxEdits+1 times. This file is all of it.
package repetition

import (
	"context"
	"fmt"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

// Family is the repetition family.
var Family = model.Family{Name: "repetition", Linear: true, Floor: floor, Search: search, Open: open}

type layout struct {
	Copies int `json:"copies"`
}

// A Code is a repetition code.
type Code struct{ model.Params }

func floor(req model.Request) (int, error) { return Code{req.Params}.Len(), nil }

func search(_ context.Context, req model.Request, _ int) (model.Scheme, error) {
	return Code{req.Params}, nil
}

func open(req model.Request, parts model.Parts) (model.Scheme, error) {
	l, _, err := model.ReadParts[layout, struct{}](parts, false)
	if err == nil && l.Copies != req.MaxEdits+1 {
		err = fmt.Errorf("%d edits are not proved: they need %d copies, not %d", req.MaxEdits, req.MaxEdits+1, l.Copies)
	}
	return Code{req.Params}, err
}

// Len implements model.Scheme.
func (c Code) Len() int { return c.MessageLen * (c.MaxEdits + 1) }

// Parts implements model.Scheme.
func (c Code) Parts() model.Parts { return model.NewParts(nil, layout{c.MaxEdits + 1}, struct{}{}) }

// Encode implements model.Scheme.
func (c Code) Encode(msg []model.Symbol) []model.Symbol {
	codeword := make([]model.Symbol, c.Len())
	for i := range codeword {
		codeword[i] = msg[i/(c.MaxEdits+1)]
	}
	return codeword
}

// Guess implements model.Scheme.
func (c Code) Guess(received []model.Symbol) ([]model.Symbol, bool) {
	msg := make([]model.Symbol, c.MessageLen)
	rt.Vote(c.MaxEdits, msg, received)
	return msg, true
}

// Certify implements model.Scheme. The proof stands at rt.Vote.
func (c Code) Certify(context.Context) (string, error) {
	return fmt.Sprintf("each symbol is sent %d times, and wins the vote in its window", c.MaxEdits+1), nil
}
