package stream

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/insdelgen/insdelgen/internal/reads/pool"
	"github.com/insdelgen/insdelgen/internal/reads/text"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/channel"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

// Symbols are the characters of the text form.
//
// Deprecated: use the encode and decode commands with --symbols.
type Symbols struct{ alphabet *text.Alphabet }

// NewSymbols checks that letters has a character for each symbol of an alphabet.
// Upper and lower case mean the same, unless letters has both.
//
// Deprecated: use the encode and decode commands with --symbols.
func NewSymbols(letters string, alphabet int) (*Symbols, error) {
	a, err := text.NewAlphabet(letters, alphabet)
	if err != nil {
		return nil, err
	}
	return &Symbols{a}, nil
}

// NewTextWriter returns a writer of the text form: a codeword a line.
//
// Deprecated: use the encode command with --symbols.
func (s *Stream) NewTextWriter(w io.Writer, symbols *Symbols) *stream.Writer {
	lines, _ := text.NewWriter(w, symbols.alphabet, text.Lines, text.Primers{})
	codec, word := s.link.NewCodec(), make([]byte, s.link.Code.Len())
	return s.link.NewFrameWriter(func(frame []byte) error {
		codec.EncodeFrame(word, frame)
		return lines.WriteWord(word)
	})
}

// An Editor returns what arrives of a codeword.
type Editor func(word []model.Symbol) []model.Symbol

// Relay copies an undamaged binary stream, and edits each codeword on the way.
//
// Deprecated: use channel.Relay.
func (s *Stream) Relay(dst io.Writer, src io.Reader, edit Editor) error {
	return channel.Relay(dst, src, s.link.Code, edit)
}

// RelayText is Relay for the text form. It writes plain lines.
//
// Deprecated: use the corrupt command with --symbols.
func (s *Stream) RelayText(dst io.Writer, src io.Reader, symbols *Symbols, edit Editor) error {
	return text.Relay(dst, s.newScanner(src, symbols), edit)
}

func (s *Stream) newScanner(r io.Reader, symbols *Symbols) *text.Scanner {
	return text.NewScanner(symbols.alphabet, s.link.Code.Len(), "the input", false, r)
}

// A TextReader recovers a stream from reads, which may come in any order and more
// than once. Its errors are those of a Reader, with a line as InputOffset.
//
// Deprecated: use the decode command with --symbols.
type TextReader struct {
	scanner *text.Scanner
	pool    *pool.Pool
	eager   bool // a frame may be ready before the input ends
	format  int
	drained bool
	warned  bool // of other streams
	payload []byte
	offset  int64
}

// NewTextReader returns a reader of the text form.
//
// Deprecated: use the decode command with --symbols.
func (s *Stream) NewTextReader(r io.Reader, symbols *Symbols) *TextReader {
	return &TextReader{scanner: s.newScanner(r, symbols), pool: pool.New(s.link, symbols.alphabet, pool.Options{}), eager: true, format: s.link.Code.Format}
}

// Stats returns the counts so far.
func (r *TextReader) Stats() stream.Stats {
	s := r.pool.Summary()
	return stream.Stats{Frames: s.Frames, Edits: s.Edits, Lost: s.Lost, Rebuilt: s.Rebuilt}
}

// Hint describes the first character that was no symbol, if there was one.
func (r *TextReader) Hint() string { return r.scanner.Stray() }

// Read is like Reader.Read. It gives a frame up at the end of the input, or when
// too many wait for it.
func (r *TextReader) Read(p []byte) (int, error) {
	for len(r.payload) == 0 {
		if err := r.advance(); err != nil {
			return 0, err
		}
	}
	n := copy(p, r.payload)
	r.payload, r.offset = r.payload[n:], r.offset+int64(n)
	return n, nil
}

// advance delivers a frame, reports a fault, or takes in a read.
func (r *TextReader) advance() error {
	if !r.eager && !r.drained {
		return r.takeRead()
	}
	switch part, ok := r.pool.Next(); {
	case ok:
		r.payload = part.Payload
		return r.errorOf(part.Fault)
	case !r.drained:
		r.eager = r.format <= 1 || r.pool.Order() != pool.Shuffled
		return r.takeRead()
	case !r.warned && len(r.pool.Summary().Streams) > 1:
		r.warned = true
		return errors.New("the input holds frames of another stream; decode each stream's reads apart")
	}
	return io.EOF
}

func (r *TextReader) takeRead() error {
	switch read, err := r.scanner.Next(); {
	case err == nil:
		r.pool.Add(read)
	case err == io.EOF && r.scanner.Damage() == nil:
		r.drained = true
		r.pool.Finish()
	default:
		return cmp.Or(r.scanner.Damage(), err)
	}
	return nil
}

func (r *TextReader) errorOf(f *pool.Fault) error {
	switch {
	case f == nil:
		return nil
	case f.Kind == pool.Lost:
		return &stream.LostError{Frame: f.Frame, Count: f.Count, Offset: r.offset, InputOffset: f.Place.Line}
	case f.Kind == pool.CutOff:
		return &stream.TruncatedError{Frame: f.Frame, Offset: r.offset, InputOffset: r.scanner.Place().Line}
	case f.Kind == pool.Mismatch:
		return &stream.MismatchError{Offset: r.offset, InputOffset: r.scanner.Place().Line}
	}
	return fmt.Errorf("%v holds a frame of another stream; decode each stream's reads apart", f.Place)
}
