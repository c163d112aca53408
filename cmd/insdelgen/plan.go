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
	"github.com/insdelgen/insdelgen/internal/base/plural"
	"github.com/insdelgen/insdelgen/internal/cli"
	"github.com/insdelgen/insdelgen/internal/link/least"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/channel"
	"github.com/insdelgen/insdelgen/model/plan"
	"github.com/insdelgen/insdelgen/model/vt"
)

type planCmd struct {
	requestFlags
	Channel *channel.Spec        `placeholder:"RATES" help:"Errors for each symbol, as in del=1e-4,ins=1e-5,sub=0.1%,hole=1e-4:1-64,loss=1e-3."`
	Failure *channel.Probability `placeholder:"P" help:"Choose the edits and substitutions with which a codeword fails on --channel with at most this probability; with --stream, a group."`
	Stream  bool                 `group:"Streams" help:"Choose a whole stream for --channel: the family, the sizes, the budgets, salvage and spare frames."`
	Span    size                 `group:"Streams" placeholder:"BYTES" help:"With --stream, the most wire bytes in a group, and so in a delay (default: 32KiB)."`
	Proved  bool                 `group:"Streams" help:"With --stream, count only on what is proved, and not on salvage."`
	JSON    bool                 `name:"json" xor:"form" help:"Print JSON."`
	SVG     bool                 `name:"svg" xor:"form" help:"Print a chart of rate against edits, up to K."`
}

func (planCmd) Help() string {
	return `Examples:

  insdelgen plan --message 64 --edits 4
  insdelgen plan --message 256 --edits 8 --svg >rates.svg
  insdelgen plan --message 64 --channel del=1e-4,ins=1e-5,sub=1e-5 --failure 1e-9
  insdelgen plan --stream --channel del=1e-3,sub=1e-3 --failure 1e-4`
}

// A report is what plan prints.
type report struct {
	Alphabet         int         `json:"alphabet"`
	MessageLen       int         `json:"message_len"`
	MaxEdits         int         `json:"max_edits"`
	MaxSubstitutions int         `json:"max_substitutions"`
	LeastLen         int         `json:"least_codeword_len"` // of any code at all
	Families         []familyRow `json:"families"`
	Bounds           []boundRow  `json:"bounds"`
	Best             string      `json:"best,omitempty"`
	Failure          *float64    `json:"failure,omitempty"` // of the best code on --channel
	GoGenerate       string      `json:"go_generate,omitempty"`
}

