package main

import (
	"context"
	"io"
)

type encodeCmd struct {
	pipeFlags
	Flush bool `help:"Send a frame whenever the input pauses, without waiting until it is full."`
}

func (encodeCmd) Help() string {
	return `Examples:

  insdelgen encode codec <photo.jpg >photo.insdel
  insdelgen encode dna --symbols ACGT --in notes.txt --out strands.txt`
}

func (c *encodeCmd) Run(ctx context.Context) error {
	return c.run(ctx, "encoding", func(p *pipe) error {
		w := p.stream.NewWriter(p.out)
		if p.symbols != nil {
			w = p.stream.NewTextWriter(p.out, p.symbols)
		}
		for buf := make([]byte, chunkLen); ; {
			n, err := p.Read(buf)
			if _, failed := w.Write(buf[:n]); failed != nil || err == io.EOF {
				return w.Close()
			} else if err != nil {
				return err
			}
			if c.Flush && p.Buffered() == 0 {
				w.Flush() // the next Write returns its error
			}
		}
	})
}
