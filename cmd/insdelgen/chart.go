package main

import (
	"context"
	"fmt"
	"html"
	"math"
	"slices"
	"strings"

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

// drawRates returns an SVG chart of every family's rate at powers of two up to
// req.MaxEdits, with the paper's bounds.
func drawRates(ctx context.Context, req model.Request) (string, error) {
	var edits []int
	for k := 1; k < req.MaxEdits; k *= 2 {
		edits = append(edits, k)
	}
	edits = append(edits, req.MaxEdits)

	var curves []curve
	add := func(name string, bound bool, length int64) {
		i := slices.IndexFunc(curves, func(c curve) bool { return c.name == name })
		if i < 0 {
			i, curves = len(curves), append(curves, curve{name: name, bound: bound})
		}
		curves[i].points = append(curves[i].points, point{req.MaxEdits, float64(req.MessageLen) / float64(length)})
	}
	for _, req.MaxEdits = range edits {
		options, err := plan.Compare(ctx, req)
		if err != nil {
			return "", err
		}
		for _, o := range options {
			if o.Err == nil {
				add(o.Name, false, int64(o.Code.Len()))
			}
		}
		for _, b := range plan.Bounds(req.Params) {
			add(fmt.Sprintf("%s (%s)", b.Name, boundKind(b)), true, b.Len)
		}
	}
	return draw(fmt.Sprintf("Rate for %s of alphabet %d", count(req.MessageLen, "symbol"), req.Alphabet), edits, curves), nil
}

func draw(title string, edits []int, curves []curve) string {
	const left, top, width, height = 56, 40, 440, 300
	// The colours are Okabe and Ito's, which stay apart for colour-blind readers.
	colours := []string{"#e69f00", "#009e73", "#0072b2", "#d55e00", "#cc79a7", "#56b4e9", "#999933"}
	dashes := []string{"1 3", "8 3 2 3", "3 3", "9 5"}
	x := func(k int) float64 {
		return left + width*math.Log2(float64(k))/max(math.Log2(float64(slices.Max(edits))), 1)
	}
	y := func(rate float64) float64 { return top + height*(1-rate) }

	var s strings.Builder
	label := func(x, y float64, anchor, text string) {
		fmt.Fprintf(&s, `<text x="%.1f" y="%.1f" text-anchor="%s">%s</text>`+"\n", x, y, anchor, html.EscapeString(text))
	}
	fmt.Fprintf(&s, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 750 390" width="750" height="390" font-family="sans-serif" font-size="13" role="img">
<title>%s</title>
<rect width="750" height="390" fill="white"/>
`, title)
	label(left, top-16, "start", title)
	for tenths := 0; tenths <= 10; tenths += 2 {
		rate := float64(tenths) / 10
		fmt.Fprintf(&s, `<path d="M%d %.1fh%d" stroke="#ddd"/>`+"\n", left, y(rate), width)
		label(left-8, y(rate)+4, "end", fmt.Sprintf("%.1f", rate))
	}
	for _, k := range edits {
		label(x(k), top+height+18, "middle", fmt.Sprint(k))
	}
	label(left+width/2, top+height+38, "middle", "edits")

	// The legend is in the order of the curves at one edit.
	slices.SortStableFunc(curves, func(a, b curve) int { return int(1e6 * (b.points[0].rate - a.points[0].rate)) })
	for i, c := range curves {
		style, dot := "", 1.5
		if c.bound {
			style, dashes = fmt.Sprintf(`stroke="#444" stroke-dasharray="%s"`, dashes[0]), append(dashes[1:], dashes[0])
		} else {
			style, colours, dot = fmt.Sprintf(`stroke="%s" stroke-width="2"`, colours[0]), append(colours[1:], colours[0]), 2.5
		}
		var line, dots strings.Builder
		for _, p := range c.points {
			fmt.Fprintf(&line, " %.1f,%.1f", x(p.edits), y(p.rate))
			if !c.bound || len(c.points) == 1 {
				fmt.Fprintf(&dots, `<circle cx="%.1f" cy="%.1f" r="%g"/>`, x(p.edits), y(p.rate), dot)
			}
		}
		row := float64(top + 8 + 22*i)
		fmt.Fprintf(&s, `<g fill="none" %s><polyline points="%s"/>%s<path d="M%d %.0fh30"/></g>`+"\n", style, line.String()[1:], &dots, left+width+20, row)
		label(left+width+56, row+4, "start", c.name)
	}
	return s.String() + "</svg>\n"
}
