package plan

import (
	"context"
	"fmt"

	"github.com/insdelgen/insdelgen/model"
)

// A builder returns the code of a request whose MessageLen is given.
type builder func(context.Context, model.Request) (*model.Code, error)

// sized returns what the last builder makes of req, having chosen the size if that is open.
func sized(ctx context.Context, req model.Request, builders ...builder) (*model.Code, error) {
	req = req.WithDefaults()
	if err := Check(req); err != nil {
		return nil, err
	}
	if req.Codeword == 0 {
		return builders[len(builders)-1](ctx, req)
	}
	return largest(ctx, req, builders)
}

// largest returns the code of the largest message that fits in req.Codeword symbols. Each
// builder starts where the one before ended.
func largest(ctx context.Context, req model.Request, builders []builder) (best *model.Code, err error) {
	trial := req
	trial.Framing = model.Framing{}
	most := min(req.Codeword-1, model.MaxMessageBits/req.SymbolBits())
	guess := min(max(req.Codeword*3/4, 1), most)
	for _, build := range builders {
		// Lengths grow about in proportion, which guides the first tries; the later ones halve.
		for fits, tooLong, tries := 0, most+1, 0; tooLong-fits > 1; tries++ {
			trial.MessageLen = min(max(guess, fits+1), tooLong-1)
			if tries > 5 && tries%2 == 0 {
				trial.MessageLen = (fits + tooLong) / 2
			}
			var code *model.Code
			code, err = build(ctx, trial)
			if ctx.Err() != nil {
				return nil, ctx.Err()
			}
			if err == nil && code.Len() <= req.Codeword {
				fits = trial.MessageLen
				if best == nil || fits >= best.Request.MessageLen {
					best = code
				}
			} else {
				tooLong = trial.MessageLen
			}
			guess = (fits + tooLong) / 2
			if err == nil {
				guess = int(int64(trial.MessageLen) * int64(req.Codeword) / int64(code.Len()))
				err = fmt.Errorf("--codeword %d: the shortest code has %d symbols; try --codeword %[2]d, or fewer --edits", req.Codeword, code.Len())
			}
		}
		if best == nil {
			guess = 1
		} else {
			guess = best.Request.MessageLen
		}
	}
	if best == nil {
		return nil, err
	}
	req.MessageLen = best.Request.MessageLen
	if err := Check(req); err != nil {
		return nil, fmt.Errorf("--codeword %d is too short: %w", req.Codeword, err)
	}
	best.Request = req
	return best, nil
}
