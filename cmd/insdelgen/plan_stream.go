package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"text/tabwriter"

	"github.com/insdelgen/insdelgen/gen"
	"github.com/insdelgen/insdelgen/internal/base/plural"
	"github.com/insdelgen/insdelgen/internal/cli"
	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/internal/link/linkplan"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/plan"
)

// A linkReport is what plan --stream prints.
type linkReport struct {
	Channel          string  `json:"channel"`
	Failure          float64 `json:"failure"`
	Span             int     `json:"span_bytes"`
	Family           string  `json:"family"`
	Alphabet         int     `json:"alphabet"`
	MessageLen       int     `json:"message_len"`
	CodewordLen      int     `json:"codeword_len"`
	MaxEdits         int     `json:"max_edits"`
	MaxSubstitutions int     `json:"max_substitutions"`
	Salvage          bool    `json:"salvage"`
	streamCost
	FrameLossBasis string `json:"frame_loss_basis"` // proved or measured
	FramesSent     int    `json:"frames_simulated,omitempty"`
	FramesLost     *int   `json:"frames_lost,omitempty"`
	ReaderBytes    int64  `json:"reader_memory_bytes"`
	DelayBytes     int    `json:"delay_bytes"`
	LossDelayBytes int    `json:"delay_after_loss_bytes"`

	Alternative *streamCost `json:"cobs,omitempty"`
	Cheaper     string      `json:"cheaper,omitempty"` // insdelgen or cobs
	GoGenerate  string      `json:"go_generate"`
}

// A streamCost is what our stream and the alternative both have.
type streamCost struct {
	Cost         float64 `json:"wire_bytes_per_byte"`
	Payload      int     `json:"payload_bytes"`
	WireBytes    int     `json:"frame_wire_bytes"`
	Group        int     `json:"group"`
	Spare        int     `json:"spare"`
	FrameLoss    float64 `json:"frame_loss"`
	GroupFailure float64 `json:"group_failure"`
}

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
	r, err := newLinkReport(d, p)
	if err != nil {
		return err
	}
	if a := alternative; possible {
		r.Alternative, r.Cheaper = &streamCost{
			a.Cost(), a.Payload, a.WireBytes, a.Data, a.Spare, a.FrameLoss, a.Failure,
		}, "insdelgen"
		if a.Cost() < p.Cost() {
			r.Cheaper = "cobs"
		}
	}
	screen.Clear()
	if c.JSON {
		return printJSON(r)
	}
	return r.print(os.Stdout, p.Code)
}

func (c *planCmd) demand() (d linkplan.Demand, err error) {
	switch {
	case c.Channel == nil || c.Failure == nil:
		return d, errors.New("--stream plans for a link; give --channel del=1e-3,sub=1e-3 and --failure 1e-4")
	case c.Failure.IsZero():
		return d, errors.New("--failure 0: no stream survives every number of errors; try --failure 1e-9")
	case c.SVG:
		return d, errors.New("--svg draws the families' rates; leave out --stream")
	}
	d = linkplan.Demand{
		Channel: *c.Channel, Failure: c.Failure.Float64(), Span: linkplan.DefaultSpan, ProvedOnly: c.Proved,
		KeepSize: c.sized(), KeepEdits: c.Edits != nil, KeepSubstitutions: c.Substitutions != nil,
	}
	if c.Span != "" {
		d.Span, err = c.Span.bytes("--span")
		if err != nil {
			return d, err
		}
	}
	d.Base, err = c.request()
	if err == nil {
		err = plan.Check(d.Base)
	}
	if err == nil {
		err = d.Base.Framing.Check(d.Base.Params)
	}
	return d, err
}

