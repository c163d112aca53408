package rt

import "hash/crc32"

// A frame is the bytes of one message: the payload, three bytes of flags and
// sequence number, and a CRC-32. A payload that is not full is followed by 0x80
// and zeros, so its length takes no room of its own.
const (
	FrameOverhead = 7

	frameLast     = 1 << 23 // the stream ends here
	frameShort    = 1 << 22 // the payload is padded
	SequenceSpace = 1 << 22

	// streamVersion starts the checksum, so frames of another version fail it.
	streamVersion = 1
)

// A Frame is the content of a frame.
type Frame struct {
	Payload  []byte
	Sequence int
	Last     bool
	Checksum uint32
}

// SealFrame completes a frame that starts with a payload of n bytes.
func SealFrame(frame []byte, n, sequence int, last bool) {
	room := len(frame) - FrameOverhead
	control := sequence
	if last {
		control |= frameLast
	}
	if n < room {
		control |= frameShort
		clear(frame[n:room])
		frame[n] = 0x80
	}
	StoreShort(frame[room:room+3], uint64(control)<<40)
	StoreShort(frame[room+3:], uint64(crc32.Update(streamVersion, crc32.IEEETable, frame[:room+3]))<<32)
}

// OpenFrame checks a frame and returns its content.
func OpenFrame(frame []byte) (Frame, bool) {
	room := len(frame) - FrameOverhead
	trailer := LoadShort(frame[room:]) >> 8
	control := int(trailer >> 32)
	f := Frame{frame[:room], control % SequenceSpace, control&frameLast != 0, uint32(trailer)}
	if f.Checksum != crc32.Update(streamVersion, crc32.IEEETable, frame[:room+3]) {
		return Frame{}, false
	}
	if control&frameShort == 0 {
		return f, true
	}
	for room--; room > 0 && frame[room] == 0; room-- {
	}
	f.Payload = frame[:room]
	return f, frame[room] == 0x80
}
