package blueprint

import (
	"bytes"

	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

// Frames are the settings of a stream, or of packets.
type Frames struct {
	Format int
	stream.Framing
	Sync     int  // symbols before each codeword
	LowFirst bool // packed symbols start in the low bits of a byte

	// As in stream.Link.
	Overlap, WireLen int
	Margin           int // of packets
	Vouches          bool

	// Sample is the wire of the bytes 0, 1, 2 and so on, SampleLen of them. A stream has the identity SampleID.
	Sample    []byte
	SampleLen int
	SampleID  uint32
}

func (b *Blueprint) frames() error {
	l, err := link.New(b.Code)
	if err != nil {
		return err
	}
	b.Payload = l.Payload()
	b.Frames = &Frames{
		Format: max(b.Code.Format, 1), Framing: l.Framing, Sync: l.Sync,
		LowFirst: b.Code.Request.Framing.BitOrder == model.LSBFirst,
		Overlap:  l.Overlap(), WireLen: l.WireBytes(), Vouches: b.Code.Vouches(),
		SampleLen: 5*b.Payload/2 + 1, SampleID: 0x123456,
	}
	if b.Packets {
		b.Parts = append(b.Parts, "packets")
		b.Frames.Margin, b.Frames.SampleLen = l.PacketMargin(), b.Payload/2
		b.Frames.Sample = samplePacket(l, b.Frames.SampleLen)
	} else {
		b.Parts = append(b.Parts, "stream")
		b.Frames.Sample = sampleStream(l, b.Frames.SampleID, b.Frames.SampleLen)
	}
	return nil
}

func samplePacket(l *link.Link, length int) []byte {
	packet := make([]byte, length)
	for i := range packet {
		packet[i] = byte(i)
	}
	var wire bytes.Buffer
	l.NewPacketWriter(&wire).WritePacket(packet)
	return wire.Bytes()
}

func sampleStream(l *link.Link, id uint32, length int) []byte {
	var wire bytes.Buffer
	w := l.NewWriter(&wire)
	w.SetID(id) // format 1 has none
	for i := range length {
		w.Write([]byte{byte(i)})
	}
	w.Close()
	return wire.Bytes()
}
