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
	Channel *channel.Spec        `placeholder:"RATES" help:"Errors for each symbol, as in del=1e-4,ins=1e-5,sub=0.1%,hole=1e-4:1-64,junk=1e-4:20-30,loss=1e-3."`
	Failure *channel.Probability `placeholder:"P" help:"Choose the edits and substitutions with which a codeword fails on --channel with at most this probability; with --stream, a group."`
	Stream  bool                 `group:"Packets and streams" help:"Choose a whole stream for --channel: the family, the sizes, the budgets, salvage and spare frames."`
	Span    size                 `group:"Packets and streams" placeholder:"BYTES" help:"With --stream, the most wire bytes in a group, and so in a delay; with --baud, a time such as 200ms (default: 32KiB)."`
	Baud    int                  `group:"Packets and streams" placeholder:"N" help:"The link's speed, which turns a --span in time into bytes."`
	Target  string               `group:"Packets and streams" enum:"go,c," default:"" placeholder:"END" help:"The weaker end of the link: go, or c, which has no salvage (default: go)."`
	RAM     size                 `group:"Packets and streams" name:"ram" placeholder:"BYTES" help:"The most memory that the target's reader may take."`
	Proved  bool                 `group:"Packets and streams" help:"With --stream or --packets, count only on what is proved, and not on salvage."`
	JSON    bool                 `name:"json" xor:"form" help:"Print JSON."`
	SVG     bool                 `name:"svg" xor:"form" help:"Print a chart of rate against edits, up to K."`
}

func (planCmd) Help() string {
	return `Examples:

  insdelgen plan --message 64 --edits 4
  insdelgen plan --message 256 --edits 8 --svg >rates.svg
  insdelgen plan --message 64 --channel del=1e-4,ins=1e-5,sub=1e-5 --failure 1e-9
  insdelgen plan --stream --channel del=1e-3,sub=1e-3 --failure 1e-4
  insdelgen plan --packets --payload 24 --channel del=0.3%,sub=0.3% --failure 1e-3 --target c`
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
	if c.Stream || c.Packets && (c.Edits == nil || c.Failure != nil) {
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
	case c.Span != "" || c.Proved || c.Baud != 0 || c.RAM != "" || c.Target != "":
		return req, errors.New("--span, --proved, --baud, --ram and --target are for a link; add --stream or --packets, with --channel and --failure")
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
		r.Best, r.GoGenerate = best.Family.Name, goGenerate(generateFlags(req, c.streams(), false))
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

// generateFlags returns the flags that make a request's package, without its directory.
func generateFlags(req model.Request, stream, salvage bool) string {
	flags := req.Flags()
	if stream && !req.Framing.Packets {
		flags += " --stream"
	}
	if salvage {
		flags += " --salvage"
	}
	return flags
}

func goGenerate(flags string) string {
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
	r.printAnswer(t)
	fmt.Fprintln(t, "\nfamily\tkind\tcodeword\trate\ttable bytes\tworkspace bytes\tabove the least")
	for _, f := range r.Families {
		if f.Reason == "" {
			fmt.Fprintf(t, "%s\t%s\t%d\t%.3g\t%d\t%d\t%d\n", f.Family, f.Kind, f.CodewordLen,
				f.Rate, *f.TableBytes, f.WorkspaceBytes, *f.AboveLeast)
		}
	}
	// Someone with a channel wants a code, and not the theory.
	if r.Failure == nil {
		r.printTheory(t)
	}
	if r.Best != "" {
		fmt.Fprintf(t, "\n%s\n", r.GoGenerate)
	}
	return t.Flush()
}

func (r *report) printAnswer(w io.Writer) {
	survives := plural.Changes(r.MaxEdits, r.MaxSubstitutions)
	rows := map[string]familyRow{}
	for _, f := range r.Families {
		rows[f.Family] = f
	}
	if r.Best != "" {
		fmt.Fprintf(w, "%s of alphabet %d take %d to survive %s.\nThe shortest is %s.",
			plural.Count(r.MessageLen, "symbol"), r.Alphabet, rows[r.Best].CodewordLen, survives, r.Best)
		if rows[vt.Family.Name].Rate > rows[r.Best].Rate {
			fmt.Fprint(w, " With --nonlinear it is vt.")
		}
	} else {
		fmt.Fprintf(w, "No family has a code for %s of alphabet %d and %s.",
			plural.Count(r.MessageLen, "symbol"), r.Alphabet, survives)
	}
	fmt.Fprintf(w, " No code of any kind is shorter than %d.\n", r.LeastLen)
	if r.Failure != nil {
		fmt.Fprintf(w, "The channel gives its codeword more than %s with probability %.3g.\n", survives, *r.Failure)
	}
}

func (r *report) printTheory(w io.Writer) {
	for _, f := range r.Families {
		if f.Reason != "" {
			fmt.Fprintf(w, "%s\t%s\n", f.Family, f.Reason)
		}
	}
	fmt.Fprintln(w, "\nfrom the paper\tkind\tcodeword\trate\tmeaning")
	for _, b := range r.Bounds {
		fmt.Fprintf(w, "%s\t%s\t%d\t%.3g\t%s\n", b.Name, b.Kind, b.CodewordLen, b.Rate, b.Meaning)
	}
}

func printJSON[T any](v T) error {
	e := json.NewEncoder(os.Stdout)
	e.SetIndent("", "  ")
	return e.Encode(v)
}
