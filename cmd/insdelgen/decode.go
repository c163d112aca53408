package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/insdelgen/insdelgen/internal/base/plural"
	"github.com/insdelgen/insdelgen/internal/cli"
	"github.com/insdelgen/insdelgen/model/stream"
)

type decodeCmd struct {
	pipeFlags
	Primers   string    `placeholder:"LEFT,RIGHT" help:"With --symbols: what stands before and after each codeword. By default that is learned from the reads."`
	ID        *streamID `aliases:"stream" placeholder:"HEX" help:"Decode the stream with this identity. With --symbols or --merge the default is the one with most."`
	Merge     bool      `help:"Take binary frames in any order and any number of times, from all inputs, and write one stream."`
	KeepGoing bool      `help:"After a lost frame, go on and write all that can be recovered. The exit status still tells of the loss."`
	Fill      bool      `help:"As --keep-going, and write zeros for the lost frames, so that what follows keeps its place."`
	Single    bool      `help:"Stop at the end of the first stream or packet, as on a port that stays open."`
	Quiet     bool      `short:"q" help:"Do not print the counts of frames and edits."`
}

func (decodeCmd) Help() string {
	return `Examples:

  insdelgen decode codec photo.insdel >photo.jpg
  insdelgen decode codec --merge pass1 pass2 >photo.jpg
  insdelgen decode dna --symbols ACGT --in reads.fastq --keep-going`
}

// Validate refuses the flags that would do nothing.
func (c *decodeCmd) Validate() error { return c.needsSymbols("--primers", c.Primers != "") }

// A verdict is how a decoding went that reached the end of its input.
type verdict struct {
	summary    string
	incomplete bool
	frames     int64 // that were recovered
}

// Advice that both forms give.
const (
	formerNote      = "note: this stream has format 2 and the lock has format 3, so an emitted reader would not take it; generate --format 2 gives the lock that wrote it"
	keepGoingAdvice = "--keep-going writes all that can be recovered"
)

func (c *decodeCmd) Run(ctx context.Context, screen *cli.Screen, guard *cli.Guard) error {
	c.KeepGoing = c.KeepGoing || c.Fill
	var v verdict
	err := c.run(ctx, screen, guard, decoding, func(j *job) (err error) {
		switch {
		case j.packets != nil:
			v, err = c.decodePackets(j)
			return err
		case j.symbols != nil || c.Merge || c.ID != nil:
			v, err = c.decodePool(j)
		default:
			v, err = c.decodeBinary(j)
		}
		if err == nil && v.frames == 0 {
			return errors.New(v.summary) // so that no file is replaced by nothing
		}
		return err
	})
	switch {
	case err == nil && v.incomplete:
		return errors.New(v.summary)
	case err == nil && !c.Quiet:
		screen.Say(v.summary)
	}
	return err
}

// decodeBinary copies every stream of the input to the output.
func (c *decodeCmd) decodeBinary(j *job) (verdict, error) {
	newReader, in := j.stream.NewFileReader, newWatchedInput(j)
	if j.MayPause() {
		newReader = j.stream.NewReader
	}
	r, faults := newReader(j.ctx, in), 0
	in.frames = func() int64 { return r.Stats().Frames }
	r.Multistream(!c.Single)
	// Each stream ends with io.EOF, so the input has ended only at two of those with no frame between.
	for ended, noted := false, false; ; {
		before := r.Stats().Frames
		_, err := io.Copy(struct{ io.Writer }{j.Out}, r)
		s := r.Stats()
		if stream.ReadsFormer(r) && !noted {
			noted = true
			j.screen.Say(formerNote)
		}
		if err == nil && ended && s.Frames == before {
			return summarise(s, faults), nil
		}
		ended = err == nil
		if ended {
			continue
		}
		if err := c.pass(j, err, s); err != nil {
			return verdict{}, err
		}
		faults++
	}
}

// pass reports a fault of the stream and goes past it, or returns the error that stops the decoding.
func (c *decodeCmd) pass(j *job, err error, s stream.Stats) error {
	loss, lost := errors.AsType[*stream.LostError](err)
	_, cut := errors.AsType[*stream.TruncatedError](err)
	_, wrong := errors.AsType[*stream.MismatchError](err)
	switch {
	case !lost && !cut && !wrong:
		return err
	case s.Frames == 0 && cut:
		err = errors.New("no frame was found: " + whyNoFrame(j))
	case s.Frames == 0:
		err = fmt.Errorf("%w; no frame was found: %s", err, whyNoFrame(j))
	case !c.KeepGoing:
		err = fmt.Errorf("%w; %s", err, keepGoingAdvice)
	}
	if !c.KeepGoing {
		return err
	}
	j.screen.Say(err.Error())
	if lost && c.Fill {
		zeros := make([]byte, j.stream.Payload())
		for range loss.Count {
			j.Out.Write(zeros) // an error comes back with the next write
		}
	}
	return nil
}

func summarise(s stream.Stats, faults int) verdict {
	counts := frameCounts(s.Frames, s.Edits, s.Lost)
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
		counts = withGaps(faults, counts)
	}
	return verdict{counts, faults > 0, s.Frames}
}

func frameCounts(recovered, edits, lost int64) string {
	return fmt.Sprintf("%s recovered, %s repaired, %s lost", plural.Count(recovered, "frame"),
		plural.Count(edits, "edit"), plural.Count(lost, "frame"))
}

func withGaps(gaps int, counts string) string {
	return fmt.Sprintf("the output is incomplete, with %s: %s", plural.Count(gaps, "gap"), counts)
}
