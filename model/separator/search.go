package separator

import (
	"context"
	"fmt"
	"slices"

	"github.com/insdelgen/insdelgen/internal/base/parallel"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/outer"
	"github.com/insdelgen/insdelgen/model/rng"
)

const (
	// seedsTried is the number of seeds for one range of runs.
	seedsTried = 16
	// effort limits the drifts times slots that the walks of one search visit.
	effort = 4_000_000_000
)

// prices are those at which the search walks.
var prices = [...]int{4, 8, 12, 16, 24, 40, 64}

func search(ctx context.Context, req model.Request, limit int) (model.Scheme, error) {
	if req.Decoder == model.Matching {
		return searchMatching(ctx, req)
	}
	// With runs of k, no slot can be read from another.
	k := req.MaxEdits
	var best, fallback *Code
	keep := func(codes ...*Code) {
		for _, c := range codes {
			if c != nil && c.Len() <= limit {
				best, limit = c, c.Len()-1
			}
		}
	}
	if code, err := outer.Shortest(req.Alphabet, req.MessageLen, damage(k, false, 0)); err == nil {
		l := layout{MinRun: k, MaxRun: k}
		if req.Runs != "" {
			l = uneven(req, k, k+1, 0)
		}
		fallback, _ = newCode(req, l, code, certificate{Damage: code.Roots})
	}
	// The paper's runs start at 1, so whoever asks for them gets longer ones only as a last resort.
	ranges := []int{32, 24, 48, 16, 28, 40, 64, 20, 12, 96, 128}
	if req.Runs == "" {
		keep(fallback)
		ranges = slices.DeleteFunc(ranges, func(most int) bool { return most >= 2*k })
	} else {
		ranges = slices.Concat([]int{16, 32, 8, 4, 2}, ranges[6:])
	}

	// Uneven runs: first the range, from the likeliest on, and then the seed.
	spent, tried, quiet := int64(0), 0, model.WithProgress(ctx, func(string, int64, int64) {})
	try := func(layouts ...layout) {
		model.Step(ctx, "trying the separator's runs", int64(tried), int64(len(ranges)+seedsTried/2))
		tried++
		slots := func(l layout) int { return min(2*limit/(l.MinRun+l.MaxRun+2)+64, 8*req.MessageLen+64*k, maxSlots) }
		spent += int64(len(layouts)*len(prices)) * int64(slots(layouts[0])) * int64(2*k+32)
		if spent <= effort {
			keep(parallel.Map(len(layouts), func(i int) *Code { return fitUneven(quiet, req, layouts[i], slots(layouts[i])) })...)
		}
	}
	for _, most := range ranges {
		if req.Runs == "" {
			try(uneven(req, 1, most, 0), uneven(req, 1+most/8, most, 0))
		} else {
			try(uneven(req, 1, most, 0))
		}
	}
	if best != nil && best.layout.Source != "" {
		for l, i := best.layout, 1; i < seedsTried; i += 2 {
			try(uneven(req, l.MinRun, l.MaxRun, i), uneven(req, l.MinRun, l.MaxRun, i+1))
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if best == nil {
		keep(fallback)
	}
	if best == nil {
		return nil, fmt.Errorf("found no layout of at most %d symbols", limit)
	}
	return best, nil
}

// uneven returns layout number i of a range of runs.
func uneven(req model.Request, least, most, i int) layout {
	if req.Runs == random || req.Runs == "" && req.Seeded {
		return layout{least, most, random, rng.New(req.Seed, i).Uint64()}
	}
	return layout{least, most, smallBias, uint64(i)}
}

// fitUneven returns the shortest code that it can certify on at most n slots of
// l, or nil.
func fitUneven(ctx context.Context, req model.Request, l layout, n int) *Code {
	slots, err := positions(l.runs(min(n, model.MaxCodewordLen/((l.MinRun+l.MaxRun)/2+2)), false))
	if err != nil {
		return nil
	}
	var bestOuter *outer.Code
	var bestPrice int
	for _, price := range prices {
		misread, err := overlaps(ctx, slots, req.MaxEdits, price)
		if err != nil {
			return nil
		}
		if code := fitOuter(req, misread); code != nil && (bestOuter == nil || code.Len() < bestOuter.Len()) {
			bestOuter, bestPrice = code, price
		}
	}
	if bestOuter == nil {
		return nil
	}
	// The last slots overlap less once those after them are gone.
	misread, err := overlaps(ctx, slots[:bestOuter.Len()], req.MaxEdits, bestPrice)
	if err != nil {
		return nil
	}
	bound := misread[len(misread)-1]
	c, _ := newCode(req, l, bestOuter, certificate{damage(req.MaxEdits, false, bound), bound, bestPrice})
	return c
}

// fitOuter returns an outer code that repairs the damage at its own length, given
// the misread slots for each length, or nil if none is short enough.
func fitOuter(req model.Request, misread []int) *outer.Code {
	for bound := 0; ; {
		code, err := outer.Shortest(req.Alphabet, req.MessageLen, damage(req.MaxEdits, req.Decoder == model.Matching, bound))
		if err != nil || code.Len() > len(misread) {
			return nil
		}
		if misread[code.Len()-1] <= bound {
			return code
		}
		bound = misread[code.Len()-1]
	}
}

// searchMatching returns the first sequence that certifies, under the least power
// of two a that bounds the runs.
func searchMatching(ctx context.Context, req model.Request) (model.Scheme, error) {
	for a := 2; a <= maxRun; a *= 2 {
		if err := model.Step(ctx, "searching for a separator sequence", int64(a), maxRun); err != nil {
			return nil, err
		}
		codes := parallel.Map(seedsTried, func(i int) *Code {
			l := uneven(req, 1, a, i)
			slots, err := positions(l.runs(maxMatchingSlots, true))
			if err != nil {
				return nil
			}
			misread, err := undesired(ctx, slots)
			code := fitOuter(req, misread)
			if err != nil || code == nil {
				return nil
			}
			bound := misread[code.Len()-1]
			c, _ := newCode(req, l, code, certificate{Damage: damage(req.MaxEdits, true, bound), Misread: bound})
			return c
		})
		for _, c := range codes {
			if c != nil {
				return c, nil
			}
		}
	}
	return nil, fmt.Errorf("no runs of up to %d zeros certify with --decoder matching; use --decoder fewest-edits", maxRun)
}
