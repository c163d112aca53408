package main

import (
	"context"
	"fmt"
	"os"
	"text/tabwriter"

	"github.com/insdelgen/insdelgen/internal/cli"
	"github.com/insdelgen/insdelgen/internal/link/simulate"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/channel"
)

type simulateCmd struct {
	locked
	noiseFlags
	Frames int  `default:"10000" placeholder:"N" help:"Frames to send (default: 10000)."`
	JSON   bool `name:"json" xor:"form" help:"Print JSON."`
	SVG    bool `name:"svg" xor:"form" help:"Print a chart of frames lost against the rate of errors, in the proportions of --channel."`
}

func (simulateCmd) Help() string {
	return `Examples:

  insdelgen simulate codec --channel del=1e-2,ins=1e-3 --frames 100000
  insdelgen simulate codec --edits 4 --substitutions 2
  insdelgen simulate codec --channel del=1e-3,sub=1e-3 --svg >loss.svg`
}

// A simulation is what simulate prints.
type simulation struct {
	Frames    int      `json:"frames"`
	fates              // without salvage, under a checksum if the code has room for one
	Beyond    share    `json:"beyond_max_edits"`
	Caught    int      `json:"refused_by_checksum"`
	Predicted *float64 `json:"predicted_beyond_max_edits,omitempty"`

	Decode   fates `json:"decode"`
	Checked  fates `json:"checksum"`
	Salvaged fates `json:"salvage"`
	Ideal    bool  `json:"ideal_checksum"`
}

type fates struct {
	Recovered share `json:"recovered"`
	Refused   share `json:"refused"`
	Wrong     share `json:"wrong"`
}

// A share is a count of frames, with the 95% confidence interval of its probability.
type share struct {
	Count int     `json:"count"`
	Share float64 `json:"share"`
	Low   float64 `json:"low"`
	High  float64 `json:"high"`
}

func (c *simulateCmd) Run(ctx context.Context, screen *cli.Screen) error {
	if c.Frames < 1 || c.Frames > 1e9 {
		return fmt.Errorf("--frames %d: must be 1 to 1000000000; try --frames 10000", c.Frames)
	}
	code, err := c.open(ctx)
	if err != nil {
		return err
	}
	noise, err := c.noise(code)
	if err != nil {
		return err
	}
	if c.SVG {
		svg, err := c.drawLosses(ctx, code)
		screen.Clear()
		if err == nil {
			_, err = os.Stdout.WriteString(svg)
		}
		return err
	}
	tally, err := simulate.Run(ctx, code, noise, simulate.Options{Frames: c.Frames, Seed: c.Seed})
	if err != nil {
		return err
	}
	s := newSimulation(tally)
	s.Predicted = predict(code, noise)
	screen.Clear()
	if c.JSON {
		return printJSON(s)
	}
	return s.print(code)
}

func newSimulation(t simulate.Tally) simulation {
	of := func(n int) share {
		low, high := simulate.Interval(n, t.Frames)
		return share{n, float64(n) / float64(t.Frames), low, high}
	}
	all := func(f simulate.Fates) fates { return fates{of(f.Recovered), of(f.Refused), of(f.Wrong)} }
	return simulation{
		Frames: t.Frames, fates: all(t.Delivered()), Beyond: of(t.Beyond), Caught: t.Decode.Wrong - t.Delivered().Wrong,
		Decode: all(t.Decode), Checked: all(t.Checked), Salvaged: all(t.Salvaged), Ideal: t.Ideal,
	}
}

// predict returns the probability that a frame gets more than the proved budget, or nil if
// there are bursts.
func predict(code *model.Code, n channel.Noise) *float64 {
	if n.Burst > 0 {
		return nil
	}
	changes := code.Request.MaxSubstitutions - n.Substitutions
	edits := code.Request.MaxEdits - n.Edits + 2*min(changes, 0)
	if edits < 0 {
		return new(1.0)
	}
	return new(channel.Spec{Rates: n.Rates, Hole: n.Hole, Loss: n.Loss, Junk: n.Junk}.Beyond(code.Len(),
		edits, max(changes, 0)).Float64())
}

func (s simulation) print(code *model.Code) error {
	t := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	row := func(name string, s share) {
		fmt.Fprintf(t, "%s\t%d\t%.4g\t%.4g to %.4g\n", name, s.Count, s.Share, s.Low, s.High)
	}
	part := func(title string, f fates) {
		fmt.Fprintf(t, "%s\tframes\tshare\t95%% interval\n", title)
		row("recovered", f.Recovered)
		row("refused", f.Refused)
		row("wrong", f.Wrong)
	}
	fmt.Fprintf(t, "%s\n\n", describe(code))
	part("Decode alone", s.Decode)
	beyond := "more than " + budget(code.Request.Params)
	row(beyond, s.Beyond)
	fmt.Fprintln(t)
	part("With a checksum", s.Checked)
	fmt.Fprintln(t)
	part("And with salvage", s.Salvaged)
	if s.Predicted != nil {
		fmt.Fprintf(t, "\nThe predicted share with %s is %.4g.\n", beyond, *s.Predicted)
	}
	if s.Ideal {
		fmt.Fprintln(t, "The code cannot carry a stream, so the checksum here is an ideal one that takes no room.")
	}
	return t.Flush()
}
