package stream

import (
	"context"
	"errors"
	"io"
	"iter"
	"runtime"
)

// A TextReader recovers a stream from reads, which may come in any order and more
// than once. Its errors are those of a Reader, with a line as InputOffset.
//
// Deprecated: use Stream.Recover, which also takes several inputs and says why a frame is lost.
type TextReader struct {
	recovery *recovery
	next     func() ([]byte, error, bool)
	payload  []byte
}

// NewTextReader returns a reader of the text form.
//
// Deprecated: use Stream.Recover.
func (s *Stream) NewTextReader(r io.Reader, symbols *Symbols) *TextReader {
	recovery, _ := s.newRecovery(nil, PoolOptions{Symbols: symbols})
	next, stop := iter.Pull2(func(yield func([]byte, error) bool) { recovery.yieldAll(r, yield) })
	reader := &TextReader{recovery: recovery, next: next}
	runtime.AddCleanup(reader, func(stop func()) { stop() }, stop)
	return reader
}

// A yielder hands over what a recovery writes, until that is no longer wanted.
type yielder struct {
	yield   func([]byte, error) bool
	stopped bool
}

func (y *yielder) tell(b []byte, err error) { y.stopped = y.stopped || !y.yield(b, err) }

func (y *yielder) Write(b []byte) (int, error) {
	y.tell(b, nil)
	if y.stopped {
		return 0, io.ErrClosedPipe
	}
	return len(b), nil
}

func (r *recovery) yieldAll(src io.Reader, yield func([]byte, error) bool) {
	y := &yielder{yield: yield}
	r.dst = y
	r.KeepGoing = func(f *Fault) { y.tell(nil, f.asReaderError()) }
	r.Warn = func(err error) { y.tell(nil, err) }
	err := r.run(context.Background(), []io.Reader{src})
	if err == nil && len(r.pool.Summary().Streams) > 1 {
		y.tell(nil, errors.New("the input holds frames of another stream; decode each stream's reads apart"))
	}
	for err != nil && !y.stopped {
		y.tell(nil, err)
	}
}

func (f *Fault) asReaderError() error {
	switch f.Kind {
	case Lost:
		return &LostError{Frame: f.Frame, Count: f.Count, Offset: f.Offset, InputOffset: f.line}
	case CutOff:
		return &TruncatedError{Frame: f.Frame, Offset: f.Offset, InputOffset: f.line}
	case Mismatch:
		return &MismatchError{Offset: f.Offset, InputOffset: f.line}
	}
	return f
}

// Stats returns the counts so far.
func (r *TextReader) Stats() Stats {
	s := r.recovery.pool.Summary()
	return Stats{Frames: s.Frames, Edits: s.Edits, Lost: s.Lost, Rebuilt: s.Rebuilt}
}

// Hint describes the first character that was no symbol, if there was one.
func (r *TextReader) Hint() string { return r.recovery.firstStray() }

// Read is like Reader.Read. It gives a frame up at the end of the input, or when
// too many wait for it.
func (r *TextReader) Read(p []byte) (int, error) {
	for len(r.payload) == 0 {
		payload, err, ok := r.next()
		if !ok {
			return 0, io.EOF
		}
		if err != nil {
			return 0, err
		}
		r.payload = payload
	}
	n := copy(p, r.payload)
	r.payload = r.payload[n:]
	return n, nil
}
