package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/insdelgen/insdelgen/model/stream"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

type decodeCmd struct {
	pipeFlags
	KeepGoing bool `help:"After a lost frame, go on and write all that can be recovered. The exit status still tells of the loss."`
	Quiet     bool `short:"q" help:"Do not print the counts of frames and edits."`
}

func (decodeCmd) Help() string {
	return `Examples:

  insdelgen decode codec <photo.insdel >photo.jpg
  insdelgen decode dna --symbols ACGT --in reads.fastq --keep-going`
}

// A frameReader is a reader of either form.
type frameReader interface {
	io.Reader
	Stats() rt.Stats
}

func (c *decodeCmd) Run(ctx context.Context, screen *screen) error {
	var r frameReader
	gaps := 0
	err := c.run(ctx, "decoding", func(p *pipe) error {
		if p.symbols != nil {
			r = p.stream.NewTextReader(p, p.symbols)
		} else {
			r = p.stream.NewReader(p.ctx, p)
		}
		// Streams may follow each other, so io.EOF is the end only once the input has ended.
		for {
			before := r.Stats().Frames
			_, err := io.Copy(struct{ io.Writer }{p.out}, r)
			_, lost := errors.AsType[*rt.LostError](err)
			_, cut := errors.AsType[*rt.TruncatedError](err)
			switch {
			case err == nil && r.Stats().Frames == before:
				return nil
			case err == nil:
			case !lost && !cut:
				return err
			case !c.KeepGoing && r.Stats().Frames > 0:
				return fmt.Errorf("%s; --keep-going writes all that can be recovered", explain(r, err))
			case !c.KeepGoing:
				return errors.New(explain(r, err))
			default:
				gaps++
				screen.say(explain(r, err))
			}
		}
	})
	if err != nil {
		return err
	}
	s := r.Stats()
	counts := fmt.Sprintf("%s recovered, %s repaired, %s lost", count(s.Frames, "frame"), count(s.Edits, "edit"), count(s.Lost, "frame"))
	if gaps > 0 {
		return fmt.Errorf("the output is incomplete, with %s: %s", count(gaps, "gap"), counts)
	}
	if !c.Quiet {
		screen.say(counts)
	}
	return nil
}

// explain describes a loss.
func explain(r frameReader, err error) string {
	message := err.Error()
	if r.Stats().Frames == 0 {
		message += "; no frame was found, so check that the input was encoded with this code and the same --symbols"
	}
	if text, ok := r.(*stream.TextReader); ok {
		if message = strings.Replace(message, " and byte ", " and line ", 1); text.Hint() != "" {
			message += " (" + text.Hint() + ")"
		}
	}
	return message
}
