package main

import (
	"context"
	"io"
)

type encodeCmd struct {
	pipeFlags
	encodeTextFlags
	Flush bool `help:"Send a frame whenever the input pauses, without waiting until it is full."`
}

func (encodeCmd) Help() string {
	return `Examples:

  insdelgen encode codec photo.jpg >photo.insdel
  insdelgen encode dna --symbols ACGT --in notes.txt --out strands.txt`
}

func (c *encodeCmd) Run(ctx context.Context, screen *screen, guard *guard) error {
	return c.run(ctx, screen, guard, "encoding", func(p *pipe) error {
		w, err := streamWriter(p.stream.NewWriter(p.out)), error(nil)
		if p.symbols != nil {
			if w, err = c.textWriter(p); err != nil {
				return err
			}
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
