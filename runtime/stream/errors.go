package stream

import (
	"io"
	"strconv"
)

// Stats count what a Reader has met so far.
type Stats struct {
	Frames   int64 // data frames recovered
	Edits    int64 // edits repaired; those at the edges of a frame may go uncounted
	Lost     int64 // frames missing before a recovered one
	Salvaged int64 // frames with more damage than the code is proved to repair
	Rebuilt  int64 // data frames recovered from spare ones
	Repeated int64 // data frames dropped because they had come before
	Foreign  int64 // undamaged frames dropped because they belong to another stream
}

// A LostError reports frames that are missing. Reading may go on.
type LostError struct {
	Frame       int64 // the number of the first missing frame, from 0
	Count       int64 // how many are missing
	Offset      int64 // the bytes that Read delivered before them
	InputOffset int64 // where in the input the next good frame starts

	lap int64 // unless it is 0, any multiple of this many more may be missing
}

func (e *LostError) Error() string {
	what := "frame " + strconv.FormatInt(e.Frame, 10) + " is"
	if e.Count > 1 {
		what = "frames " + strconv.FormatInt(e.Frame, 10) + " to " + strconv.FormatInt(e.Frame+e.Count-1, 10) + " are"
	}
	text := what + " lost" + where(e.Offset, e.InputOffset)
	if e.lap > 0 {
		text += "; the numbers may be short by a multiple of " + strconv.FormatInt(e.lap, 10)
	}
	return text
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

// A MismatchError takes the place of io.EOF after a stream that lost no frame and yet
// fails the check of the whole. Some of its bytes were wrong. Reading may go on.
type MismatchError struct {
	Offset      int64 // the bytes that Read delivered up to the stream's end
	InputOffset int64 // where in the input its last frame starts
}

func (e *MismatchError) Error() string {
	return "the stream fails the check at its end" + where(e.Offset, e.InputOffset)
}

func where(offset, inputOffset int64) string {
	return ", at byte " + strconv.FormatInt(offset, 10) + " of the output and byte " +
		strconv.FormatInt(inputOffset, 10) + " of the input"
}

// An IdleError tells that a live source has nothing at the moment. Reading may go on.
type IdleError struct{}

func (IdleError) Error() string { return "the link is idle" }

// Timeout returns true, as it does for an expired deadline of package os or net.
func (IdleError) Timeout() bool { return true }

// A fixedError is an error that can be a constant.
type fixedError string

func (e fixedError) Error() string { return string(e) }
