package stream

import "io"

// PacketTrailer is the bytes of a frame that a packet cannot use. They hold the CRC-32 of the
// body, with every bit inverted if the body is padded.
const PacketTrailer = 4

const errPacketTooLong = fixedError("the packet is longer than MaxPacket")

// SealPacket makes a frame of the packet in its first n bytes. The body is whitened, so that
// the frames of like packets are not alike, and a wrong word has a random CRC.
func SealPacket(frame []byte, n int) {
	body := frame[:len(frame)-PacketTrailer]
	var inversion uint32
	if n < len(body) {
		pad(body, n)
		inversion = ^inversion
	}
	trailer := checksum(0, body) ^ inversion
	putBigEndian(frame[len(body):], trailer)
	whiten(body, body, trailer, 0)
}

// OpenPacket returns the packet of a frame, which it keeps in room, and whether the frame is right.
func OpenPacket(room, frame []byte) (packet []byte, ok bool) {
	body := room[:len(frame)-PacketTrailer]
	trailer := bigEndian(frame[len(body):])
	whiten(body, frame[:len(body)], trailer, 0)
	switch checksum(0, body) {
	case trailer:
		return body, true
	case ^trailer:
		return unpad(body)
	}
	return nil, false
}

// A PacketWriter sends each packet as one frame. It is not safe for concurrent use.
type PacketWriter struct {
	frame []byte
	sink  func(frame []byte) error
}

// NewPacketWriter returns a PacketWriter to dst. The link needs no Format.
func NewPacketWriter(link Link, dst io.Writer) *PacketWriter {
	return &PacketWriter{make([]byte, link.FrameBytes()), newSink(link, dst)}
}

// WritePacket sends p, which has at most MaxPacket bytes, with one call to the underlying
// writer. An error has no effect on later packets.
func (w *PacketWriter) WritePacket(p []byte) error {
	if len(p) > len(w.frame)-PacketTrailer {
		return errPacketTooLong
	}
	SealPacket(w.frame, copy(w.frame, p))
	return w.sink(w.frame)
}

// PacketStats are the counts of a PacketReader.
type PacketStats struct {
	Packets  int64 // delivered
	Edits    int64 // repaired in those
	Salvaged int64 // of those, which had more damage than the proved budget
	// Dropped is an estimate, since packets have no numbers. Each stretch of input between packets
	// counts as the frames that it has room for, and at least one. It is counted when it ends.
	Dropped int64
}

// A PacketReader recovers packets in fixed memory. It is not safe for concurrent use.
type PacketReader struct {
	finder finder
	stats  PacketStats

	// In bytes of the input.
	frameLen int64
	margin   int64 // so much between two packets may be their own edits
	boundary int64 // the input is accounted for up to here
}

// NewPacketReader returns a PacketReader from src. The link needs no Format.
func NewPacketReader(link Link, src io.Reader) *PacketReader {
	r := &PacketReader{frameLen: int64(link.WireBytes()), margin: int64(link.PacketMargin())}
	r.finder.prepare(link, src, []unsealer{packetSeal{}}, packetSeal{})
	r.finder.eager = true
	return r
}

// PacketMargin returns the most bytes that the edits of two packets can leave between them.
func (l *Link) PacketMargin() int {
	return (2*(l.MaxEdits+l.MaxSubstitutions)*l.span() + l.perByte() - 1) / l.perByte()
}

// ReadPacket returns the next packet as soon as it can be decoded, and passes over damage. The
// packet is valid until the next call. An error is that of the source, such as a timeout or
// io.EOF, and after any of them a further call goes on where this one stopped.
func (r *PacketReader) ReadPacket() ([]byte, error) {
	f, err := r.finder.next(true)
	if f == nil {
		if err == io.EOF {
			r.account(r.finder.offset(len(r.finder.buf)))
		}
		return nil, err
	}
	r.account(f.at)
	r.boundary = max(r.boundary, r.finder.offset(r.finder.expected-r.finder.syncLen))
	r.stats.Packets++
	r.stats.Edits += int64(f.edits)
	if f.beyond {
		r.stats.Salvaged++
	}
	return f.body, nil
}

// account counts the input that no packet explains, up to a byte.
func (r *PacketReader) account(at int64) {
	if gap := at - r.boundary; gap > r.margin {
		r.stats.Dropped += max((gap+r.frameLen/2)/r.frameLen, 1)
		r.boundary = at
	}
}

// Stats returns the counts so far.
func (r *PacketReader) Stats() PacketStats { return r.stats }

// Live controls whether the source is a port that never ends, and that may time out with no
// bytes and either no error or io.EOF. ReadPacket then returns an IdleError for each such timeout.
func (r *PacketReader) Live(ok bool) { r.finder.live = ok }

// A packetSeal is the unsealer and the gate of packets: a right CRC is all that they need.
type packetSeal struct{}

func (packetSeal) unseal(f *opened, sealed, room []byte) (ok bool) {
	f.body, ok = OpenPacket(room, sealed)
	return ok
}

func (packetSeal) offer(*opened) answer { return awaited }
