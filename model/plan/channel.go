package plan

import (
	"context"
	"fmt"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/channel"
)

// EditsFor returns the fewest edits for which the code of req fails on a channel
// with at most the given probability. It ignores req.MaxEdits, and takes it that
// more edits never shorten a codeword.
func EditsFor(ctx context.Context, req model.Request, rates channel.Rates, failure channel.Probability) (int, error) {
	req.MaxEdits = 1
	if err := Check(req); err != nil {
		return 0, err
	}
	tails := rates.Tails(req.MessageLen, model.MaxEdits)
	for ; req.MaxEdits <= model.MaxEdits; req.MaxEdits++ {
		if !tails[req.MaxEdits].AtMost(failure) {
			continue
		}
		code, err := Build(ctx, req)
		if err != nil {
			return 0, err
		}
		if tails = rates.Tails(code.Len(), model.MaxEdits); tails[req.MaxEdits].AtMost(failure) {
			return req.MaxEdits, nil
		}
	}
	return 0, fmt.Errorf("--failure %.3g: this channel needs more than %d edits; try a smaller --message or a larger --failure", failure.Float64(), model.MaxEdits)
}
