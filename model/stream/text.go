package stream

import (
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

const (
	// maxGuesses limits the ways in which the unknown symbols of a read are filled in.
	maxGuesses = 256
	// maxHeldBytes limits the frames that wait for an earlier one.
	maxHeldBytes = 64 << 20
)

// A TextReader recovers a stream from reads, which may come in any order and more
// than once. Its errors are those of rt.Reader, with a line as InputOffset.
type TextReader struct {
	stream *Stream
	reads  *readScanner
	stats  rt.Stats

	due       int64 // the number of the next frame to deliver
	offset    int64
	payload   []byte
	held      map[int64]heldFrame
	checksums map[int64]uint32 // of the first frames, by which a second stream shows
	complete  bool
	drained   bool
	order     []int64 // the numbers of the held frames, once frames are given up
}

type heldFrame struct {
	rt.Frame
	line, edits int
}

// NewTextReader returns a reader of the text form.
func (s *Stream) NewTextReader(r io.Reader, symbols *Symbols) *TextReader {
	return &TextReader{
		stream: s, reads: newReadScanner(r, symbols, s.code.Len()+s.link.MaxEdits+1),
		held: map[int64]heldFrame{}, checksums: map[int64]uint32{},
	}
}

// Stats returns the counts so far.
func (r *TextReader) Stats() rt.Stats { return r.stats }

// Hint describes the first character that was no symbol, if there was one.
func (r *TextReader) Hint() string { return r.reads.foreign }

// Read is like rt.Reader.Read. It gives a frame up at the end of the input, or when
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

// advance delivers a frame, takes in a read, or reports what is missing.
func (r *TextReader) advance() error {
	f, ready := r.held[r.due]
	switch {
	case r.complete && len(r.held) > 0:
		return twoStreams(r.held[r.firstHeld()].line)
	case ready:
		delete(r.held, r.due)
		r.due, r.payload, r.complete = r.due+1, f.Payload, f.Last
		r.stats.Frames++
		r.stats.Edits += int64(f.edits)
		return nil
	case !r.drained && len(r.held)*(r.stream.link.FrameBytes()+128) < maxHeldBytes:
		return r.take()
	case len(r.held) > 0:
		next := r.firstHeld()
		lost := &rt.LostError{Frame: r.due, Count: next - r.due, Offset: r.offset, InputOffset: int64(r.held[next].line)}
		r.due, r.stats.Lost = next, r.stats.Lost+lost.Count
		return lost
	case !r.complete:
		r.complete = true
		return &rt.TruncatedError{Frame: r.due, Offset: r.offset, InputOffset: int64(r.reads.line)}
	}
	return io.EOF
}

// firstHeld returns the least number of a held frame. It sorts only now and then.
func (r *TextReader) firstHeld() int64 {
	for len(r.order) > 0 && r.order[0] < r.due {
		r.order = r.order[1:]
	}
	if len(r.order) == 0 {
		r.order = slices.Sorted(maps.Keys(r.held))
	}
	return r.order[0]
}

// take decodes the next read, and holds its frame.
func (r *TextReader) take() error {
	word, err := r.reads.next()
	if r.drained = err == io.EOF; r.drained {
		return nil
	} else if err != nil {
		return err
	}
	f, ok := r.stream.decodeRead(word)
	if !ok {
		return nil
	}
	// The number nearest to the one that is due.
	number := r.due + (int64(f.Sequence)-r.due+rt.SequenceSpace/2)&(rt.SequenceSpace-1) - rt.SequenceSpace/2
	if number < 0 {
		number += rt.SequenceSpace
	}
	checksum, seen := r.checksums[number]
	if other, ok := r.held[number]; ok {
		checksum, seen = other.Checksum, true
	}
	if seen && checksum != f.Checksum {
		return twoStreams(word.line)
	}
	if number < 1<<12 {
		r.checksums[number] = f.Checksum
	}
	if !seen && number >= r.due {
		r.held[number] = f
		if i, _ := slices.BinarySearch(r.order, number); i < len(r.order) {
			r.order = slices.Insert(r.order, i, number)
		}
	}
	return nil
}

func twoStreams(line int) error {
	return fmt.Errorf("line %d holds a frame of another stream; decode each stream's reads apart", line)
}

// decodeRead tries each value for the first few unknown symbols, so that they cost no
// edits, and takes the rest to be zeros.
func (s *Stream) decodeRead(r read) (heldFrame, bool) {
	var open []int
	guesses, alphabet := 1, s.code.Request.Alphabet
	for i, symbol := range r.symbols {
		if symbol == unknown {
			if r.symbols[i] = 0; guesses*alphabet <= maxGuesses {
				open, guesses = append(open, i), guesses*alphabet
			}
		}
	}
	guess := make([]model.Symbol, len(open))
	for more := true; more; more = rt.NextMessage(alphabet, guess) {
		for i, at := range open {
			r.symbols[at] = guess[i]
		}
		if msg, edits, err := s.code.Decode(r.symbols); err == nil {
			if f, ok := rt.OpenFrame(s.frameOf(msg)); ok {
				return heldFrame{f, r.line, edits}, true
			}
		}
	}
	return heldFrame{}, false
}
