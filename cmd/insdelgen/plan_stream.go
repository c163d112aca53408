package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/insdelgen/insdelgen/internal/base/plural"
	"github.com/insdelgen/insdelgen/internal/cli"
	"github.com/insdelgen/insdelgen/internal/link/linkplan"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/marker"
	"github.com/insdelgen/insdelgen/model/plan"
	"github.com/insdelgen/insdelgen/model/vt"
)

// smallFrame is the most wire bytes in a frame of the second plan. Large frames take memory and add delay.
const smallFrame = 256

func (c *planCmd) planLink(ctx context.Context, screen *cli.Screen) error {
	d, err := c.demand()
	if err != nil {
		return err
	}
	alternative, possible := d.Alternative()
	p, err := linkplan.Choose(ctx, d)
	if err != nil && possible {
		err = fmt.Errorf("%w\nCOBS frames of %s under an erasure code would do, at %.3f wire bytes for each byte", err,
			plural.Count(alternative.Payload, "byte"), alternative.Cost())
	}
	if err != nil {
		return err
	}
	r := newLinkReport(d, p)
	if a := alternative; possible {
		r.Alternative = &streamCost{a.Cost(), a.Payload, a.WireBytes, a.Data, a.Spare, a.FrameLoss, a.Failure}
		r.Cheaper = "insdelgen"
		if a.Cost() < p.Cost() {
			r.Cheaper = "cobs"
		}
	}
	if p.WireBytes > smallFrame && !d.KeepSize {
		d.MaxFrame = smallFrame
		if small, err := linkplan.Choose(ctx, d); err == nil {
			r.SmallFrames = newLinkReport(d, small)
		}
	}
	screen.Clear()
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case c.JSON:
		return printJSON(r)
	}
	return r.print(os.Stdout)
}

func (c *planCmd) demand() (d linkplan.Demand, err error) {
	switch {
	case c.Channel == nil || c.Failure == nil:
		return d, errors.New("--stream and --packets plan for a link; give --channel del=1e-3,sub=1e-3 and --failure 1e-4")
	case c.Failure.IsZero():
		return d, errors.New("--failure 0: no stream survives every number of errors; try --failure 1e-9")
	case c.SVG:
		return d, errors.New("--svg draws the families' rates; leave out --stream")
	case c.Packets && !c.sized():
		return d, usageError{errors.New("missing flags: --payload=N, the most bytes in a packet")}
	case c.Packets && (c.Stream || c.Span != ""):
		return d, errors.New("--stream and --span are not for --packets, which stand alone; leave them out")
	}
	d = linkplan.Demand{
		Channel: *c.Channel, Failure: c.Failure.Float64(), ProvedOnly: c.Proved, ForC: c.Target == "c",
		KeepSize: c.sized(), KeepEdits: c.Edits != nil, KeepSubstitutions: c.Substitutions != nil, KeepSpare: c.Spare != nil,
	}
	d.Span, d.Flushes, err = c.span()
	if err == nil && c.RAM != "" {
		d.RAM, err = c.RAM.bytes("--ram")
	}
	if err == nil {
		d.Base, err = c.request()
	}
	if err == nil {
		err = checkDemand(d, c.Group)
	}
	return d, err
}

// checkDemand checks the request with a group that works in place of any part that is left to the plan.
func checkDemand(d linkplan.Demand, group *int) error {
	req := d.Base
	f := &req.Framing
	switch {
	case given(group, 1) < 1 || f.Spare < 0 || f.Group > model.MaxGroupFrames-f.Spare || f.Spare >= model.MaxGroupFrames:
		return fmt.Errorf("--group and --spare: a group has at least 1 data frame, and at most %d frames in all", model.MaxGroupFrames)
	case d.ForC && (req.Alphabet > 256 || !plan.MayTake(req, marker.Family) && req.Family != vt.Family.Name):
		return errors.New("--target c: only the families marker and vt have C, for alphabets up to 256")
	case !f.Packets:
		f.Group, f.Spare = 0, 0
	}
	return cmp.Or(plan.Check(req), f.Check(req.Params))
}

// bitsOnAUART are those of a byte, with its start and stop bits.
const bitsOnAUART = 10

// span returns the span in bytes, and whether it was given as a time.
func (c *planCmd) span() (bytes int, timed bool, err error) {
	delay, notTime := time.ParseDuration(strings.ReplaceAll(string(c.Span), " ", ""))
	// A size may end in m too, for MiB.
	timed = notTime == nil && strings.HasSuffix(string(c.Span), "s")
	switch {
	case c.Baud < 0:
		return 0, false, fmt.Errorf("--baud %d: must be positive; try --baud 115200", c.Baud)
	case timed && c.Baud == 0:
		return 0, false, fmt.Errorf("--span %s is a time, which needs the link's speed; add --baud 115200", c.Span)
	case timed:
		bytes = int(min(delay.Seconds()*float64(c.Baud)/bitsOnAUART, 1<<27))
		if bytes < 1 {
			err = fmt.Errorf("--span %s: at %d baud no byte is sent in that time", c.Span, c.Baud)
		}
		return bytes, true, err
	case c.Span == "":
		return linkplan.DefaultSpan, false, nil
	}
	bytes, err = c.Span.bytes("--span")
	return bytes, false, err
}
