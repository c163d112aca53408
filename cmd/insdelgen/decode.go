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
	decodeTextFlags
	KeepGoing bool `help:"After a lost frame, go on and write all that can be recovered. The exit status still tells of the loss."`
	Fill      bool `help:"As --keep-going, and write zeros for the lost frames, so that what follows keeps its place."`
	Single    bool `help:"Stop at the end of the first stream, as on a port that stays open."`
	Quiet     bool `short:"q" help:"Do not print the counts of frames and edits."`
}

func (decodeCmd) Help() string {
	return `Examples:

  insdelgen decode codec photo.insdel >photo.jpg
  insdelgen decode dna --symbols ACGT --in reads.fastq --keep-going`
}

// A frameReader is a reader of either form.
type frameReader interface {
	io.Reader
	Stats() rt.Stats
}

// A verdict is how a decoding went whose output is kept.
type verdict struct {
	summary    string
	incomplete bool
}

func (c *decodeCmd) Run(ctx context.Context, screen *screen, guard *guard) error {
	c.KeepGoing = c.KeepGoing || c.Fill
	var v verdict
	err := c.run(ctx, screen, guard, decoding, func(p *pipe) (err error) {
		if p.symbols != nil {
			v, err = c.decodeText(p)
		} else {
			v, err = c.drain(p, p.stream.NewReader(p.ctx, p))
		}
		return err
	})
	switch {
	case err == nil && v.incomplete:
		return errors.New(v.summary)
	case err == nil && !c.Quiet:
		screen.say(v.summary)
	}
	return err
}

// drain copies every stream of r to the output.
func (c *decodeCmd) drain(p *pipe, r frameReader) (verdict, error) {
	gaps := 0
	// Streams may follow each other, so io.EOF is the end only once the input has ended.
	for {
		before := r.Stats().Frames
		_, err := io.Copy(struct{ io.Writer }{p.out}, r)
		loss, lost := errors.AsType[*rt.LostError](err)
		_, cut := errors.AsType[*rt.TruncatedError](err)
		switch s := r.Stats(); {
		case err == nil && (s.Frames == before || c.Single):
			counts := fmt.Sprintf("%s recovered, %s repaired, %s lost", count(s.Frames, "frame"), count(s.Edits, "edit"), count(s.Lost, "frame"))
			if gaps > 0 {
				counts = fmt.Sprintf("the output is incomplete, with %s: %s", count(gaps, "gap"), counts)
			}
			return verdict{counts, gaps > 0}, nil
		case err == nil:
		case !lost && !cut:
			return verdict{}, err
		case !c.KeepGoing && s.Frames > 0:
			return verdict{}, fmt.Errorf("%s; --keep-going writes all that can be recovered", explain(r, err))
		case !c.KeepGoing:
			return verdict{}, errors.New(explain(r, err))
		default:
			gaps++
			p.screen.say(explain(r, err))
		}
		if lost && c.Fill {
			zeros := make([]byte, p.code.Request.Framing.Payload(p.code.Request.Params))
			for range loss.Count {
				p.out.Write(zeros) // an error comes back with the next write
			}
		}
	}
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
