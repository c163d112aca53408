package main

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/insdelgen/insdelgen/internal/cli"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/stream"
)

type encodeCmd struct {
	pipeFlags
	Primers string      `placeholder:"LEFT,RIGHT" help:"With --symbols: put these before and after each codeword, both as they stand on the strand."`
	Form    stream.Form `aliases:"format" enum:"lines,fasta,csv,tsv" default:"lines" help:"With --symbols: plain lines, fasta, or a vendor's order sheet as csv or tsv."`
	ID      *streamID   `placeholder:"HEX" help:"The stream's identity (default: a hash of the input, or with --flush a random one)."`
	Flush   bool        `help:"Send a frame whenever the input pauses, without waiting until it is full."`
}

func (encodeCmd) Help() string {
	return `Examples:

  insdelgen encode codec photo.jpg >photo.insdel
  insdelgen encode dna --symbols ACGT --in notes.txt --out strands.txt
  insdelgen encode preset:paper key >sheet.txt`
}

// Validate refuses the flags that would do nothing.
func (c *encodeCmd) Validate() error {
	return cmp.Or(c.needsSymbols("--primers", c.Primers != ""),
		c.needsSymbols("--form", c.Form != stream.Lines))
}

func (c *encodeCmd) Run(ctx context.Context, screen *cli.Screen, guard *cli.Guard) error {
	return c.run(ctx, screen, guard, "encoding", func(j *job) error {
		if j.packets != nil {
			return c.encodePackets(j)
		}
		w, err := c.writer(j)
		if err == nil {
			err = c.identify(w, j)
		}
		if err != nil {
			return err
		}
		for buf := make([]byte, cli.ChunkLen); ; {
			n, err := j.Read(buf)
			if _, failed := w.Write(buf[:n]); failed != nil || err == io.EOF {
				return w.Close()
			} else if err != nil {
				return err
			}
			if c.Flush && j.Buffered() == 0 {
				w.Flush() // the next Write returns its error
			}
		}
	})
}

func (c *encodeCmd) writer(j *job) (*stream.Writer, error) {
	if j.symbols != nil {
		opts := stream.StrandOptions{Form: c.Form, Primers: c.Primers}
		if c.Symbols == c.preset.Symbols {
			opts.Heading, opts.GroupLen = c.preset.Heading, c.preset.GroupLen
		}
		return j.stream.NewStrandWriter(j.Out, j.symbols, opts)
	}
	if limits := j.code.Request.Framing.Limits; limits != (model.Limits{}) {
		return nil, fmt.Errorf("the lock has%s, which is for strands; add --symbols, as in --symbols ACGT", limits.Flags())
	}
	return j.stream.NewWriter(j.Out), nil
}

// identify gives the stream its identity. That of an input with no end in sight stays random.
func (c *encodeCmd) identify(w *stream.Writer, j *job) error {
	if c.ID != nil {
		return cmp.Or(j.stream.CheckID(uint32(*c.ID)), w.SetID(uint32(*c.ID)))
	}
	if j.code.Format == 1 || c.Flush && j.MayPause() {
		return nil
	}
	content, err := j.Preview()
	if content == nil {
		return err
	}
	id, err := j.stream.ContentID(content)
	if err != nil {
		return err
	}
	return w.SetContentID(id)
}
