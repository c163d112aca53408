package plan

import (
	"context"
	"fmt"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/channel"
	"github.com/insdelgen/insdelgen/model/marker"
)

// BudgetFor returns req with the edits and substitutions that give the shortest codeword,
// or with req.Codeword the largest message, among those that fail on a channel with at most
// the given probability. Unless free is set, it keeps req.MaxSubstitutions. It compares
// sketches, and takes it that a larger budget never shortens a codeword.
func BudgetFor(ctx context.Context, req model.Request, free bool, link channel.Spec,
	failure channel.Probability) (model.Request, error) {
	req = req.WithDefaults()
	req.MaxEdits = 1
	if err := Check(req); err != nil {
		return req, err
	}
	b := budgeter{ctx, link, failure}
	best, err := b.fewestEdits(req)
	mixed := req
	mixed.MaxSubstitutions = 1
	if free && MayTake(mixed, marker.Family) && !link.Sub.IsZero() {
		// A substitution is cheaper than the two edits that could stand in for it, so the best
		// budget has nearly the fewest edits that any has. Those are tried from the fewest up.
		// One table tells which edits are too few whatever the substitutions.
		most := model.MaxEdits
		if best != nil {
			most = best.Request.MaxEdits
		}
		table := link.BeyondTable(max(req.MessageLen, req.Codeword), most, model.MaxSubstitutions)
		for mixed.MaxEdits <= most && !table[mixed.MaxEdits][model.MaxSubstitutions].AtMost(failure) {
			mixed.MaxEdits++
		}
		for misses := 0; misses < 3 && mixed.MaxEdits <= model.MaxEdits && ctx.Err() == nil; mixed.MaxEdits++ {
			if best != nil && mixed.MaxEdits >= best.Request.MaxEdits && best.Request.MaxSubstitutions == 0 {
				break
			}
			switch code := b.fewestSubstitutions(mixed); {
			case code == nil:
			case best == nil || Denser(code, best):
				best, misses = code, 0
			default:
				misses++
			}
		}
	}
	if ctx.Err() != nil {
		return req, ctx.Err()
	}
	if best == nil {
		return req, err
	}
	return best.Request, nil
}

// A budgeter finds the least budgets that a channel needs.
type budgeter struct {
	ctx     context.Context
	link    channel.Spec
	failure channel.Probability
}

func (b budgeter) holds(req model.Request, length int) bool {
	return b.link.Beyond(length, req.MaxEdits, req.MaxSubstitutions).AtMost(b.failure)
}

// least returns the code with the least value of one budget in req that holds, or nil.
func (b budgeter) least(req *model.Request, budget *int, most int) (*model.Code, error) {
	// No code is shorter than this, which spares most budgets a search.
	length := max(req.MessageLen, req.Codeword)
	for ; *budget <= most; *budget++ {
		if !b.holds(*req, length) {
			continue
		}
		code, err := Sketch(b.ctx, *req)
		if err != nil {
			return nil, err
		}
		// The full search may save up to about a third of what the sketch adds, or lose 1%.
		// Where that decides, it has to be run.
		shorter := func() int { return max(length, code.Len()-(code.Len()-code.Request.MessageLen)/3) }
		if !b.holds(*req, code.Len()+code.Len()/100) && b.holds(*req, shorter()) {
			code, err = Build(b.ctx, *req)
			if err != nil {
				return nil, err
			}
		}
		length = shorter()
		if b.holds(*req, code.Len()) {
			return code, nil
		}
	}
	return nil, fmt.Errorf("--failure %.3g: this channel needs more than %d edits; try a smaller --message or a larger --failure, or plan --stream", b.failure.Float64(), model.MaxEdits)
}

func (b budgeter) fewestEdits(req model.Request) (*model.Code, error) {
	return b.least(&req, &req.MaxEdits, model.MaxEdits)
}

// fewestSubstitutions returns nil if no number of them makes up for too few edits.
func (b budgeter) fewestSubstitutions(req model.Request) *model.Code {
	code, _ := b.least(&req, &req.MaxSubstitutions, model.MaxSubstitutions)
	return code
}
