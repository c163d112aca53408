// Package plan chooses among the families, opens lock files, and gives the
// bounds and probabilities that help a user to choose. Read plan.go first.
//
// In a request, a field that is zero has its default: see model.Request.WithDefaults.
package plan

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/boundary"
	"github.com/insdelgen/insdelgen/model/marker"
	"github.com/insdelgen/insdelgen/model/paired"
	"github.com/insdelgen/insdelgen/model/random"
	"github.com/insdelgen/insdelgen/model/repetition"
	"github.com/insdelgen/insdelgen/model/separator"
	"github.com/insdelgen/insdelgen/model/vt"
)

// families lists every family. Of two codes of one length, the earlier is chosen.
var families = []model.Family{
	repetition.Family,
	paired.Family,
	marker.Family,
	boundary.Family,
	separator.Family,
	random.Family,
	vt.Family,
}

func familyNamed(name string) (model.Family, error) {
	names := []string{model.Auto}
	for _, f := range families {
		if f.Name == name {
			return f, nil
		}
		names = append(names, f.Name)
	}
	return model.Family{}, fmt.Errorf("--family %q: must be one of %s", name, strings.Join(names, ", "))
}

// Check returns an error, which names the flag at fault, if req is malformed.
func Check(req model.Request) error { return check(req.WithDefaults()) }

// check takes a request as it stands.
func check(req model.Request) error {
	if err := req.Check(); err != nil {
		return err
	}
	if req.Decoder != model.FewestEdits && req.Decoder != model.Matching {
		return fmt.Errorf("--decoder %q: must be %s or %s", req.Decoder, model.FewestEdits, model.Matching)
	}
	if req.Runs != "" && req.Runs != model.RandomRuns && req.Runs != model.SmallBiasRuns {
		return fmt.Errorf("--runs %q: must be %s or %s", req.Runs, model.RandomRuns, model.SmallBiasRuns)
	}
	if req.Layout != "" && req.Codeword != 0 {
		return errors.New("--layout fixes the length of a codeword; give --message or --payload in place of --codeword")
	}
	if req.Linear && req.Nonlinear {
		return errors.New("--linear and --nonlinear contradict each other; leave one out")
	}
	if req.Codeword < 0 || req.Codeword == 1 || req.Codeword > model.MaxCodewordLen {
		return fmt.Errorf("--codeword %d: must be 2 to %d", req.Codeword, model.MaxCodewordLen)
	}
	if req.Framing != (model.Framing{}) {
		if err := req.Framing.Check(req.Params); err != nil {
			return err
		}
	}
	if req.Family == model.Auto {
		return nil
	}
	_, err := familyNamed(req.Family)
	return err
}

// allows reports whether req lets a search take f.
func allows(req model.Request, f model.Family) bool {
	if req.Family == model.Auto {
		return req.Nonlinear || f.Kind() != model.KindNonlinear
	}
	return req.Family == f.Name
}

// MayTake reports whether Build considers a family for req.
func MayTake(req model.Request, f model.Family) bool {
	req = req.WithDefaults()
	_, unfit := floor(f, req)
	return unfit == nil && allows(req, f)
}

// floor returns the least length of a codeword of f, or why f does not apply.
func floor(f model.Family, req model.Request) (int, error) {
	if req.Linear && f.Kind() != model.KindLinear {
		return 0, fmt.Errorf("is %s, and --linear was given", f.Kind())
	}
	if req.MaxSubstitutions > 0 && !f.Substitutions {
		req.MaxEdits, req.MaxSubstitutions = req.MaxEdits+2*req.MaxSubstitutions, 0
		if _, err := floor(f, req); err != nil {
			return 0, fmt.Errorf("has no --substitutions, and with the --edits %d that covers them it %w", req.MaxEdits, err)
		}
		return 0, fmt.Errorf("has no --substitutions, but --edits %d covers them", req.MaxEdits)
	}
	if req.Layout != "" && f.Name != marker.Family.Name {
		return 0, errors.New("has no --layout")
	}
	if req.Runs != "" && f.Name != separator.Family.Name {
		return 0, errors.New("has no --runs")
	}
	if req.Decoder == model.Matching && f.Name != separator.Family.Name {
		return 0, errors.New("has no --decoder matching")
	}
	length, err := f.Floor(req)
	length += f.Prefix(req)
	if err == nil && length > model.MaxCodewordLen {
		err = model.TooLong(int64(length))
	}
	return length, err
}