type familyRow struct {
	Family         string  `json:"family"`
	Kind           string  `json:"kind,omitempty"`
	MessageLen     int     `json:"message_len,omitempty"`
	CodewordLen    int     `json:"codeword_len,omitempty"`
	AboveLeast     *int    `json:"above_least,omitempty"`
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

func (c *planCmd) Run(ctx context.Context, screen *cli.Screen) error {
	if note := c.reading(); note != "" {
		screen.Say("note: " + note)
	}
	if c.Stream {
		return c.planLink(ctx, screen)
	}
	req, err := c.choose(ctx)
	if err != nil {
		return err
	}
	if c.SVG {
		chart, err := drawRates(ctx, req)
		if err != nil {
			return err
		}
		screen.Clear()
		_, err = io.WriteString(os.Stdout, chart)
		return err
	}
	r, err := c.newReport(ctx, req)
	if err != nil {
		return err
	}
	screen.Clear()
	if c.JSON {
		return printJSON(r)
	}
	return r.print(os.Stdout)
}

// choose returns the request, with the budgets that were given or that the channel needs.
func (c *planCmd) choose(ctx context.Context) (model.Request, error) {
	req, err := c.request()
	switch {
	case err != nil:
		return req, err
	case !c.sized():
		return req, usageError{errors.New("missing flags: --message=N; with --stream, plan chooses it")}
	case c.Span != "" || c.Proved:
		return req, errors.New("--span and --proved are for --stream")
	case c.Edits != nil && c.Failure != nil:
		return req, errors.New("--failure chooses the edits; leave out --edits")
	case c.Edits != nil:
		return req, plan.Check(req)
	case c.Channel == nil || c.Failure == nil:
		return req, errors.New("give --edits 4, or both --channel del=1e-4 and --failure 1e-9")
	case c.Failure.IsZero():
		return req, errors.New("--failure 0: no code survives every number of edits; try --failure 1e-9")
	}
	return plan.BudgetFor(ctx, req, c.Substitutions == nil, *c.Channel, *c.Failure)
}

func (c *planCmd) newReport(ctx context.Context, req model.Request) (*report, error) {
	options, err := plan.Compare(ctx, req)
	if err != nil {
		return nil, err
	}
	r := &report{Alphabet: req.Alphabet, MaxEdits: req.MaxEdits, MaxSubstitutions: req.MaxSubstitutions}
	for _, o := range options {
		row, err := newFamilyRow(o)
		if err != nil {
			return nil, err
		}
		r.Families = append(r.Families, row)
	}
	if best := densest(options); best != nil {
		req = best.Request
		r.Best, r.GoGenerate = best.Family.Name, goGenerate(req, c.streams(), false)
		if c.Channel != nil {
			r.Failure = new(c.Channel.Beyond(best.Len(), req.MaxEdits, req.MaxSubstitutions).Float64())
		}
	}
	r.MessageLen, r.LeastLen = req.MessageLen, least.Len(req.Params)
	for _, b := range plan.Bounds(req.Params) {
		r.Bounds = append(r.Bounds, boundRow{b.Name, boundKind(b), b.Len, rate(req.MessageLen, b.Len), b.Meaning})
	}
	return r, nil
}

// densest returns the code that generate would take, or nil.
func densest(options []plan.Option) (best *model.Code) {
	for _, o := range options {
		if o.Err == nil && o.Allowed && (best == nil || plan.Denser(o.Code, best)) {
			best = o.Code
		}
	}
	return best
}

func newFamilyRow(o plan.Option) (familyRow, error) {
	if o.Err != nil {
		return familyRow{Family: o.Name, Reason: o.Err.Error()}, nil
	}
	pkg, err := gen.Render(o.Code, gen.Options{Package: "codec", NoAsm: true})
	if err != nil {
		return familyRow{}, err
	}
	req, n := o.Code.Request, o.Code.Len()
	return familyRow{
		Family: o.Name, Kind: string(o.Code.Family.Kind()), MessageLen: req.MessageLen,
		CodewordLen: n, AboveLeast: new(n - least.Len(req.Params)),
		Rate: rate(req.MessageLen, int64(n)), TableBytes: &pkg.Footprint.Tables, WorkspaceBytes: pkg.Footprint.Workspace,
	}, nil
}

func goGenerate(req model.Request, stream, salvage bool) string {
	flags := req.Flags()
	if stream {
		flags += " --stream"
	}
	if salvage {
		flags += " --salvage"
	}
	return "//go:generate go tool insdelgen " + flags + " --out codec"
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
	survives := plural.Changes(r.MaxEdits, r.MaxSubstitutions)
	fmt.Fprintf(t, "%s of alphabet %d, %s. No code of any kind is shorter than %d.\n\n",
		plural.Count(r.MessageLen, "symbol"), r.Alphabet, survives, r.LeastLen)
	fmt.Fprintln(t, "family\tkind\tcodeword\trate\ttable bytes\tworkspace bytes\tabove the least")
	for _, f := range r.Families {
		if f.Reason == "" {
			fmt.Fprintf(t, "%s\t%s\t%d\t%.3g\t%d\t%d\t%d\n", f.Family, f.Kind, f.CodewordLen,
				f.Rate, *f.TableBytes, f.WorkspaceBytes, *f.AboveLeast)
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
			fmt.Fprintf(t, " The channel gives its codeword more than %s with probability %.3g.", survives, *r.Failure)
		}
		rates := map[string]float64{}
		for _, f := range r.Families {
			rates[f.Family] = f.Rate
		}
		if rates[vt.Family.Name] > rates[r.Best] {
			fmt.Fprint(t, " With --nonlinear it is vt.")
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
