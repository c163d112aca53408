// Package link sets up the streams of a code, for the tool itself and for what it emits.
// Read link.go first.
package link

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/insdelgen/insdelgen/internal/engine"
	"github.com/insdelgen/insdelgen/internal/engine/salvager"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/runtime/rt"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

// A Link makes the writers and readers of a code. It is safe for concurrent use.
type Link struct {
	Code    *model.Code
	Framing stream.Framing // in format 1, only Trailer counts
	Sync    int            // symbols before each codeword of the binary form

	engine    *engine.Codec
	salvager  func() *salvager.Salvager // its tables are made for the first reader
	waryReach func() int                // and so is this
	link      stream.Link               // without a codec
}

// New returns the link of a code, or why it can carry no stream.
func New(code *model.Code) (*Link, error) {
	r := code.Request
	if err := r.Framing.Check(r.Params); err != nil {
		return nil, err
	}
	if least := r.LeastFormat(); max(code.Format, 1) < least {
		return nil, fmt.Errorf("the request needs format %d, and the code has format %d", least, code.Format)
	}
	l := &Link{Code: code, Framing: FramingOf(code), Sync: code.SyncLen(), engine: engine.New(code)}
	l.salvager = sync.OnceValue(func() *salvager.Salvager { return salvager.NewWith(code, l.engine.Clone()) })
	l.waryReach = sync.OnceValue(l.measureReach)
	l.link = stream.Link{
		SymbolBits: r.SymbolBits(), MessageLen: r.MessageLen, CodewordLen: code.Len(),
		MaxEdits: r.MaxEdits, MaxSubstitutions: r.MaxSubstitutions,
		Vouches: code.Vouches(), Format: stream.Format1{}, Sync: stream.NoSync{}, Packer: packer(r.SymbolBits()),
	}
	if code.Format > 1 {
		l.link.Format = stream.Format2{Framing: l.Framing, Spares: stream.Products(rt.AddProducts)}
	}
	if l.Sync > 0 {
		l.link.Sync = stream.SyncWord(l.Sync)
	}
	if r.Framing.BitOrder == model.LSBFirst {
		l.link.Packer = stream.LowFirst{SymbolBits: r.SymbolBits(), HighFirst: l.link.Packer}
	}
	return l, nil
}

// FramingOf returns the settings of a code's frames.
func FramingOf(code *model.Code) stream.Framing {
	f := code.Request.Framing.Explicit()
	framing := stream.Framing{Trailer: f.Trailer, Group: f.Group, Spare: f.Spare, Redraw: f.Redraw}
	if code.Format >= 3 {
		framing.Digest = stream.CRCs{}
	}
	return framing
}

// FrameBytes returns the size of a frame.
func (l *Link) FrameBytes() int { return l.link.FrameBytes() }

// Payload returns the bytes of a stream in a full frame.
func (l *Link) Payload() int { return l.FrameBytes() - l.Framing.Overhead() }

// WireBytes returns the bytes that a frame takes in the binary form.
func (l *Link) WireBytes() int { return l.link.WireBytes() }

// Overlap is that of stream.Link.
func (l *Link) Overlap() int { return l.link.Overlap() }

// Packer returns what packs symbols of 1, 2 and 4 bits in the link's bit order.
func (l *Link) Packer() stream.Packer { return l.link.Packer }

// ReaderBytes returns about how much memory a reader takes, besides the workspaces of
// decoding and salvage.
func (l *Link) ReaderBytes() int { return l.link.ReaderBytes(l.Framing) }

// ReaderBytesWith is ReaderBytes for another group.
func (l *Link) ReaderBytesWith(f stream.Framing) int { return l.link.ReaderBytes(f) }

// Runtime returns the link as emitted code has it, with a codec for one goroutine and no salvage.
func (l *Link) Runtime() stream.Link {
	link := l.link
	link.Codec = l.NewCodec()
	return link
}

// NewSalvager returns a salvager for one goroutine.
func (l *Link) NewSalvager() *salvager.Salvager { return l.salvager().Clone() }

// NewWriter returns a writer of the binary form.
func (l *Link) NewWriter(w io.Writer) *stream.Writer {
	return stream.NewWriter(l.Runtime(), w)
}

// NewFrameWriter returns a writer that lends each sealed frame to sink.
func (l *Link) NewFrameWriter(sink func(frame []byte) error) *stream.Writer {
	return stream.NewFrameWriter(l.link.Format, l.FrameBytes(), sink)
}

