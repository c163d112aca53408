package plan

import (
	"context"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/channel"
)

// EditsFor returns the fewest edits for which the code of req fails on a channel with at
// most the given probability.
//
// Deprecated: BudgetFor also knows holes and chooses substitutions.
func EditsFor(ctx context.Context, req model.Request, rates channel.Rates, failure channel.Probability) (int, error) {
	req, err := BudgetFor(ctx, req, false, channel.Spec{Rates: rates}, failure)
	if err != nil {
		return 0, err
	}
	return req.MaxEdits, nil
}
