package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/insdelgen/insdelgen/internal/base/plural"
	"github.com/insdelgen/insdelgen/internal/cli/plot"
	"github.com/insdelgen/insdelgen/internal/link/simulate"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/channel"
)

const (
	ratesInDecade = 6
	enoughLost    = 300 // frames, to place a point to about a tenth
)

// drawLosses returns an SVG chart of the frames lost as the errors of --channel grow together,
// from where few frames have one to where salvage loses most.
func (c *simulateCmd) drawLosses(ctx context.Context, code *model.Code) (string, error) {
	mix := channel.Spec{Rates: channel.Rates{Del: channel.ProbabilityOf(0.5), Sub: channel.ProbabilityOf(0.5)}}
	if c.Channel != nil {
		mix = *c.Channel
	}
	kinds := []struct {
		name string
		rate *channel.Probability
		part float64
	}{
		{name: "dropped", rate: &mix.Del}, {name: "inserted", rate: &mix.Ins},
		{name: "changed", rate: &mix.Sub}, {name: "holes", rate: &mix.Hole.Rate},
	}
	var total float64
	for _, k := range kinds {
		total += k.rate.Float64()
	}
	if total == 0 || c.Edits != nil || c.Substitutions != nil || c.Burst != nil {
		return "", errors.New("--svg varies the rates of --channel, and takes no other noise; try --channel del=1e-3,sub=1e-3")
	}
	var parts []string
	for i, k := range kinds {
		kinds[i].part = k.rate.Float64() / total
		if kinds[i].part > 0 {
			parts = append(parts, fmt.Sprintf("%.3g%% %s", 100*kinds[i].part, k.name))
		}
	}

	var tallies []simulate.Tally
	first := math.Floor(math.Log10(float64(code.Request.MaxEdits) / float64(10*code.Len())))
	exponent := func(point int) float64 { return first + float64(point)/ratesInDecade }
	for point := 0; exponent(point) < 0; point++ {
		rate := math.Pow(10, exponent(point))
		for _, k := range kinds {
			*k.rate = channel.ProbabilityOf(k.part * rate)
		}
		t, err := simulate.Run(ctx, code, mix.Noise(), simulate.Options{
			Frames: c.Frames, Seed: c.Seed, StopAfter: enoughLost, Stage: fmt.Sprintf("simulating %.2g errors a symbol", rate),
		})
		if err != nil {
			return "", err
		}
		tallies = append(tallies, t)
		if 10*t.Salvaged.Lost() >= 9*t.Frames {
			break
		}
	}

	wide, tall := math.Max(math.Ceil(exponent(len(tallies)-1))-first, 1), math.Max(math.Ceil(math.Log10(float64(c.Frames))), 1)
	p := plot.New("Frames lost by a "+describe(code), "errors for each symbol ("+strings.Join(parts, ", ")+")", "frames lost")
	for decade := range int(wide) + 1 {
		p.XTick(float64(decade)/wide, percent(first+float64(decade)))
	}
	for decade := range int(tall) + 1 {
		p.YTick(1-float64(decade)/tall, percent(-float64(decade)))
	}
	curve := func(name string, colour int, fates func(simulate.Tally) simulate.Fates) {
		var places []plot.Place
		for point, t := range tallies {
			if lost := fates(t).Lost(); lost > 0 {
				places = append(places, plot.Place{
					X: (exponent(point) - first) / wide, Y: 1 + math.Log10(float64(lost)/float64(t.Frames))/tall,
				})
			}
		}
		p.Curve(name, plot.Solid(colour), 2.5, places)
	}
	curve("Decode alone", 3, func(t simulate.Tally) simulate.Fates { return t.Decode })
	curve("with a checksum and salvage", 2, func(t simulate.Tally) simulate.Fates { return t.Salvaged })
	p.Heading(fmt.Sprintf("Up to %s a point;", plural.Count(c.Frames, "frame")))
	p.Heading("none is drawn where none was lost.")
	return p.SVG(), nil
}

// percent returns a power of ten as a percentage.
func percent(exponent float64) string {
	return fmt.Sprintf("%.*f%%", max(int(-exponent)-2, 0), math.Pow(10, exponent+2))
}
