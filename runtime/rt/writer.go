package rt

import "io"

// A Writer cuts the bytes written to it into frames, and writes their codewords
// back to back, each with one call. It is not safe for concurrent use.
type Writer struct {
	link       Link
	dst        io.Writer
	frame      []byte
	word, wire []byte
	held       int // payload bytes in frame
	sequence   int
	closed     bool
	err        error
}

// NewWriter returns a Writer to dst.
func NewWriter(link Link, dst io.Writer) *Writer {
	w := &Writer{link: link, dst: dst, frame: make([]byte, link.FrameBytes()), word: make([]byte, link.CodewordLen*link.span())}
	if w.wire = w.word; link.perByte() > 1 {
		w.wire = make([]byte, link.WireBytes())
	}
	return w
}

// Write sends each frame that p fills, and holds the rest. After an error from
// the underlying writer every call returns that error.
func (w *Writer) Write(p []byte) (n int, err error) {
	if w.closed && w.err == nil {
		return 0, io.ErrClosedPipe
	}
	payload := w.frame[:len(w.frame)-FrameOverhead]
	for n < len(p) && w.err == nil {
		taken := copy(payload[w.held:], p[n:])
		n += taken
		if w.held += taken; w.held == len(payload) {
			w.send(false)
		}
	}
	return n, w.err
}

// Flush sends any bytes that are held, in a frame of their own.
func (w *Writer) Flush() error {
	if w.held > 0 && w.err == nil {
		w.send(false)
	}
	return w.err
}

// Close sends the last frame, without which a reader takes the stream to be cut
// off. It does not close the underlying writer.
func (w *Writer) Close() error {
	if !w.closed && w.err == nil {
		w.send(true)
	}
	w.closed = true
	return w.err
}

func (w *Writer) send(last bool) {
	SealFrame(w.frame, w.held, w.sequence, last)
	w.held, w.sequence = 0, (w.sequence+1)%SequenceSpace
	w.link.Codec.EncodeFrame(w.word, w.frame)
	if w.link.perByte() > 1 {
		Pack(w.link.SymbolBits, w.wire, w.word)
	}
	n, err := w.dst.Write(w.wire)
	if w.err = err; err == nil && n < len(w.wire) {
		w.err = io.ErrShortWrite
	}
}
