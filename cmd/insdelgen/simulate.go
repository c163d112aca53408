package main

import (
	"context"
	"fmt"
	"os"
	"text/tabwriter"

	"github.com/insdelgen/insdelgen/model/channel"
)

type simulateCmd struct {
	locked
	noiseFlags
	Frames int  `default:"10000" placeholder:"N" help:"Frames to send (default: 10000)."`
	JSON   bool `name:"json" help:"Print JSON."`
}

func (simulateCmd) Help() string {
	return `Example:

  insdelgen simulate codec --channel del=1e-2,ins=1e-3 --frames 100000`
}

// A simulation is what simulate prints.
type simulation struct {
	Frames    int      `json:"frames"`
	Recovered share    `json:"recovered"`
	Refused   share    `json:"refused"`
	Wrong     share    `json:"wrong"`
	Beyond    share    `json:"beyond_max_edits"`
	Caught    int      `json:"refused_by_checksum"`
	Predicted *float64 `json:"predicted_beyond_max_edits,omitempty"`
}

// A share is a count of frames, with the 95% confidence interval of its probability.
type share struct {
	Count int     `json:"count"`
	Share float64 `json:"share"`
	Low   float64 `json:"low"`
	High  float64 `json:"high"`
}

func (c *simulateCmd) Run(ctx context.Context, screen *screen) error {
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
	tally, err := channel.Simulate(ctx, code, noise, c.Frames, c.Seed)
	if err != nil {
		return err
	}
	of := func(n int) share {
		low, high := tally.Interval(n)
		return share{n, float64(n) / float64(c.Frames), low, high}
	}
	s := simulation{c.Frames, of(tally.Recovered), of(tally.Refused), of(tally.Wrong), of(tally.Beyond), tally.Caught, nil}
	if spare := code.Request.MaxEdits - noise.Edits; noise.Burst == 0 {
		if s.Predicted = new(1.0); spare >= 0 {
			*s.Predicted = noise.Rates.Tails(code.Len(), spare)[spare].Float64()
		}
	}
	if screen.clear(); c.JSON {
		return printJSON(s)
	}

	t := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	row := func(name string, s share) {
		fmt.Fprintf(t, "%s\t%d\t%.4g\t%.4g to %.4g\n", name, s.Count, s.Share, s.Low, s.High)
	}
	beyond := "more than " + count(code.Request.MaxEdits, "edit")
	fmt.Fprintf(t, "%s\n\n\tframes\tshare\t95%% interval\n", describe(code))
	row("recovered", s.Recovered)
	row("refused", s.Refused)
	row("wrong", s.Wrong)
	row(beyond, s.Beyond)
	if s.Predicted != nil {
		fmt.Fprintf(t, "\nThe predicted share with %s is %.4g.\n", beyond, *s.Predicted)
	}
	if s.Caught > 0 {
		fmt.Fprintf(t, "Of the refused frames, the checksum stopped %d.\n", s.Caught)
	}
	return t.Flush()
}
