// Package plot draws a chart with a legend, in SVG. This file is all of it.
package plot

import (
	"fmt"
	"html"
	"strings"
)

// The area of a plot, in pixels.
const left, top, width, height = 64, 40, 432, 300

// colours are mostly Okabe and Ito's, and stay apart for colour-blind readers.
var colours = []string{"#e69f00", "#009e73", "#0072b2", "#d55e00", "#cc79a7", "#56b4e9", "#999933", "#882255"}

// A Plot is an SVG chart with a legend. Places in it run from 0 to 1, rightwards and upwards.
type Plot struct {
	text   strings.Builder
	curves int
}

// A Place is a point of a plot.
type Place struct{ X, Y float64 }

func (p Place) pixels() (x, y float64) { return left + width*p.X, top + height*(1-p.Y) }

// New returns a plot with a title and the names of its axes.
func New(title, xName, yName string) *Plot {
	p := new(Plot)
	fmt.Fprintf(&p.text,
		`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 780 390" width="780" height="390"`+
			` font-family="sans-serif" font-size="13" role="img">
<title>%s</title>
<rect width="780" height="390" fill="white"/>
<text transform="translate(16 %d) rotate(-90)" text-anchor="middle">%s</text>
`, html.EscapeString(title), top+height/2, html.EscapeString(yName))
	p.label(left, top-16, "start", title)
	p.label(left+width/2, top+height+38, "middle", xName)
	return p
}

func (p *Plot) label(x, y float64, anchor, text string) {
	fmt.Fprintf(&p.text, `<text x="%.1f" y="%.1f" text-anchor="%s">%s</text>`+"\n", x, y, anchor, html.EscapeString(text))
}

// XTick names a place on the lower axis.
func (p *Plot) XTick(at float64, text string) {
	x, y := Place{at, 0}.pixels()
	fmt.Fprintf(&p.text, `<path d="M%.1f %.1fv-%d" stroke="#eee"/>`+"\n", x, y, height)
	p.label(x, y+18, "middle", text)
}

// YTick names a place on the left axis.
func (p *Plot) YTick(at float64, text string) {
	x, y := Place{0, at}.pixels()
	fmt.Fprintf(&p.text, `<path d="M%.1f %.1fh%d" stroke="#ddd"/>`+"\n", x, y, width)
	p.label(x-8, y+4, "end", text)
}

// Curve joins places, with dots of the given radius if that is not 0, and adds to the legend.
func (p *Plot) Curve(name, style string, dot float64, places []Place) {
	var line, dots strings.Builder
	for _, at := range places {
		x, y := at.pixels()
		fmt.Fprintf(&line, " %.1f,%.1f", x, y)
		if dot > 0 {
			fmt.Fprintf(&dots, `<circle cx="%.1f" cy="%.1f" r="%g"/>`, x, y, dot)
		}
	}
	row := float64(top + 8 + 22*p.curves)
	fmt.Fprintf(&p.text, `<g fill="none" %s><polyline points="%s"/>%s<path d="M%d %.0fh30"/></g>`+"\n", style,
		strings.TrimSpace(line.String()), &dots, left+width+20, row)
	p.label(left+width+56, row+4, "start", name)
	p.curves++
}

// Heading starts a part of the legend.
func (p *Plot) Heading(text string) {
	p.label(left+width+20, float64(top+16+22*p.curves), "start", text)
	p.curves++
}

// Solid returns the style of a curve in one of the colours.
func Solid(colour int) string {
	return fmt.Sprintf(`stroke="%s" stroke-width="2"`, colours[colour%len(colours)])
}

// Rows returns how many rows the legend has so far.
func (p *Plot) Rows() int { return p.curves }

// SVG returns the chart.
func (p *Plot) SVG() string { return p.text.String() + "</svg>\n" }