// search returns f's scheme for req, if its codewords have at most limit symbols.
func search(ctx context.Context, f model.Family, req model.Request, limit int) (model.Scheme, error) {
	length, err := floor(f, req)
	if err != nil {
		return nil, err
	}
	if length <= limit {
		// One command may search for several codes, and each search is a stage of its own.
		which := fmt.Sprintf(" (message %d, edits %d)", req.MessageLen, req.MaxEdits)
		if req.MaxSubstitutions > 0 {
			which = fmt.Sprintf(" (message %d, edits %d, substitutions %d)", req.MessageLen, req.MaxEdits, req.MaxSubstitutions)
		}
		labelled := model.WithProgress(ctx, func(stage string, done, total int64) { model.Step(ctx, stage+which, done, total) })
		scheme, err := f.Search(labelled, req, limit-f.Prefix(req))
		if err != nil {
			return nil, err
		}
		length = f.Prefix(req) + scheme.Len()
		if length <= limit {
			return scheme, nil
		}
	}
	return nil, model.TooLong(int64(length))
}

// Build returns the shortest certified code among the families that req allows. With
// req.Codeword it chooses the MessageLen too.
func Build(ctx context.Context, req model.Request) (*model.Code, error) {
	return sized(ctx, req, buildQuickly, buildWell)
}

// Sketch is Build with little effort, for weighing many requests. Its code is certified
// too. Build's is mostly a little shorter, and at worst 1% longer.
func Sketch(ctx context.Context, req model.Request) (*model.Code, error) {
	return sized(ctx, req, buildQuickly)
}

func buildWell(ctx context.Context, req model.Request) (*model.Code, error) {
	return shortest(ctx, req, families)
}

func buildQuickly(ctx context.Context, req model.Request) (*model.Code, error) {
	quick := slices.Clone(families)
	quick[slices.IndexFunc(quick, func(f model.Family) bool { return f.Name == marker.Family.Name })] = marker.Quick
	return shortest(ctx, req, quick)
}

func shortest(ctx context.Context, req model.Request, families []model.Family) (*model.Code, error) {
	var best model.Scheme
	var family model.Family
	var reasons []string
	limit := model.MaxCodewordLen
	for _, f := range families {
		if !allows(req, f) {
			continue
		}
		scheme, err := search(ctx, f, req, limit)
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case err != nil && req.Layout != "" && f.Name == marker.Family.Name:
			return nil, fmt.Errorf("the marker family %w", err)
		case err != nil && req.Family == f.Name:
			return nil, fmt.Errorf("--family %s: %w; try %s", f.Name, err, alternative(req))
		case err != nil:
			reasons = append(reasons, fmt.Sprintf("\n  %s: %v", f.Name, err))
		default:
			best, family, limit = scheme, f, f.Prefix(req)+scheme.Len()-1
		}
	}
	if best == nil {
		return nil, fmt.Errorf("no family has a code for %s; try a smaller --message or fewer --edits%s",
			req.Flags(), strings.Join(reasons, ""))
	}
	return model.Certify(ctx, req, family, best)
}

// alternative names flags that are likely to work where req's family does not.
func alternative(req model.Request) string {
	order := []model.Family{marker.Family, paired.Family, separator.Family, repetition.Family}
	if own, _ := familyNamed(req.Family); own.Kind() == model.KindLinear && req.MaxSubstitutions == 0 {
		order = order[1:]
	}
	i := slices.IndexFunc(order, func(f model.Family) bool {
		_, err := floor(f, req)
		return err == nil && f.Name != req.Family
	})
	if i < 0 {
		return "--family auto, or a smaller --message"
	}
	return "--family " + order[i].Name
}

// Open returns the code that an untrusted lock describes, having proved it anew.
func Open(ctx context.Context, lock model.Lock) (*model.Code, error) {
	req := lock.Request()
	if err := check(req); err != nil {
		return nil, fmt.Errorf("holds an impossible request (%w)", err)
	}
	f, err := familyNamed(lock.Family)
	if err != nil || !allows(req, f) {
		return nil, fmt.Errorf("family %q is unknown, or is not the one requested", lock.Family)
	}
	if _, err := floor(f, req); err != nil {
		return nil, fmt.Errorf("%d edits are not proved: family %s: %w", req.MaxEdits, f.Name, err)
	}
	scheme, err := f.Open(req, lock.Parts)
	if err != nil {
		return nil, err
	}
	if length := f.Prefix(req) + scheme.Len(); length != lock.CodewordLen {
		return nil, fmt.Errorf("codeword_len is %d, but the code has %d symbols", lock.CodewordLen, length)
	}
	if req.Codeword != 0 && lock.CodewordLen > req.Codeword {
		return nil, fmt.Errorf("codeword_len is %d, and at most %d was requested", lock.CodewordLen, req.Codeword)
	}
	code, err := model.Certify(ctx, req, f, scheme)
	if err == nil {
		code.Format = lock.Format
	}
	return code, err
}
