package main

import (
	"cmp"
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/insdelgen/insdelgen/internal/base/plural"
	"github.com/insdelgen/insdelgen/internal/link/linkplan"
	"github.com/insdelgen/insdelgen/model"
)

// A linkReport is what plan prints for a stream or packets.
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
	Target           string  `json:"target"`
	Layout           string  `json:"layout,omitempty"`
	streamCost
	FrameLossBasis string  `json:"frame_loss_basis"` // proved or measured
	FramesSent     int     `json:"frames_simulated,omitempty"`
	FramesLost     *int    `json:"frames_lost,omitempty"`
	RaisedBy       float64 `json:"rates_raised_by,omitempty"` // the most, in the simulation
	ReaderBytes    int     `json:"reader_memory_bytes"`
	DelayBytes     int     `json:"delay_bytes"`
	LossDelayBytes int     `json:"delay_after_loss_bytes"`

	Alternative *streamCost `json:"cobs,omitempty"`
	Cheaper     string      `json:"cheaper,omitempty"` // insdelgen or cobs
	GoGenerate  string      `json:"go_generate"`

	SmallFrames *linkReport `json:"small_frames,omitempty"` // the best stream whose frames are small

	flags   string
	code    *model.Code
	flushes bool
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

func newLinkReport(d linkplan.Demand, p linkplan.Plan) *linkReport {
	req, salvage := p.Code.Request, p.Trial != nil
	r := &linkReport{
		Channel: d.Channel.String(), Failure: d.Failure, Span: d.Span, Family: p.Code.Family.Name, Alphabet: req.Alphabet,
		MessageLen: req.MessageLen, CodewordLen: p.Code.Len(), MaxEdits: req.MaxEdits, MaxSubstitutions: req.MaxSubstitutions,
		Salvage: salvage, Target: "go", Layout: req.Layout,
		streamCost:     streamCost{p.Cost(), p.Payload, p.WireBytes, p.Data, p.Spare, p.FrameLoss, p.Failure},
		FrameLossBasis: "proved", ReaderBytes: p.ReaderBytes(d.ForC), DelayBytes: p.WireBytes, LossDelayBytes: p.WireBytes,
		flags: generateFlags(req, true, salvage), code: p.Code, flushes: d.Flushes,
	}
	if d.ForC {
		r.Target, r.flags = "c", r.flags+" --c-out firmware"
	}
	r.GoGenerate = goGenerate(r.flags)
	if p.Spare > 0 {
		r.LossDelayBytes *= p.Data + p.Spare
	}
	if salvage {
		r.FrameLossBasis, r.FramesSent, r.FramesLost, r.RaisedBy = "measured", p.Trial.Frames, &p.Trial.Lost, p.Trial.Raised()
	}
	return r
}

// unit names what the link carries.
func (r *linkReport) unit() string {
	return cmp.Or(map[int]string{256: "wire byte", 2: "bit", 4: "base"}[r.Alphabet], "symbol")
}

// units returns bytes of the binary form in the link's unit.
func (r *linkReport) units(wireBytes int) string {
	return plural.Count(wireBytes*r.frameUnits()/r.WireBytes, r.unit())
}

func (r *linkReport) frameUnits() int { return r.code.SyncLen() + r.CodewordLen }

// price returns the cost as a user of this alphabet speaks of it.
func (r *linkReport) price() (name string, value float64) {
	if r.Alphabet == 256 {
		return "wire bytes for each byte", r.Cost
	}
	name = map[int]string{2: "bits of data for each bit", 4: "bits a base"}[r.Alphabet]
	return cmp.Or(name, "bits a symbol"), 8 * float64(r.WireBytes) / float64(r.frameUnits()) / r.Cost
}