// NewReader returns a reader of the binary form, which salvages, and under format 3 takes format 2 as
// well. Once ctx is done it decodes nothing, so that a long search for a frame comes back to r at once.
func (l *Link) NewReader(ctx context.Context, r io.Reader) *stream.Reader {
	return stream.NewReader(l.salvaging(ctx), r)
}

// NewFileReader is NewReader for a source that has all its bytes at hand. It salvages on all cores.
func (l *Link) NewFileReader(ctx context.Context, r io.Reader) *stream.Reader {
	link := l.salvaging(ctx)
	if width := l.Code.Request.SymbolBits(); l.Sync > 0 && width <= 8 {
		a := &aheadSalvager{Salvager: l.newWorker(ctx), link: l}
		a.workers.New = func() any { return new(l.newWorker(ctx)) }
		for i := range l.Sync {
			a.sync = append(a.sync, byte(stream.SyncWord(l.Sync).Symbol(width, i)))
		}
		link.Salvage, link.Ahead = stream.SalvageWith(l.wary(a)), aheadBytes
	}
	return stream.NewReader(link, r)
}

// NewPacketWriter returns a writer of packets.
func (l *Link) NewPacketWriter(w io.Writer) *stream.PacketWriter {
	return stream.NewPacketWriter(l.Runtime(), w)
}

// NewPacketReader returns a reader of packets. It salvages, and heeds ctx as NewReader does.
func (l *Link) NewPacketReader(ctx context.Context, r io.Reader) *stream.PacketReader {
	return stream.NewPacketReader(l.salvaging(ctx), r)
}

// PacketMargin is that of stream.Link.
func (l *Link) PacketMargin() int { return l.link.PacketMargin() }

// Scan is stream.Scan for the binary form. It salvages, and heeds ctx as NewReader does.
func (l *Link) Scan(ctx context.Context, r io.Reader, wants func(stream.Found) bool, take func(stream.Found) error) error {
	return stream.Scan(l.salvaging(ctx), r, wants, take)
}

func (l *Link) salvaging(ctx context.Context) stream.Link {
	link := l.link
	if format, ok := link.Format.(stream.Format2); ok {
		format.Former = true
		link.Format = format
	}
	worker := l.newWorker(ctx)
	link.Codec, link.Salvage, link.Sieve = worker, stream.SalvageWith(l.wary(worker)), l.newSieve()
	return link
}

func (l *Link) newWorker(ctx context.Context) untilDone {
	return untilDone{l.NewCodec(), l.NewSalvager(), ctx.Done()}
}

// NewExactReader returns a reader that does not salvage.
func (l *Link) NewExactReader(r io.Reader) *stream.Reader {
	return stream.NewReader(l.Runtime(), r)
}

// NewErasure returns the code of the spare frames, for one goroutine.
func (l *Link) NewErasure() *stream.Erasure {
	return stream.NewErasure(rt.AddProducts, l.Framing.Spare)
}

// ContentID returns the identity of a stream of all the bytes of r.
func (l *Link) ContentID(r io.Reader) (uint32, error) {
	h := sha256.New()
	_, err := io.Copy(h, r)
	return binary.BigEndian.Uint32(h.Sum(nil)) >> (32 - l.Framing.IDBits()), err
}

// Seal makes a frame the full frame 0 of the stream whose identity is 0, or a full packet.
func (l *Link) Seal(frame []byte) {
	switch {
	case l.Code.Request.Framing.Packets:
		stream.SealPacket(frame, l.Payload())
	case l.Code.Format > 1:
		l.Framing.Seal(frame, stream.Header{})
	default:
		stream.SealFrame1(frame, l.Payload(), 0, false)
	}
}

// Believes reports whether a reader that waits for the frame that Seal makes would take this one
// for a data frame of that stream, or for the first of another. Of packets it takes any that is right.
func (l *Link) Believes(frame []byte) bool {
	if l.Code.Request.Framing.Packets {
		_, ok := stream.OpenPacket(make([]byte, len(frame)), frame)
		return ok
	}
	if l.Code.Format <= 1 {
		_, ok := stream.OpenFrame1(frame)
		return ok
	}
	frame = slices.Clone(frame)
	h, ok := l.Framing.Open(frame)
	_, padded := stream.Payload(frame[:l.Payload()], h.Kind)
	return ok && padded && h.Spare == 0 && !h.Later && (h.Position == 0 || h.Tag == 0 && h.Position < l.Framing.Horizon())
}
