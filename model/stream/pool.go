package stream

import (
	"cmp"
	"context"
	"errors"
	"io"

	"github.com/insdelgen/insdelgen/internal/reads/pool"
	"github.com/insdelgen/insdelgen/internal/reads/text"
)

// PoolOptions say what is known about the inputs of Recover, and what to do if the stream is not whole.
type PoolOptions struct {
	// Symbols are those of reads in any form of text, such as FASTQ, gzipped or not. Without them the
	// inputs are one run of binary frames.
	Symbols *Symbols
	// Primers are as in StrandOptions. By default they are learned from the reads.
	Primers string
	// ID is the stream to recover. By default it is the one with most reads between the primers that
	// are given, and then with most reads.
	ID *uint32
	// Single ends the input once a stream has come in order up to its last frame, as on a port that stays open.
	Single bool

	// KeepGoing, unless it is nil, is told each fault, and all that can be recovered is written.
	KeepGoing func(*Fault)
	// Fill, with KeepGoing, writes zeros for the lost frames.
	Fill bool
	// Warn, unless it is nil, is told of a compressed input that ends early. The reads before that are used.
	Warn func(error)
	// Dry, unless it is nil, is told when so many bytes of input in a row have given no frame.
	Dry func(bytes int64)
}

// Recover writes to dst one stream of a pool: reads or frames in any order and any number, some of them
// missing, damaged or foreign. It stops at the first fault, and returns it as a *Fault. The summary is
// good with such an error too.
//
// It writes at the end of the input, unless frames come in order from a sender that flushes. An input may
// have a Name method for messages, and a Buffered method that is positive while a read would not wait.
func (s *Stream) Recover(ctx context.Context, dst io.Writer, opts PoolOptions, inputs ...io.Reader) (Summary, error) {
	r, err := s.newRecovery(dst, opts)
	if err != nil {
		return Summary{}, err
	}
	err = r.run(ctx, inputs)
	return r.summary(), err
}

// A recovery is one call of Recover.
type recovery struct {
	PoolOptions
	stream *Stream
	pool   *pool.Pool
	dst    io.Writer

	shuffled  bool          // the input is no live link
	scanner   *text.Scanner // of the latest input, if that is text
	place     text.Place    // how far the input has been read
	stray     string        // the first character of a sequence in an earlier input that was no symbol
	clue      string        // what is wrong with an input as a whole
	hits, dry int64         // frames found, and bytes read since the latest
	offset    int64         // of the output
}

func (s *Stream) newRecovery(dst io.Writer, opts PoolOptions) (r *recovery, err error) {
	var alphabet *text.Alphabet
	var primers text.Primers
	if opts.Symbols != nil {
		alphabet = opts.Symbols.alphabet
		primers, err = alphabet.ParsePrimers(opts.Primers)
	}
	if opts.ID != nil && err == nil {
		err = s.CheckID(*opts.ID)
	}
	if err != nil {
		return nil, err
	}
	return &recovery{
		PoolOptions: opts, stream: s, dst: dst, pool: pool.New(s.link, alphabet, pool.Options{Primers: primers, ID: opts.ID}),
	}, nil
}

// errStreamEnded ends the input at the end of the first stream.
var errStreamEnded = errors.New("the stream has ended")

func (r *recovery) run(ctx context.Context, inputs []io.Reader) error {
	if err := r.readAll(ctx, inputs); err != nil && err != errStreamEnded {
		return err
	}
	r.pool.Finish()
	err := r.write()
	// The counts are whole only when every part has been taken.
	for more := true; more; {
		_, more = r.pool.Next()
	}
	return err
}