func (r *linkReport) print(w io.Writer) error {
	t := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	name, price := r.price()
	packets := r.code.Request.Framing.Packets
	if packets {
		fmt.Fprintf(t, "A packet of up to %s takes %s, and is lost with chance %.2g (%s):\n",
			plural.Count(r.Payload, "byte"), r.units(r.WireBytes), r.FrameLoss, r.FrameLossBasis)
	} else {
		fmt.Fprintf(t, "The best stream has %.3f %s, and loses a group with chance %.2g (%s):\n",
			price, name, r.GroupFailure, r.FrameLossBasis)
	}
	fmt.Fprintf(t, "\n  insdelgen %s --out codec\n\n", r.flags)
	if !packets {
		r.printTable(t)
	}
	r.printNotes(t)
	if s := r.SmallFrames; s != nil {
		_, price := s.price()
		fmt.Fprintf(t, "\nWith frames of at most %d bytes, the best has %.3f %s (%s).\nIts reader needs about %d bytes of memory:\n",
			smallFrame, price, name, s.FrameLossBasis, s.ReaderBytes)
		fmt.Fprintf(t, "\n  insdelgen %s --out codec\n", s.flags)
	}
	fmt.Fprintf(t, "\n%s\n", r.GoGenerate)
	return t.Flush()
}

func (r *linkReport) printTable(w io.Writer) {
	fmt.Fprintf(w, "On %s, with a group of up to %s lost at most %.3g of the time:\n\n", r.Channel, r.units(r.Span), r.Failure)
	row := func(name, ours string, cell func(streamCost) string) {
		fmt.Fprintf(w, "%s\t%s", name, cmp.Or(ours, cell(r.streamCost)))
		if r.Alternative != nil {
			fmt.Fprintf(w, "\t%s", cell(*r.Alternative))
		}
		fmt.Fprintln(w)
	}
	if r.Alternative != nil {
		fmt.Fprintln(w, "\tinsdelgen\tCOBS and erasure code")
	}
	name, price := r.price()
	row(name, fmt.Sprintf("%.3f", price), func(s streamCost) string { return fmt.Sprintf("%.3f", s.Cost) })
	frame := ""
	if r.Alphabet != 256 {
		frame = plural.Count(r.Payload, "byte") + ", " + r.units(r.WireBytes)
	}
	row("frame: payload, on the wire", frame, func(s streamCost) string { return fmt.Sprintf("%d, %d", s.Payload, s.WireBytes) })
	row("group: data, spare frames", "", func(s streamCost) string { return fmt.Sprintf("%d, %d", s.Group, s.Spare) })
	row("share of frames lost", "", func(s streamCost) string { return fmt.Sprintf("%.2g", s.FrameLoss) })
	row("share of groups lost", "", func(s streamCost) string { return fmt.Sprintf("%.2g", s.GroupFailure) })
	fmt.Fprintln(w)
}

func (r *linkReport) printNotes(w io.Writer) {
	fmt.Fprintf(w, "It takes a %s.\n", describe(r.code))
	if r.Salvage {
		fmt.Fprintf(w, "The loss is measured, not proved. With salvage, %d of %d simulated frames were lost", *r.FramesLost, r.FramesSent)
		if r.RaisedBy > 1 {
			fmt.Fprintf(w, ",\nat up to %.3g times the channel's rates. Each loss is weighted back to those rates", r.RaisedBy)
		}
		fmt.Fprintln(w, ",\nand the plan takes the upper end of the 95% interval. --proved plans without salvage.")
		fmt.Fprintln(w, "C has no salvage: if it receives, plan with --target c.")
	} else {
		fmt.Fprintln(w, "The loss is computed from what is proved, and does not count on salvage.")
	}
	fmt.Fprintf(w, "The %s reader needs about %d bytes of memory.",
		map[string]string{"go": "Go", "c": "C"}[r.Target], r.ReaderBytes)
	if !r.code.Request.Framing.Packets {
		fmt.Fprintf(w, " A byte is delayed by up to %s", r.units(r.DelayBytes))
		if r.Spare > 0 {
			fmt.Fprintf(w, ",\nor by up to %s after a lost frame", r.units(r.LossDelayBytes))
		}
		fmt.Fprint(w, ".")
	}
	fmt.Fprintln(w)
	if r.flushes {
		fmt.Fprintln(w, "To keep that delay the sender must flush once in each span. The cost counts half a frame for each flush.")
	}
	switch {
	case r.Cheaper == "cobs":
		fmt.Fprintf(w, "COBS under an erasure code is cheaper on this link, by %.1f%%.\n", 100*(1-r.Alternative.Cost/r.Cost))
	case r.Alternative == nil && r.Alphabet == 256 && !r.code.Request.Framing.Packets:
		fmt.Fprintln(w, "No COBS frames under an erasure code can meet this.")
	}
}
