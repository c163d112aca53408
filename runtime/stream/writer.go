package stream

import "io"

// A Writer cuts the bytes written to it into frames, and writes their codewords
// back to back, each with one call. It is not safe for concurrent use.
type Writer struct {
	framer  framer
	sink    func(frame []byte) error
	frame   []byte
	payload []byte // the start of frame
	held    int    // bytes in payload
	closed  bool
	err     error
}

// A framer is the part of a Writer that knows the format.
type framer interface {
	// send emits the bytes that are held.
	send(w *Writer, last bool)
	// flush emits what protects the frames sent so far.
	flush(w *Writer)
	setID(id uint32, repeatable bool) error
}

// NewWriter returns a Writer to dst.
func NewWriter(link Link, dst io.Writer) *Writer {
	return NewFrameWriter(link.Format, link.FrameBytes(), newSink(link, dst))
}

// newSink returns what sends a sealed frame to dst, with one call.
func newSink(link Link, dst io.Writer) func(frame []byte) error {
	sync := link.Sync.word(&link)
	symbols := append(sync, make([]byte, link.CodewordLen*link.span())...)
	wire, packed := symbols, link.perByte() > 1
	if packed {
		wire = make([]byte, link.WireBytes())
	}
	return func(frame []byte) error {
		link.Codec.EncodeFrame(symbols[len(sync):], frame)
		if packed {
			link.Packer.Pack(wire, symbols)
		}
		n, err := dst.Write(wire)
		if err == nil && n < len(wire) {
			return io.ErrShortWrite
		}
		return err
	}
}

// NewFrameWriter returns a Writer that lends each sealed frame to sink.
func NewFrameWriter(format Format, frameBytes int, sink func(frame []byte) error) *Writer {
	framer, room := format.newFramer(frameBytes)
	frame := make([]byte, frameBytes)
	return &Writer{framer: framer, sink: sink, frame: frame, payload: frame[:room]}
}

// SetID gives the stream an identity, of which the low 8 to 24 bits count, in place of a
// random one. A reader drops a stream that it has had, so a target without a source of
// randomness must pass something that changes each time, such as a count of its starts.
// It fails in format 1, and once a frame has been sent.
func (w *Writer) SetID(id uint32) error { return w.framer.setID(id, false) }

// SetContentID is SetID for an identity that is a hash of all the stream's bytes. A reader
// that has had the stream's end delivers it again if it comes again.
func (w *Writer) SetContentID(id uint32) error { return w.framer.setID(id, true) }

// Write sends each frame that p fills, and holds the rest. After an error from
// the underlying writer every call returns that error.
func (w *Writer) Write(p []byte) (n int, err error) {
	if w.closed && w.err == nil {
		return 0, io.ErrClosedPipe
	}
	for n < len(p) && w.err == nil {
		taken := copy(w.payload[w.held:], p[n:])
		n += taken
		w.held += taken
		if w.held == len(w.payload) {
			w.framer.send(w, false)
		}
	}
	return n, w.err
}

// Flush sends any bytes that are held, in a frame of their own, and then any spare
// frames of the group so far.
func (w *Writer) Flush() error {
	if w.held > 0 {
		w.framer.send(w, false)
	}
	w.framer.flush(w)
	return w.err
}

// Close sends the last frame, without which a reader takes the stream to be cut
// off, and any spare frames. It does not close the underlying writer.
func (w *Writer) Close() error {
	if !w.closed {
		w.closed = true
		w.framer.send(w, true)
		w.framer.flush(w)
	}
	return w.err
}

// emit sends the frame, which is sealed.
func (w *Writer) emit() {
	w.held = 0
	if w.err == nil {
		w.err = w.sink(w.frame)
	}
}
