// Package random builds the paper's random linear codes (Section 4), each
// accepted only once its distance is proved. Read random.go first.
package random

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"sync"

	"github.com/insdelgen/insdelgen/gf"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/outer"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

// Family is the random family.
var Family = model.Family{Name: "random", Linear: true, Systematic: true, Floor: floor, Search: search, Open: open}

type layout struct {
	// Parity has a row of the generator matrix for each message symbol, without
	// the identity that stands before it.
	Parity []string `json:"parity"`
}

type certificate struct {
	Method string `json:"method"`
}

// A Code is a systematic linear code.
type Code struct {
	model.Params
	generator          gf.Matrix
	table, parityTable func() string
}

func newCode(p model.Params, generator gf.Matrix) *Code {
	c := &Code{Params: p, generator: generator}
	c.table = sync.OnceValue(func() string { return outer.FieldTable(p.Field()) })
	c.parityTable = sync.OnceValue(c.ParityTable)
	return c
}

func open(req model.Request, parts model.Parts) (model.Scheme, error) {
	l, cert, err := model.ReadParts[layout, certificate](parts, false)
	if err != nil {
		return nil, err
	}
	if len(l.Parity) != req.MessageLen || req.MessageLen > maxLen {
		return nil, errors.New("layout: parity needs a row for each message symbol")
	}
	generator := gf.NewMatrix(req.MessageLen, req.MessageLen)
	for i, row := range l.Parity {
		generator[i][i] = 1
		for field := range strings.FieldsSeq(row) {
			n, err := strconv.ParseUint(field, 10, 16)
			if err != nil || int(n) >= req.Alphabet {
				return nil, fmt.Errorf("layout: parity row %d has an entry that is no symbol", i+1)
			}
			generator[i] = append(generator[i], gf.Elem(n))
		}
		if n := len(generator[i]); n != len(generator[0]) || n < req.MessageLen+req.MaxEdits || n > maxLen {
			return nil, fmt.Errorf("%d edits are not proved: parity row %d has the wrong length", req.MaxEdits, i+1)
		}
	}
	c := newCode(req.Params, generator)
	if want := method(req.Params); cert.Method != want {
		return nil, fmt.Errorf("certificate: method must be %q", want)
	}
	return c, checkDecodable(req.Params, c.Len())
}

// Len implements model.Scheme.
func (c *Code) Len() int { return len(c.generator[0]) }

// Parts implements model.Scheme.
func (c *Code) Parts() model.Parts {
	var l layout
	for _, row := range c.generator {
		l.Parity = append(l.Parity, strings.Trim(fmt.Sprint(row[c.MessageLen:]), "[]"))
	}
	return model.NewParts(nil, l, certificate{method(c.Params)})
}

// ParityTable returns the matrix in the form that rt.MulMatrix reads.
func (c *Code) ParityTable() string {
	var entries []gf.Elem
	for _, row := range c.generator {
		entries = append(entries, row[c.MessageLen:]...)
	}
	return outer.Table(entries)
}

// Enumerates reports whether the decoder tries every message: only if the code is
// tiny, and has fewer messages than edit patterns.
func (c *Code) Enumerates() bool {
	return method(c.Params) == allPairs && messages(c.Params) < patterns(c.Params, c.Len())/4
}

// Encode implements model.Scheme.
func (c *Code) Encode(msg []model.Symbol) []model.Symbol { return c.Field().MulVec(msg, c.generator) }

// Guess implements model.Scheme.
func (c *Code) Guess(received []model.Symbol) ([]model.Symbol, bool) {
	k, msg := c.MaxEdits, make([]model.Symbol, c.MessageLen)
	if !c.Enumerates() {
		checks := c.Len() - c.MessageLen
		work := make([]uint16, (k+1)*((c.Len()+1)*checks+k+1))
		code := rt.RandomCode{Field: c.table(), Order: c.Alphabet - 1, Matrix: c.parityTable(), Checks: checks}
		return msg, rt.SolvePatterns(code, k, msg, received, make([]rt.Edit, k), work)
	}
	front := make([]int32, 2*k+3)
	for more := true; more; more = rt.NextMessage(c.Alphabet, msg) {
		if _, ok := rt.Distance(k, c.Encode(msg), received, front); ok {
			return msg, true
		}
	}
	return nil, false
}

// Certify implements model.Scheme.
func (c *Code) Certify(ctx context.Context) (string, error) {
	p := prover{ctx: ctx, budget: maxProofSteps}
	ok, err := p.prove(c.Params, c.generator)
	if err != nil {
		return "", err
	}
	if !ok {
		return "", fmt.Errorf("%d edits are not proved: two codewords are too close", c.MaxEdits)
	}
	return fmt.Sprintf("the %s test finds no two codewords with a common subsequence of %d symbols", method(c.Params), c.Len()-c.MaxEdits), nil
}

// DependsOnSeed serves model.Code.DependsOnSeed.
func (*Code) DependsOnSeed(model.Request) bool { return true }
