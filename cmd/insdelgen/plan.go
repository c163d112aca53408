package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"text/tabwriter"

	"github.com/insdelgen/insdelgen/gen"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/channel"
	"github.com/insdelgen/insdelgen/model/plan"
)

type planCmd struct {
	requestFlags
	Channel *channel.Rates       `placeholder:"RATES" help:"Errors per symbol, as in del=1e-4,ins=1e-5,sub=1e-5."`
	Failure *channel.Probability `placeholder:"P" help:"Choose the fewest edits with which a codeword fails on --channel with at most this probability."`
	JSON    bool                 `name:"json" xor:"form" help:"Print JSON."`
	SVG     bool                 `name:"svg" xor:"form" help:"Print a chart of rate against edits, up to K."`
}

func (planCmd) Help() string {
	return `Examples:

  insdelgen plan --message 64 --edits 4
  insdelgen plan --message 256 --edits 8 --svg >rates.svg
  insdelgen plan --message 64 --channel del=1e-4,ins=1e-5,sub=1e-5 --failure 1e-9`
}

// A report is what plan prints.
type report struct {
	Alphabet   int         `json:"alphabet"`
	MessageLen int         `json:"message_len"`
	MaxEdits   int         `json:"max_edits"`
	Families   []familyRow `json:"families"`
	Bounds     []boundRow  `json:"bounds"`
	Best       string      `json:"best,omitempty"`
	Failure    *float64    `json:"failure,omitempty"` // of the best code on --channel
	GoGenerate string      `json:"go_generate,omitempty"`
}

type familyRow struct {
	Family         string  `json:"family"`
	Kind           string  `json:"kind,omitempty"`
	CodewordLen    int     `json:"codeword_len,omitempty"`
	Rate           float64 `json:"rate,omitempty"`
	TableBytes     *int64  `json:"table_bytes,omitempty"`
	WorkspaceBytes int64   `json:"workspace_bytes,omitempty"`
	Reason         string  `json:"reason,omitempty"`
}

type boundRow struct {
	Name        string  `json:"name"`
	Kind        string  `json:"kind"`
	CodewordLen int64   `json:"codeword_len"`
	Rate        float64 `json:"rate"`
	Meaning     string  `json:"meaning"`
}

func (c *planCmd) Run(ctx context.Context, screen *screen) error {
	req, err := c.choose(ctx)
	if err != nil {
		return err
	}
	if c.SVG {
		chart, err := drawRates(ctx, req)
		if err != nil {
			return err
		}
		screen.clear()
		_, err = io.WriteString(os.Stdout, chart)
		return err
	}
	r, err := newReport(ctx, req, c.Channel)
	if err != nil {
		return err
	}
	if screen.clear(); c.JSON {
		return printJSON(r)
	}
	return r.print(os.Stdout)
}

// choose returns the request, with the edits that were given or that the channel needs.
func (c *planCmd) choose(ctx context.Context) (model.Request, error) {
	req, err := c.request()
	switch {
	case err != nil:
		return req, err
	case c.Edits != nil && c.Failure != nil:
		return req, errors.New("--failure chooses the edits; leave out --edits")
	case c.Edits != nil:
		return req, plan.Check(req)
	case c.Channel == nil || c.Failure == nil:
		return req, errors.New("give --edits 4, or both --channel del=1e-4 and --failure 1e-9")
	case c.Failure.IsZero():
		return req, errors.New("--failure 0: no code survives every number of edits; try --failure 1e-9")
	}
	req.MaxEdits, err = plan.EditsFor(ctx, req, *c.Channel, *c.Failure)
	return req, err
}

func newReport(ctx context.Context, req model.Request, rates *channel.Rates) (*report, error) {
	options, err := plan.Compare(ctx, req)
	if err != nil {
		return nil, err
	}
	r := &report{Alphabet: req.Alphabet, MessageLen: req.MessageLen, MaxEdits: req.MaxEdits}
	var best *model.Code
	for _, o := range options {
		if o.Err != nil {
			r.Families = append(r.Families, familyRow{Family: o.Name, Reason: o.Err.Error()})
			continue
		}
		pkg, err := gen.Render(o.Code, gen.Options{Package: "codec", NoAsm: true})
		if err != nil {
			return nil, err
		}
		r.Families = append(r.Families, familyRow{o.Name, string(o.Code.Family.Kind()), o.Code.Len(), rate(req.MessageLen, int64(o.Code.Len())), &pkg.Footprint.Tables, pkg.Footprint.Workspace, ""})
		if o.Code.Request == req && (best == nil || o.Code.Len() < best.Len()) {
			best = o.Code
		}
	}
	for _, b := range plan.Bounds(req.Params) {
		r.Bounds = append(r.Bounds, boundRow{b.Name, boundKind(b), b.Len, rate(req.MessageLen, b.Len), b.Meaning})
	}
	if best != nil {
		r.Best, r.GoGenerate = best.Family.Name, "//go:generate go tool insdelgen "+req.Flags()+" --out codec"
		if rates != nil {
			r.Failure = new(rates.Tails(best.Len(), req.MaxEdits)[req.MaxEdits].Float64())
		}
	}
	return r, nil
}

func boundKind(b plan.Bound) string {
	if b.Finite {
		return "finite"
	}
	return "asymptotic"
}

// rate returns a ratio of lengths to four significant digits.
func rate(message int, codeword int64) float64 {
	r := float64(message) / float64(codeword)
	scale := math.Pow10(3 - int(math.Floor(math.Log10(r))))
	return math.Round(r*scale) / scale
}

func (r *report) print(w io.Writer) error {
	t := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(t, "%s of alphabet %d, %s\n\n", count(r.MessageLen, "symbol"), r.Alphabet, count(r.MaxEdits, "edit"))
	fmt.Fprintln(t, "family\tkind\tcodeword\trate\ttable bytes\tworkspace bytes")
	for _, f := range r.Families {
		if f.Reason == "" {
			fmt.Fprintf(t, "%s\t%s\t%d\t%.3g\t%d\t%d\n", f.Family, f.Kind, f.CodewordLen, f.Rate, *f.TableBytes, f.WorkspaceBytes)
		}
	}
	for _, f := range r.Families {
		if f.Reason != "" {
			fmt.Fprintf(t, "%s\t%s\n", f.Family, f.Reason)
		}
	}
	fmt.Fprintln(t, "\nfrom the paper\tkind\tcodeword\trate\tmeaning")
	for _, b := range r.Bounds {
		fmt.Fprintf(t, "%s\t%s\t%d\t%.3g\t%s\n", b.Name, b.Kind, b.CodewordLen, b.Rate, b.Meaning)
	}
	if r.Best != "" {
		fmt.Fprintf(t, "\nThe shortest is %s.", r.Best)
		if r.Failure != nil {
			fmt.Fprintf(t, " The channel gives its codeword more than %s with probability %.3g.", count(r.MaxEdits, "edit"), *r.Failure)
		}
		fmt.Fprintf(t, "\n%s\n", r.GoGenerate)
	}
	return t.Flush()
}

func printJSON[T any](v T) error {
	e := json.NewEncoder(os.Stdout)
	e.SetIndent("", "  ")
	return e.Encode(v)
}
