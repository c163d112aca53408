package rt

import (
	"io"
	"strconv"
)

// Stats count what a Reader has met so far.
type Stats struct {
	Frames int64 // frames recovered
	Edits  int64 // edits repaired in them; those at the edges of a frame may go uncounted
	Lost   int64 // frames missing before a recovered one
}

// A LostError reports frames that are missing. Reading may go on.
type LostError struct {
	Frame       int64 // the number of the first missing frame, from 0
	Count       int64 // how many are missing
	Offset      int64 // the bytes that Read delivered before them
	InputOffset int64 // where in the input the next good frame starts
}

func (e *LostError) Error() string {
	what := "frame " + strconv.FormatInt(e.Frame, 10) + " is"
	if e.Count > 1 {
		what = "frames " + strconv.FormatInt(e.Frame, 10) + " to " + strconv.FormatInt(e.Frame+e.Count-1, 10) + " are"
	}
	return what + " lost" + where(e.Offset, e.InputOffset)
}

// A TruncatedError reports a stream without its last frame: the input ended, or
// another stream began. Reading may go on.
type TruncatedError struct {
	Frame       int64 // the number of the first missing frame, from 0
	Offset      int64 // the bytes that Read delivered before it
	InputOffset int64 // where the input ended, or the other stream starts
}

func (e *TruncatedError) Error() string {
	return "the stream is cut off before frame " + strconv.FormatInt(e.Frame, 10) + where(e.Offset, e.InputOffset)
}

// Unwrap returns io.ErrUnexpectedEOF.
func (e *TruncatedError) Unwrap() error { return io.ErrUnexpectedEOF }

func where(offset, inputOffset int64) string {
	return ", at byte " + strconv.FormatInt(offset, 10) + " of the output and byte " + strconv.FormatInt(inputOffset, 10) + " of the input"
}

// A Reader recovers the bytes that a Writer sent, in fixed memory. It is not safe
// for concurrent use.
type Reader struct {
	finder finder
	stats  Stats

	found    cut  // the latest frame, less the payload that was delivered
	waiting  bool // found is yet to be checked against number
	ending   bool // io.EOF follows the payload
	open     bool // the end of the input would cut a stream off
	number   int64
	offset   int64
	boundary int64 // where in the input the latest stream ended
}

// NewReader returns a Reader from src.
func NewReader(link Link, src io.Reader) *Reader {
	return &Reader{finder: newFinder(link, src), open: true}
}

// Stats returns the counts so far.
func (r *Reader) Stats() Stats { return r.stats }

// Read delivers the payload of a frame as soon as the frame can be decoded. It
// returns a *LostError where frames are missing, as they are when it joins in
// mid-stream, a *TruncatedError if the end is missing, and io.EOF after the last
// frame. After any error, io.EOF too, a further call looks for more frames.
func (r *Reader) Read(p []byte) (n int, err error) {
	for len(p) > 0 {
		switch {
		case r.waiting:
			err = r.admit()
		case len(r.found.frame.Payload) > 0:
			n = copy(p, r.found.frame.Payload)
			r.found.frame.Payload = r.found.frame.Payload[n:]
			r.offset += int64(n)
			return n, nil
		case r.ending:
			r.ending, err = false, io.EOF
		default:
			err = r.find()
		}
		if err != nil {
			break
		}
	}
	return 0, err
}

// find waits for a frame.
func (r *Reader) find() error {
	c, err := r.finder.next()
	if err == nil {
		// A link may repeat a frame.
		if r.number == 0 || c.frame.Sequence != r.found.frame.Sequence || c.frame.Checksum != r.found.frame.Checksum {
			r.found, r.waiting = c, true
		}
		return nil
	}
	end := r.finder.offset(len(r.finder.buf))
	// After a whole stream, half a frame or more is taken for part of another.
	if err == io.EOF && (r.open || end-r.boundary > int64(r.finder.link.WireBytes()/2+r.finder.slack)) {
		r.open, r.boundary = false, end
		return &TruncatedError{r.number, r.offset, end}
	}
	return err
}

// admit compares the number of the frame found with the one that is due.
func (r *Reader) admit() error {
	due, start := r.number, r.finder.offset(r.found.start)
	skipped := (int64(r.found.frame.Sequence) - due) & (SequenceSpace - 1)
	if due > 0 && skipped >= SequenceSpace/2 {
		r.number = 0
		return &TruncatedError{due, r.offset, start}
	}
	r.waiting, r.open, r.ending = false, !r.found.frame.Last, r.found.frame.Last
	r.stats.Frames++
	r.stats.Edits += int64(r.found.edits)
	r.stats.Lost += skipped
	if r.number += skipped + 1; r.found.frame.Last {
		r.number, r.boundary = 0, r.finder.offset(r.found.end)
	}
	if skipped > 0 {
		return &LostError{due, skipped, r.offset, start}
	}
	return nil
}