func newLinkReport(d linkplan.Demand, p linkplan.Plan) (*linkReport, error) {
	req, salvage := p.Code.Request, p.Trial != nil
	r := &linkReport{
		Channel: d.Channel.String(), Failure: d.Failure, Span: d.Span, Family: p.Code.Family.Name, Alphabet: req.Alphabet,
		MessageLen: req.MessageLen, CodewordLen: p.Code.Len(), MaxEdits: req.MaxEdits,
		MaxSubstitutions: req.MaxSubstitutions, Salvage: salvage,
		streamCost:     streamCost{p.Cost(), p.Payload, p.WireBytes, p.Data, p.Spare, p.FrameLoss, p.Failure},
		FrameLossBasis: "proved", DelayBytes: p.WireBytes, LossDelayBytes: p.WireBytes,
		GoGenerate: goGenerate(req, true, salvage),
	}
	if p.Spare > 0 {
		r.LossDelayBytes *= p.Data + p.Spare
	}
	if salvage {
		r.FrameLossBasis, r.FramesSent, r.FramesLost = "measured", p.Trial.Frames, &p.Trial.Lost
	}

	pkg, err := gen.Render(p.Code, gen.Options{Package: "codec", Stream: true, Salvage: salvage, NoAsm: true})
	if err != nil {
		return nil, err
	}
	s, err := link.New(p.Code)
	if err != nil {
		return nil, err
	}
	r.ReaderBytes = int64(s.ReaderBytes()) + pkg.Footprint.Workspace + pkg.Footprint.Salvager
	return r, nil
}

func (r *linkReport) print(w io.Writer, code *model.Code) error {
	t := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(t, "On %s, with a group of up to %d bytes lost at most %.3g of the time:\n\n", r.Channel, r.Span, r.Failure)
	row := func(name string, cell func(streamCost) string) {
		fmt.Fprintf(t, "%s\t%s", name, cell(r.streamCost))
		if r.Alternative != nil {
			fmt.Fprintf(t, "\t%s", cell(*r.Alternative))
		}
		fmt.Fprintln(t)
	}
	if r.Alternative != nil {
		fmt.Fprintln(t, "\tinsdelgen\tCOBS and erasure code")
	}
	row("wire bytes for each byte", func(s streamCost) string { return fmt.Sprintf("%.3f", s.Cost) })
	row("frame: payload, on the wire", func(s streamCost) string { return fmt.Sprintf("%d, %d", s.Payload, s.WireBytes) })
	row("group: data, spare frames", func(s streamCost) string { return fmt.Sprintf("%d, %d", s.Group, s.Spare) })
	row("share of frames lost", func(s streamCost) string { return fmt.Sprintf("%.2g", s.FrameLoss) })
	row("share of groups lost", func(s streamCost) string { return fmt.Sprintf("%.2g", s.GroupFailure) })

	fmt.Fprintf(t, "\nIt takes a %s.\n", describe(code))
	if r.Salvage {
		fmt.Fprintf(t, "The loss is measured, not proved: with salvage, %d of %d simulated frames were lost,\n", *r.FramesLost, r.FramesSent)
		fmt.Fprintln(t, "and the plan takes the upper end of the 95% interval. --proved plans without salvage.")
	} else {
		fmt.Fprintln(t, "The loss is computed from what is proved, and does not count on salvage.")
	}
	fmt.Fprintf(t, "The reader needs about %d bytes of memory. A byte is delayed by up to %d wire bytes", r.ReaderBytes, r.DelayBytes)
	if r.Spare > 0 {
		fmt.Fprintf(t, ",\nor by up to %d after a lost frame", r.LossDelayBytes)
	}
	fmt.Fprintln(t, ".")
	switch {
	case r.Cheaper == "cobs":
		fmt.Fprintf(t, "COBS under an erasure code is cheaper on this link, by %.1f%%.\n", 100*(1-r.Alternative.Cost/r.Cost))
	case r.Alternative == nil && r.Alphabet == 256:
		fmt.Fprintln(t, "No COBS frames under an erasure code can meet this.")
	}
	fmt.Fprintf(t, "\n%s\n", r.GoGenerate)
	return t.Flush()
}
