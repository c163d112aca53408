package bridge

import (
	"context"
	"errors"
	"io"
	"time"

	"github.com/insdelgen/insdelgen/internal/reads/text"
	"github.com/insdelgen/insdelgen/model/stream"
)

const (
	// A byte waits so long for others to fill its frame.
	hold     = 8 * time.Millisecond
	pieceLen = 4096
)

// A sender cuts the local input into frames.
type sender struct {
	*Bridge
	w    *stream.Writer
	held int              // bytes in the frame that is being filled
	due  <-chan time.Time // when to flush; nil if there is nothing to flush
}

func (b *Bridge) sendStream(ctx context.Context) error {
	pieces, failure := make(chan []byte), error(nil)
	go func() {
		defer close(pieces)
		// A buffer is free again once the other has been taken.
		for buffers, i := new([2][pieceLen]byte), 0; failure == nil; i = 1 - i {
			var n int
			n, failure = b.Local.Read(buffers[i][:])
			pieces <- buffers[i][:n]
		}
	}()
	s := &sender{Bridge: b, w: b.stream.NewWriter(b.line)}
	for open := true; open; {
		var piece []byte
		select {
		case piece, open = <-pieces:
			s.write(piece)
		case <-s.due:
			s.flush(pieces)
		case <-ctx.Done():
			return s.close()
		}
	}
	if failure != io.EOF {
		return failure
	}
	return s.close()
}

// write reports whether it has sent a full frame. The bytes that are then held are younger than that.
func (s *sender) write(piece []byte) (sentFrame bool) {
	if len(piece) == 0 {
		return false
	}
	s.w.Write(piece) // it fails only once the line is closed
	s.count(func(c *Counts) { c.Sent += int64(len(piece)) })
	sentFrame = s.held+len(piece) >= s.stream.Payload()
	s.held = (s.held + len(piece)) % s.stream.Payload()
	if sentFrame || s.due == nil {
		s.due = time.After(hold)
	}
	return sentFrame
}

// flush sends a frame that is not full. That could not start before the wire is free, so what comes until
// then joins it. A slow wire thus gets few such frames, and no queue builds up in the port.
func (s *sender) flush(pieces <-chan []byte) {
	s.line.drain()
	for more := true; more; {
		var piece []byte
		select {
		case piece, more = <-pieces:
		case <-time.After(time.Millisecond / 4):
			more = false
		}
		if s.write(piece) {
			return
		}
	}
	s.w.Flush()
	s.held, s.due = 0, nil
}

// close ends the stream, unless none has begun.
func (s *sender) close() error {
	if s.Counts().Sent == 0 {
		return nil
	}
	err := s.w.Close()
	s.line.drain()
	return err
}

func (b *Bridge) sendPackets(context.Context) error {
	w, lines := b.packets.NewWriter(b.line), text.NewPacketScanner(b.Local, b.packets.MaxPacket())
	for {
		packet, err := lines.Next()
		if bad, ok := errors.AsType[*text.PacketError](err); ok {
			b.fault("not sent: " + bad.Error())
			continue
		}
		if err == io.EOF {
			return nil
		} else if err == nil {
			err = b.sendPacket(w, packet)
		}
		if err != nil {
			return err
		}
	}
}

func (b *Bridge) sendPacket(w *stream.PacketWriter, packet []byte) error {
	b.sending <- struct{}{}
	defer func() { <-b.sending }()
	if err := w.WritePacket(packet); err != nil {
		return err
	}
	b.count(func(c *Counts) { c.Sent++ })
	return nil
}
