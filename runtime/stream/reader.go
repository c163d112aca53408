package stream

import "io"

// A Reader recovers the bytes that a Writer sent, in fixed memory. It is not safe
// for concurrent use.
type Reader struct {
	finder    finder
	sequencer sequencer
	ledger    ledger // the sequencer's

	payload []byte // what is left of the latest frame
	ending  error  // follows it, if that was a last frame
	stall   error  // from the source, to be returned once the sequencer has no more to report
	offset  int64
	single  bool // one stream is wanted
}

// NewReader returns a Reader from src.
func NewReader(link Link, src io.Reader) *Reader {
	r := &Reader{ledger: link.newLedger()}
	r.sequencer = link.Format.newSequencer(&r.ledger, link.FrameBytes())
	r.finder.prepare(link, src, link.Format.unsealers(), r.sequencer)
	return r
}

// Stats returns the counts so far.
func (r *Reader) Stats() Stats { return r.ledger.stats }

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
			err, r.ending = r.ending, nil
		case r.single && !r.ledger.open:
			err = io.EOF
		default:
			err = r.advance()
		}
	}
	return 0, err
}

// advance takes the sequencer's next report, or else gives it what the finder has next.
func (r *Reader) advance() error {
	for {
		news := r.sequencer.next()
		if news.outcome != nothing {
			return r.tell(&news)
		}
		if err := r.stall; err != nil {
			r.stall = nil
			return err
		}
		frame, err := r.finder.next(!r.sequencer.hesitates())
		if frame != nil {
			r.sequencer.take(frame)
			continue
		}
		r.stall = err
		r.sequencer.pause()
		if err == io.EOF {
			r.sequencer.end(r.finder.offset(len(r.finder.buf)))
		}
	}
}

// tell makes the payload of a report the next to be read, and returns the error that comes before it.
func (r *Reader) tell(news *report) error {
	r.payload = news.payload
	switch news.outcome {
	case inputEnded:
		r.stall = nil // this error takes the place of io.EOF
		return &TruncatedError{news.number, r.offset, news.at}
	case cutOff:
		return &TruncatedError{news.number, r.offset, news.at}
	case ended:
		r.ending = io.EOF
	case mismatched:
		r.ending = &MismatchError{r.offset + int64(len(news.payload)), news.at}
	}
	if news.lost > 0 {
		return &LostError{news.number - news.lost, news.lost, r.offset, news.at, news.lap}
	}
	return nil
}
