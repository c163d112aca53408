package plan

import (
	"context"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/separator"
)

// An Option is one family's answer to a request: a code, or why it has none.
type Option struct {
	Name string
	Code *model.Code
	Err  error
	// Allowed is set if Build may return the code. Otherwise the code's own request has the
	// flag that it needs.
	Allowed bool
}

// Compare returns every family's answer to req, and the separator's with each
// decoder.
func Compare(ctx context.Context, req model.Request) ([]Option, error) {
	req = req.WithDefaults()
	if err := Check(req); err != nil {
		return nil, err
	}
	var options []Option
	add := func(name string, f model.Family, own model.Request) {
		o := Option{Name: name, Allowed: own == req}
		o.Code, o.Err = sized(ctx, own, func(ctx context.Context, req model.Request) (*model.Code, error) {
			scheme, err := search(ctx, f, req, model.MaxCodewordLen)
			if err != nil {
				return nil, err
			}
			return model.Certify(ctx, req, f, scheme)
		})
		options = append(options, o)
	}
	for _, f := range families {
		if req.Family != model.Auto && req.Family != f.Name {
			continue
		}
		own := req
		if !allows(req, f) && !req.Linear {
			own.Nonlinear = true
		}
		add(f.Name, f, own)
		if f.Name == separator.Family.Name && req.Decoder != model.Matching {
			own.Decoder = model.Matching
			add(f.Name+" ("+model.Matching+")", f, own)
		}
	}
	return options, ctx.Err()
}

// Denser reports whether a has a higher rate than b.
func Denser(a, b *model.Code) bool {
	return int64(a.Request.MessageLen)*int64(b.Len()) > int64(b.Request.MessageLen)*int64(a.Len())
}
