package marker

import (
	"context"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/insdelgen/insdelgen/model"
)

// A Given is a plain layout over GF(256) that a request names, so that it is only certified. It may have
// sparser marks and more parity than the search would choose, which suits a link that counts on salvage.
type Given struct {
	Gap           int    // free symbols at the start of the period
	Marks         string // and the digits after them
	Rows, Columns int    // of parity
}

// String returns g as Request.Layout has it.
func (g Given) String() string { return fmt.Sprintf("%d+%s:%dx%d", g.Gap, g.Marks, g.Rows, g.Columns) }

var givenText = regexp.MustCompile(`^(0|[1-9]\d{0,2})\+([01]{1,64}):([1-9]\d{0,2})x([1-9]\d{0,2})$`)

func parseGiven(text string) (g Given, err error) {
	m := givenText.FindStringSubmatch(text)
	if m == nil {
		return g, fmt.Errorf("needs a --layout such as 15+0011:9x8, which is 15 free symbols, the marks 0011, and 9 rows of parity in 8 columns, and not %q", text)
	}
	g.Gap, _ = strconv.Atoi(m[1])
	g.Marks = m[2]
	g.Rows, _ = strconv.Atoi(m[3])
	g.Columns, _ = strconv.Atoi(m[4])
	return g, nil
}

// certifyGiven returns the code of req.Layout, with the least reach that proves the budget.
func certifyGiven(ctx context.Context, req model.Request) (model.Scheme, error) {
	g, err := parseGiven(req.Layout)
	if err != nil {
		return nil, err
	}
	p := walked(req.Params, false)
	c := candidate{period: []byte(strings.Repeat(".", g.Gap) + g.Marks), elementBytes: 1, columns: g.Columns, parity: g.Rows}
	switch {
	case p.MaxEdits > mostExactEditsIfThorough:
		return nil, fmt.Errorf("proves at most %d edits for a --layout, with two for each substitution", mostExactEditsIfThorough)
	case g.Rows > c.mostParity(p):
		return nil, fmt.Errorf("cannot have --layout %s: a column holds 255 bytes, and must have some of the message", g)
	case p.SymbolBits()*len(c.period) <= len(g.Marks):
		return nil, fmt.Errorf("cannot have --layout %s, which leaves no room for data", g)
	}
	j := &sizer{Params: p, walker: newWalker(exactBudget(p))}
	j.stop = func(int) bool { return ctx.Err() != nil || j.steps > maxProofSteps }
	for c.reach = 1; c.reach <= maxReach; c.reach++ {
		for c.ahead = 1; c.ahead >= 0; c.ahead-- {
			c.cert.Damage = j.walk(c, g.Rows, g.Rows)
			if c.cert.Damage <= g.Rows {
				return c.code(req.Params)
			}
		}
	}
	return nil, fmt.Errorf("cannot prove %s for --layout %s, which needs more rows or a shorter gap", budgetName(req.Params), g)
}
