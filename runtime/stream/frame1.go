package stream

// A frame of format 1 is the bytes of one message: the payload, padded if it is
// short, three bytes of flags and sequence number, and a CRC-32.
const (
	Trailer1      = 7
	SequenceSpace = 1 << 22

	flagLast  = 1 << 23 // the stream ends here
	flagShort = 1 << 22 // the payload is padded

	// version1 starts the checksum, so frames of another version fail it.
	version1 = 1
)

// A Frame1 is the content of a frame of format 1.
type Frame1 struct {
	Payload  []byte
	Sequence int
	Last     bool
	Checksum uint32
}

// SealFrame1 completes a frame that starts with a payload of n bytes.
func SealFrame1(frame []byte, n, sequence int, last bool) {
	room := len(frame) - Trailer1
	control := uint32(sequence)
	if last {
		control |= flagLast
	}
	if n < room {
		control |= flagShort
		pad(frame[:room], n)
	}
	putBigEndian(frame[room:room+3], control)
	putBigEndian(frame[room+3:], checksum(version1, frame[:room+3]))
}

// OpenFrame1 checks a frame and returns its content.
func OpenFrame1(frame []byte) (f Frame1, ok bool) {
	room := len(frame) - Trailer1
	control := bigEndian(frame[room : room+3])
	f = Frame1{frame[:room], int(control % SequenceSpace), control&flagLast != 0, bigEndian(frame[room+3:])}
	if f.Checksum != checksum(version1, frame[:room+3]) {
		return Frame1{}, false
	}
	if control&flagShort == 0 {
		return f, true
	}
	f.Payload, ok = unpad(f.Payload)
	return f, ok
}

// Format1 is the format of the streams of a format 1 lock file.
type Format1 struct{}

func (Format1) newFramer(frameBytes int) (framer, int) { return new(framer1), frameBytes - Trailer1 }

func (f Format1) unsealers() []unsealer { return []unsealer{f} }

func (Format1) unseal(f *opened, sealed, _ []byte) bool {
	frame, ok := OpenFrame1(sealed)
	f.header, f.body = Header{Tag: frame.Checksum, Position: frame.Sequence}, frame.Payload
	if frame.Last {
		f.header.Kind = Last
	} else if len(frame.Payload) < len(sealed)-Trailer1 {
		f.header.Kind = Short
	}
	return ok
}

// A framer1 makes the frames of format 1.
type framer1 struct{ sequence int }

func (f *framer1) send(w *Writer, last bool) {
	SealFrame1(w.frame, w.held, f.sequence, last)
	f.sequence = (f.sequence + 1) % SequenceSpace
	w.emit()
}

func (*framer1) flush(*Writer) {}

func (*framer1) setID(uint32, bool) error {
	return fixedError("a stream of format 1 has no identity")
}
