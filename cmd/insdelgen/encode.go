package main

import (
	"context"
	"io"

	"github.com/insdelgen/insdelgen/runtime/stream"
)

type encodeCmd struct {
	pipeFlags
	encodeTextFlags
	ID    *streamID `placeholder:"HEX" help:"The stream's identity (default: a hash of the input, or with --flush a random one)."`
	Flush bool      `help:"Send a frame whenever the input pauses, without waiting until it is full."`
}

func (encodeCmd) Help() string {
	return `Examples:

  insdelgen encode codec photo.jpg >photo.insdel
  insdelgen encode dna --symbols ACGT --in notes.txt --out strands.txt`
}

func (c *encodeCmd) Run(ctx context.Context, screen *screen, guard *guard) error {
	return c.run(ctx, screen, guard, "encoding", func(p *pipe) error {
		w, err := c.writer(p)
		if err == nil {
			err = c.identify(w, p, guard)
		}
		if err != nil {
			return err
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

func (c *encodeCmd) writer(p *pipe) (*stream.Writer, error) {
	if p.alphabet != nil {
		return c.textWriter(p)
	}
	return p.link.NewWriter(p.out), nil
}

// identify gives the stream its identity. That of an input with no end in sight stays random.
func (c *encodeCmd) identify(w *stream.Writer, p *pipe, guard *guard) error {
	switch err := c.ID.check(p.link); {
	case err != nil || p.code.Format == 1:
		return err
	case c.ID != nil:
		return w.SetID(uint32(*c.ID))
	case c.Flush && p.in[0].chunks != nil:
		return nil
	}
	content, err := p.preview(guard)
	if content == nil {
		return err
	}
	id, err := p.link.ContentID(content)
	if err != nil {
		return err
	}
	return w.SetContentID(id)
}
