package main

import (
	"fmt"
	"html"
	"strings"
)

// The area of a plot, in pixels.
const plotLeft, plotTop, plotWidth, plotHeight = 64, 40, 432, 300

// plotColours are mostly Okabe and Ito's, and stay apart for colour-blind readers.
var plotColours = []string{"#e69f00", "#009e73", "#0072b2", "#d55e00", "#cc79a7", "#56b4e9", "#999933", "#882255"}

// A plot is an SVG chart with a legend. Places in it run from 0 to 1, rightwards and upwards.
type plot struct {
	strings.Builder
	curves int
}

type place struct{ x, y float64 }

func (p place) pixels() (x, y float64) { return plotLeft + plotWidth*p.x, plotTop + plotHeight*(1-p.y) }

func newPlot(title, xName, yName string) *plot {
	p := new(plot)
	fmt.Fprintf(p, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 780 390" width="780" height="390" font-family="sans-serif" font-size="13" role="img">
<title>%s</title>
<rect width="780" height="390" fill="white"/>
<text transform="translate(16 %d) rotate(-90)" text-anchor="middle">%s</text>
`, html.EscapeString(title), plotTop+plotHeight/2, html.EscapeString(yName))
	p.label(plotLeft, plotTop-16, "start", title)
	p.label(plotLeft+plotWidth/2, plotTop+plotHeight+38, "middle", xName)
	return p
}

func (p *plot) label(x, y float64, anchor, text string) {
	fmt.Fprintf(p, `<text x="%.1f" y="%.1f" text-anchor="%s">%s</text>`+"\n", x, y, anchor, html.EscapeString(text))
}

// xTick names a place on the lower axis.
func (p *plot) xTick(at float64, text string) {
	x, y := place{at, 0}.pixels()
	fmt.Fprintf(p, `<path d="M%.1f %.1fv-%d" stroke="#eee"/>`+"\n", x, y, plotHeight)
	p.label(x, y+18, "middle", text)
}

// yTick names a place on the left axis.
func (p *plot) yTick(at float64, text string) {
	x, y := place{0, at}.pixels()
	fmt.Fprintf(p, `<path d="M%.1f %.1fh%d" stroke="#ddd"/>`+"\n", x, y, plotWidth)
	p.label(x-8, y+4, "end", text)
}

// curve joins places, with dots of the given radius if that is not 0, and adds to the legend.
func (p *plot) curve(name, style string, dot float64, places []place) {
	var line, dots strings.Builder
	for _, at := range places {
		x, y := at.pixels()
		if fmt.Fprintf(&line, " %.1f,%.1f", x, y); dot > 0 {
			fmt.Fprintf(&dots, `<circle cx="%.1f" cy="%.1f" r="%g"/>`, x, y, dot)
		}
	}
	row := float64(plotTop + 8 + 22*p.curves)
	fmt.Fprintf(p, `<g fill="none" %s><polyline points="%s"/>%s<path d="M%d %.0fh30"/></g>`+"\n", style, strings.TrimSpace(line.String()), &dots, plotLeft+plotWidth+20, row)
	p.label(plotLeft+plotWidth+56, row+4, "start", name)
	p.curves++
}

// heading starts a part of the legend.
func (p *plot) heading(text string) {
	p.label(plotLeft+plotWidth+20, float64(plotTop+16+22*p.curves), "start", text)
	p.curves++
}

// solid returns the style of a curve in one of the colours.
func solid(colour int) string {
	return fmt.Sprintf(`stroke="%s" stroke-width="2"`, plotColours[colour%len(plotColours)])
}

func (p *plot) svg() string { return p.String() + "</svg>\n" }
