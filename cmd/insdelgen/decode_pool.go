package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/insdelgen/insdelgen/internal/reads/pool"
	"github.com/insdelgen/insdelgen/internal/reads/text"
)

// poolFlags are the flags that decode takes for a pool: reads, or binary frames in any order.
type poolFlags struct {
	Primers string    `placeholder:"LEFT,RIGHT" help:"With --symbols: what stands before and after each codeword. By default that is learned from the reads."`
	ID      *streamID `aliases:"stream" placeholder:"HEX" help:"Decode the stream with this identity. With --symbols or --merge the default is the one with most."`
	Merge   bool      `help:"Take binary frames in any order and any number of times, from all inputs, and write one stream."`
}

// Validate refuses the flags that would do nothing.
func (c *decodeCmd) Validate() error {
	return needsSymbols(c.Symbols, "--primers", c.Primers != "")
}

func needsSymbols(symbols, flag string, given bool) error {
	if given && symbols == "" {
		return fmt.Errorf("%s is for the text form; add --symbols, as in --symbols ACGT", flag)
	}
	return nil
}

// errStreamEnded ends the input at the end of the first stream.
var errStreamEnded = errors.New("the stream has ended")

// A poolDecoding is one run of decode with --symbols, --merge or --id.
type poolDecoding struct {
	*decodeCmd
	pipe *pipe
	pool *pool.Pool

	shuffled bool       // the input is no live link
	place    text.Place // how far it has been read
	stray    string     // the first character of a sequence that was no symbol

	offset int64 // of the output
	faults [pool.Mismatch + 1]int
}

// decodePool recovers a stream from the reads or the frames in the pipe's inputs.
func (c *decodeCmd) decodePool(p *pipe) (v verdict, err error) {
	opts := pool.Options{ID: (*uint32)(c.ID)}
	if p.alphabet != nil {
		opts.Primers, err = p.alphabet.ParsePrimers(c.Primers)
	}
	if err := cmp.Or(err, c.ID.check(p.link)); err != nil {
		return verdict{}, err
	}
	d := &poolDecoding{decodeCmd: c, pipe: p, pool: pool.New(p.link, p.alphabet, opts)}
	if err := d.readAll(); err != nil && err != errStreamEnded {
		return verdict{}, err
	}
	d.pool.Finish()
	stop, err := d.write()
	if err != nil {
		return verdict{}, err
	}
	// The counts are whole only when every part has been taken.
	for more := true; more; _, more = d.pool.Next() {
	}
	return d.report(stop)
}

func (d *poolDecoding) readAll() error {
	p := d.pipe
	if p.alphabet == nil {
		err := d.pool.AddBinary(context.WithoutCancel(p.ctx), liveSource{p, d})
		d.place = text.Place{Line: p.done, InBytes: true}
		return err
	}
	for _, in := range p.in {
		if err := d.read(in); err != nil {
			return err
		}
	}
	return nil
}

// read adds the reads of one input to the pool.
func (d *poolDecoding) read(in source) error {
	p := d.pipe
	scanner := text.NewScanner(p.alphabet, p.code.Len(), in.name, len(p.in) > 1, liveSource{in, d})
	for {
		read, err := scanner.Next()
		if err == nil {
			d.pool.Add(read)
			continue
		}
		d.pool.EndInput()
		if damage := scanner.Damage(); damage != nil && err == io.EOF {
			p.screen.say(fmt.Sprintf("warning: %v; the reads before that are used", damage))
		}
		if d.place, d.stray = scanner.Place(), cmp.Or(d.stray, scanner.Stray()); err == io.EOF {
			return nil
		}
		return err
	}
}

// A liveSource writes what has come in turn, before it waits for more.
type liveSource struct {
	bufferedReader
	*poolDecoding
}

type bufferedReader interface {
	io.Reader
	Buffered() int
}

func (s liveSource) Read(b []byte) (int, error) {
	if !s.shuffled && s.Buffered() == 0 {
		if err := s.catchUp(); err != nil {
			return 0, err
		}
	}
	return s.bufferedReader.Read(b)
}

// catchUp writes the frames that have come in turn, or finds that the input is no live link.
func (d *poolDecoding) catchUp() error {
	switch order := d.pool.Order(); {
	case order == pool.Shuffled:
		d.shuffled = true
		return nil
	case order == pool.Complete && d.Single:
		return errStreamEnded
	}
	stop, err := d.write()
	if stop != nil {
		return d.refusal(stop)
	}
	return err
}

// write writes the parts that are ready. Without --keep-going it stops at a fault, and returns that.
func (d *poolDecoding) write() (stop *pool.Fault, err error) {
	zeros := make([]byte, d.pipe.link.Payload())
	put := func(b []byte) {
		if d.offset += int64(len(b)); err == nil {
			_, err = d.pipe.out.Write(b)
		}
	}
	for err == nil {
		part, ok := d.pool.Next()
		switch {
		case !ok:
			return nil, nil
		case part.Fault == nil:
			put(part.Payload)
		case !d.KeepGoing:
			return part.Fault, nil
		default:
			d.tell(part.Fault)
			for i := int64(0); d.Fill && i < part.Fault.Count; i++ {
				put(zeros)
			}
		}
	}
	return nil, err
}
