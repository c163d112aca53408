package stream

import (
	"context"
	"errors"
	"io"

	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

// These are the types of the same names in an emitted package.
type (
	PacketWriter = stream.PacketWriter
	PacketReader = stream.PacketReader
	PacketStats  = stream.PacketStats
)

// Packets makes the writers and readers of a code whose request has Framing.Packets. It is safe for concurrent use.
type Packets struct{ link *link.Link }

// NewPackets returns the packets of a code, or why the code can carry none.
func NewPackets(code *model.Code) (*Packets, error) {
	if !code.Request.Framing.Packets {
		return nil, errors.New("the code is not made for packets; generate one with --packets")
	}
	l, err := link.New(code)
	if err != nil {
		return nil, err
	}
	return &Packets{l}, nil
}

// MaxPacket returns the most bytes that a packet can have.
func (p *Packets) MaxPacket() int { return p.link.Payload() }

// WireBytes returns the bytes that any packet takes on the link.
func (p *Packets) WireBytes() int { return p.link.WireBytes() }

// NewWriter returns a writer of packets.
func (p *Packets) NewWriter(w io.Writer) *PacketWriter { return p.link.NewPacketWriter(w) }

// NewReader returns a reader of packets. It salvages, and heeds ctx as the reader of a Stream does.
func (p *Packets) NewReader(ctx context.Context, r io.Reader) *PacketReader {
	return p.link.NewPacketReader(ctx, r)
}

// Relay is that of a Stream.
func (p *Packets) Relay(dst io.Writer, src io.Reader, edit Editor) error {
	return p.link.Relay(dst, src, edit)
}
