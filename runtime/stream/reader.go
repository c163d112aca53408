package stream

import "io"

// A Reader recovers the bytes that a Writer sent, in fixed memory. It is not safe
// for concurrent use.
type Reader struct {
	finder    finder
	assembler assembler
	stats     Stats

	payload []byte // what is left of the latest frame
	ending  error  // follows it, if that was a last frame
	offset  int64

	open     bool  // the end of the input would cut a stream off
	boundary int64 // where in the input the latest stream ends

	single, over bool // one stream is wanted, and a stream has just ended
}

// An assembler is the part of a Reader that knows the format.
type assembler interface {
	// judge reports whether a cut that decoded to frame should be taken, and notes in c
	// what the frame holds. The finder may yet prefer an earlier cut.
	judge(c *cut, frame []byte) bool
	// advance takes a step towards the next payload. The one before has been read.
	advance() error
}

// NewReader returns a Reader from src.
func NewReader(link Link, src io.Reader) *Reader {
	r := &Reader{open: true}
	r.finder.prepare(link, src)
	r.assembler = link.Format.newAssembler(r)
	r.finder.judge = r.assembler
	return r
}

// Stats returns the counts so far.
func (r *Reader) Stats() Stats { return r.stats }

// Multistream controls whether streams may follow each other, as they may by default.
// If not, once a stream has ended or been cut off Read returns io.EOF without waiting for
// input. Multistream(true) then lets it go on.
func (r *Reader) Multistream(ok bool) { r.single = !ok }

// Live controls whether the source is a port that never ends, and that may time out with no
// bytes and either no error or io.EOF. Read then returns an IdleError for each such timeout.
func (r *Reader) Live(ok bool) { r.finder.live = ok }

// Read delivers the payload of a frame as soon as the frame can be decoded. It
// returns a *LostError where frames are missing, as they are when it joins in
// mid-stream, a *TruncatedError if the end is missing, and io.EOF after the last
// frame. After any error, io.EOF too, a further call looks for more frames.
func (r *Reader) Read(p []byte) (n int, err error) {
	for len(p) > 0 && err == nil {
		switch {
		case len(r.payload) > 0:
			n = copy(p, r.payload)
			r.payload, r.offset = r.payload[n:], r.offset+int64(n)
			return n, nil
		case r.ending != nil:
			r.ending, r.over, err = nil, true, r.ending
		case r.over && r.single:
			err = io.EOF
		default:
			err = r.assembler.advance()
		}
	}
	return 0, err
}

// count adds the repairs of a frame that was taken to the stats.
func (r *Reader) count(p *parcel) {
	r.stats.Edits += int64(p.edits)
	if p.beyond {
		r.stats.Salvaged++
	}
}

// deliver makes a frame's payload the next to be read, and returns the error for the frames lost
// just before it. A last frame has an ending.
func (r *Reader) deliver(payload []byte, number, lost, at int64, ending error) error {
	r.payload, r.ending, r.open, r.over = payload, ending, ending == nil, false
	r.stats.Frames++
	if r.stats.Lost += lost; lost > 0 {
		return &LostError{number - lost, lost, r.offset, at}
	}
	return nil
}

// truncated returns the error for a stream that is cut off before a frame.
func (r *Reader) truncated(number, at int64) error {
	r.open, r.over = false, true
	return &TruncatedError{number, r.offset, at}
}

// strays reports whether the input up to at goes on past the end of a whole stream by half
// a frame or more, which is taken for part of another.
func (r *Reader) strays(at int64) bool {
	f := &r.finder
	return at-r.boundary > int64(f.stride/f.perByte/2+f.slack)
}

// stalled returns what an error of the source means, while a frame is due.
func (r *Reader) stalled(err error, due int64) error {
	if end := r.finder.offset(len(r.finder.buf)); err == io.EOF && (r.open || r.strays(end)) {
		r.boundary = end
		return r.truncated(due, end)
	}
	return err
}
