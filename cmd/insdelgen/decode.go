package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/insdelgen/insdelgen/runtime/stream"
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

// A verdict is how a decoding went whose output is kept.
type verdict struct {
	summary    string
	incomplete bool
}

func (c *decodeCmd) Run(ctx context.Context, screen *screen, guard *guard) error {
	c.KeepGoing = c.KeepGoing || c.Fill
	var v verdict
	err := c.run(ctx, screen, guard, decoding, func(p *pipe) (err error) {
		if p.alphabet != nil {
			v, err = c.decodeText(p)
		} else {
			v, err = c.decodeBinary(p)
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

// decodeBinary copies every stream of the input to the output.
func (c *decodeCmd) decodeBinary(p *pipe) (verdict, error) {
	r, faults := p.link.NewReader(context.WithoutCancel(p.ctx), p), 0
	r.Multistream(!c.Single)
	// Streams may follow each other, so io.EOF is the end only once the input has ended.
	for {
		before := r.Stats().Frames
		_, err := io.Copy(struct{ io.Writer }{p.out}, r)
		loss, lost := errors.AsType[*stream.LostError](err)
		_, cut := errors.AsType[*stream.TruncatedError](err)
		_, wrong := errors.AsType[*stream.MismatchError](err)
		switch s := r.Stats(); {
		case err == nil && s.Frames == before:
			return summarise(s, faults), nil
		case err == nil:
			continue
		case !lost && !cut && !wrong:
			return verdict{}, err
		case s.Frames == 0:
			err = fmt.Errorf("%w; no frame was found, so check that the input was encoded with this code and the same --symbols", err)
		case !c.KeepGoing:
			err = fmt.Errorf("%w; --keep-going writes all that can be recovered", err)
		}
		if faults++; !c.KeepGoing {
			return verdict{}, err
		}
		if p.screen.say(err.Error()); lost && c.Fill {
			zeros := make([]byte, p.link.Payload())
			for range loss.Count {
				p.out.Write(zeros) // an error comes back with the next write
			}
		}
	}
}

func summarise(s stream.Stats, faults int) verdict {
	counts := fmt.Sprintf("%s recovered, %s repaired, %s lost", count(s.Frames, "frame"), count(s.Edits, "edit"), count(s.Lost, "frame"))
	also := func(n int64, what string) {
		if n > 0 {
			counts += fmt.Sprintf(", %d %s", n, what)
		}
	}
	also(s.Salvaged, "salvaged")
	also(s.Rebuilt, "rebuilt from spare frames")
	also(s.Repeated, "repeated and dropped")
	also(s.Foreign, "of another stream and dropped")
	if faults > 0 {
		counts = fmt.Sprintf("the output is incomplete, with %s: %s", count(faults, "gap"), counts)
	}
	return verdict{counts, faults > 0}
}