func (r *recovery) readAll(ctx context.Context, inputs []io.Reader) error {
	if r.Symbols == nil {
		r.place.InBytes = true
		return r.pool.AddBinary(ctx, &liveInput{ctx, r, inputs})
	}
	for i, in := range inputs {
		source := &liveInput{ctx, r, inputs[i : i+1]}
		r.stray = r.firstStray()
		r.scanner = text.NewScanner(r.Symbols.alphabet, r.stream.link.Code.Len(), nameOf(in), len(inputs) > 1, source)
		if err := r.readText(); err != nil {
			return err
		}
	}
	return nil
}

// readText adds the reads of the scanner to the pool.
func (r *recovery) readText() error {
	read, err := r.scanner.Next()
	for ; err == nil; read, err = r.scanner.Next() {
		r.pool.Add(read)
	}
	r.pool.EndInput()
	r.place, r.clue = r.scanner.Place(), cmp.Or(r.clue, r.scanner.Clue())
	if err != io.EOF {
		return err
	}
	if damage := r.scanner.Damage(); damage != nil && r.Warn != nil {
		r.Warn(damage)
	}
	return nil
}

func (r *recovery) firstStray() string {
	if r.scanner == nil {
		return ""
	}
	return cmp.Or(r.stray, r.scanner.Stray())
}

// A liveInput reads inputs as one, and writes what has come in turn before it waits for more.
type liveInput struct {
	ctx      context.Context
	recovery *recovery
	inputs   []io.Reader
}

func (in *liveInput) Buffered() int {
	if len(in.inputs) == 0 {
		return 1 // the end is at hand
	}
	if b, ok := in.inputs[0].(interface{ Buffered() int }); ok {
		return b.Buffered()
	}
	return 0
}

func (in *liveInput) Read(b []byte) (int, error) {
	r := in.recovery
	for ; len(in.inputs) > 0; in.inputs = in.inputs[1:] {
		if err := in.ctx.Err(); err != nil {
			return 0, err
		}
		if !r.shuffled && in.Buffered() == 0 {
			if err := r.catchUp(); err != nil {
				return 0, err
			}
		}
		n, err := in.inputs[0].Read(b)
		r.watch(n)
		if r.place.InBytes {
			r.place.Line += int64(n)
		}
		if err != io.EOF {
			return n, err
		}
		if n > 0 {
			in.inputs = in.inputs[1:]
			return n, nil
		}
	}
	return 0, io.EOF
}

// dryBytes is more than the reads that wait for their turn to be searched.
const dryBytes = 6 << 20

// watch counts bytes of input, and tells once of each long run that gives no frame.
func (r *recovery) watch(bytes int) {
	if hits := r.pool.Hits(); hits != r.hits {
		r.hits, r.dry = hits, 0
	}
	r.dry += int64(bytes)
	if r.dry >= dryBytes && r.dry-int64(bytes) < dryBytes && r.Dry != nil {
		r.Dry(r.dry)
	}
}

// catchUp writes the frames that have come in turn, or finds that the input is no live link.
func (r *recovery) catchUp() error {
	switch order := r.pool.Order(); {
	case order == pool.Shuffled:
		r.shuffled = true
		return nil
	case order == pool.Complete && r.Single:
		return errStreamEnded
	}
	return r.write()
}

// write writes the parts that are ready. Without KeepGoing it stops at a fault, and returns that.
func (r *recovery) write() (err error) {
	for err == nil {
		part, ok := r.pool.Next()
		switch {
		case !ok:
			return nil
		case part.Fault == nil:
			err = r.put(part.Payload)
		case r.KeepGoing == nil:
			return r.describe(part.Fault)
		default:
			r.KeepGoing(r.describe(part.Fault))
			err = r.fill(part.Fault.Count)
		}
	}
	return err
}

func (r *recovery) fill(frames int64) (err error) {
	zeros := make([]byte, r.stream.Payload())
	for ; r.Fill && frames > 0 && err == nil; frames-- {
		err = r.put(zeros)
	}
	return err
}

func (r *recovery) put(b []byte) error {
	n, err := r.dst.Write(b)
	r.offset += int64(n)
	return err
}
