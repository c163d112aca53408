package main

import (
	"compress/flate"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/insdelgen/insdelgen/internal/base/plural"
	"github.com/insdelgen/insdelgen/internal/cli"
	"github.com/insdelgen/insdelgen/internal/link/measure"
)

// maxCaptureBytes limits each of the two files, which are held in memory.
const maxCaptureBytes = 256 << 20

type measureCmd struct {
	Sent     string `arg:"" help:"The bytes that were sent; random ones are best."`
	Received string `arg:"" help:"The bytes that arrived."`
	JSON     bool   `name:"json" help:"Print JSON."`
}

func (measureCmd) Help() string {
	return `Example:

  insdelgen measure sent.bin received.bin`
}

// A measurement is what measure prints.
type measurement struct {
	Bytes        int    `json:"bytes_compared"`
	Dropped      int    `json:"dropped"`
	Inserted     int    `json:"inserted"`
	Changed      int    `json:"changed"`
	Holes        int    `json:"holes"`
	ShortestHole int    `json:"shortest_hole,omitempty"`
	LongestHole  int    `json:"longest_hole,omitempty"`
	Junk         int    `json:"junk"`
	ShortestJunk int    `json:"shortest_junk,omitempty"`
	LongestJunk  int    `json:"longest_junk,omitempty"`
	Clustered    bool   `json:"clustered"`
	Channel      string `json:"channel"`
}

func (c *measureCmd) Run(ctx context.Context, screen *cli.Screen, guard *cli.Guard) error {
	sent, err := readCapture(ctx, c.Sent, guard)
	if err != nil {
		return err
	}
	received, err := readCapture(ctx, c.Received, guard)
	if err != nil {
		return err
	}
	if repetitive(sent) {
		screen.Say(fmt.Sprintf("note: %s is repetitive, which can hide errors; send random bytes", c.Sent))
	}
	counts, err := measure.Align(ctx, sent, received)
	if err != nil {
		return err
	}
	if counts.Before+counts.After > counts.Sent/100 {
		screen.Say(fmt.Sprintf("note: the first %d and the last %d bytes that were sent are not in %s, and are left out",
			counts.Before, counts.After, c.Received))
	}
	e := counts.Errors()
	m := measurement{counts.Sent, e.Dropped, e.Inserted, e.Changed, e.Holes.Count, e.Holes.Shortest, e.Holes.Longest,
		e.Junk.Count, e.Junk.Shortest, e.Junk.Longest, counts.Clustered(), channelOf(e, counts.Sent)}
	if m.Clustered {
		screen.Say("warning: the errors come in clusters, which this channel does not describe, so a plan for it may lose more than it says; measure the worst part of the capture alone, and plan for that")
	}
	screen.Clear()
	if c.JSON {
		return printJSON(m)
	}
	holes := describeRuns(e.Holes, "hole")
	if e.Junk.Count > 0 {
		holes += "; also " + describeRuns(e.Junk, "burst") + " of junk"
	}
	fmt.Printf("In %s: %d dropped, %d inserted, %d changed, and %s.\n", plural.Count(m.Bytes, "byte"),
		e.Dropped, e.Inserted, e.Changed, holes)
	switch all := e.Total(); {
	case all == 0:
		fmt.Println("These are the highest rates that so many bytes would hide, at 95% confidence.")
	case all < 100:
		fmt.Println("So few errors give only rough rates; send more bytes for better ones.")
	}
	_, err = fmt.Println("--channel", m.Channel)
	return err
}

func describeRuns(r measure.Runs, noun string) string {
	if r.Count == 0 {
		return plural.Count(0, noun)
	}
	return fmt.Sprintf("%s of %d to %d bytes", plural.Count(r.Count, noun), r.Shortest, r.Longest)
}

// channelOf returns the value of --channel for errors in the given number of bytes.
func channelOf(e measure.Errors, bytes int) string {
	if e == (measure.Errors{}) {
		e.Dropped, e.Changed = 3, 3 // the rule of three
	}
	// A byte inside a hole can have no error of its own.
	exposed := max(bytes-e.Holes.Count*(e.Holes.Shortest+e.Holes.Longest-2)/2, e.Total())
	var rates []string
	add := func(name string, n int, suffix string) {
		if n > 0 {
			rates = append(rates, fmt.Sprintf("%s=%.2e%s", name, float64(n)/float64(exposed), suffix))
		}
	}
	add("del", e.Dropped, "")
	add("ins", e.Inserted, "")
	add("sub", e.Changed, "")
	add("hole", e.Holes.Count, fmt.Sprintf(":%d-%d", e.Holes.Shortest, e.Holes.Longest))
	add("junk", e.Junk.Count, fmt.Sprintf(":%d-%d", e.Junk.Shortest, e.Junk.Longest))
	return strings.Join(rates, ",")
}

func readCapture(ctx context.Context, name string, guard *cli.Guard) ([]byte, error) {
	data, err := cli.ReadFile(ctx, guard, name, maxCaptureBytes)
	if errors.Is(err, cli.ErrTooLarge) {
		err = fmt.Errorf("%s has more than %d MiB; cut both files shorter", name, maxCaptureBytes>>20)
	}
	return data, err
}

// repetitive reports whether data shrinks to less than a quarter, as text does not.
func repetitive(data []byte) bool {
	var packed strings.Builder
	sample := data[:min(len(data), 1<<20)]
	w, _ := flate.NewWriter(&packed, flate.BestSpeed)
	w.Write(sample)
	w.Close()
	return packed.Len() < len(sample)/4
}
