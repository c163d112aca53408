package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/insdelgen/insdelgen/internal/base/plural"
	"github.com/insdelgen/insdelgen/internal/cli/plot"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/plan"
)

// A curve is the rates of one family or bound.
type curve struct {
	name   string
	bound  bool
	points []point
}

type point struct {
	edits int
	rate  float64
}

// drawnBound is the one figure of the paper that a chart shows. The two asymptotic ones would
// lie on top of it, and the rate of the explicit code would lie on the axis.
const drawnBound = "half-Singleton"

// drawRates returns an SVG chart of every family's rate at powers of two up to
// req.MaxEdits, with the bound on linear codes.
func drawRates(ctx context.Context, req model.Request) (string, error) {
	var edits []int
	for k := 1; k < req.MaxEdits; k *= 2 {
		edits = append(edits, k)
	}
	edits = append(edits, req.MaxEdits)

	var curves []curve
	add := func(name string, bound bool, message int, codeword int64) {
		i := slices.IndexFunc(curves, func(c curve) bool { return c.name == name })
		if i < 0 {
			i, curves = len(curves), append(curves, curve{name: name, bound: bound})
		}
		curves[i].points = append(curves[i].points, point{req.MaxEdits, float64(message) / float64(codeword)})
	}
	for _, req.MaxEdits = range edits {
		options, err := plan.Compare(ctx, req)
		if err != nil {
			return "", err
		}
		for _, o := range options {
			if o.Err == nil {
				add(o.Name, false, o.Code.Request.MessageLen, int64(o.Code.Len()))
			}
		}
		// With --codeword each code has a message of its own, and the bounds are for that of the best.
		p := req.Params
		if best := densest(options); best != nil {
			p = best.Request.Params
		} else if req.Codeword != 0 {
			continue
		}
		for _, b := range plan.Bounds(p) {
			if b.Name == drawnBound {
				add(b.Name+" bound", true, p.MessageLen, b.Len)
			}
		}
	}
	what := plural.Count(req.MessageLen, "symbol")
	if req.Codeword != 0 {
		what = "a codeword of up to " + plural.Count(req.Codeword, "symbol")
	}
	return draw(fmt.Sprintf("Rate for %s of alphabet %d", what, req.Alphabet), edits, curves), nil
}

func draw(title string, edits []int, curves []curve) string {
	x := func(k int) float64 { return math.Log2(float64(k)) / max(math.Log2(float64(slices.Max(edits))), 1) }
	p := plot.New(title, "edits", "rate: message over codeword")
	for tenths := 0; tenths <= 10; tenths += 2 {
		p.YTick(float64(tenths)/10, fmt.Sprintf("%.1f", float64(tenths)/10))
	}
	for _, k := range edits {
		p.XTick(x(k), fmt.Sprint(k))
	}
	places := func(c curve) (list []plot.Place) {
		for _, at := range c.points {
			list = append(list, plot.Place{X: x(at.edits), Y: at.rate})
		}
		return list
	}
	// Each part of the legend is in the order of the curves at one edit.
	slices.SortStableFunc(curves, func(a, b curve) int { return cmp.Compare(b.points[0].rate, a.points[0].rate) })
	const leastVisible = 0.01
	for _, c := range curves {
		switch {
		case c.bound:
		case c.points[0].rate < leastVisible:
			p.Heading(fmt.Sprintf("%s: under %g", c.name, leastVisible))
		default:
			p.Curve(c.name, plot.Solid(p.Rows()), 2.5, places(c))
		}
	}
	p.Heading("No linear code is above:")
	for _, c := range curves {
		if dot := 0.0; c.bound {
			if len(c.points) == 1 {
				dot = 1.5
			}
			p.Curve(c.name, `stroke="#444" stroke-dasharray="6 4"`, dot, places(c))
		}
	}
	return p.SVG()
}
