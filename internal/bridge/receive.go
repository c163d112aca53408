package bridge

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/insdelgen/insdelgen/internal/base/plural"
	"github.com/insdelgen/insdelgen/model/stream"
)

// receiveStream writes every stream that arrives to the local side. It tells when one has ended, and when the next begins.
func (b *Bridge) receiveStream(ctx context.Context, peerEnded chan<- bool) error {
	r := b.stream.NewReader(ctx, lineReader{b.line, ctx})
	r.Live(true)
	ended := false
	tell := func(now bool) {
		if now != ended {
			ended = now
			select {
			case peerEnded <- now:
			case <-ctx.Done():
			}
		}
	}
	for buf := make([]byte, b.stream.Payload()); ; {
		n, err := r.Read(buf)
		if n > 0 {
			tell(false)
			_, err = b.Local.Write(buf[:n])
		}
		s := r.Stats()
		b.count(func(c *Counts) {
			c.Received, c.Edits, c.Salvaged, c.Rebuilt, c.Lost = c.Received+int64(n), s.Edits, s.Salvaged, s.Rebuilt, s.Lost
		})
		switch err := err.(type) {
		case nil, stream.IdleError:
		case *stream.LostError:
			b.fault(err.Error())
		case *stream.TruncatedError:
			b.fault("the other end has restarted, so the last that it sent before may be lost")
		case *stream.MismatchError:
			b.fault(err.Error())
			tell(true)
		default:
			if err != io.EOF {
				return err
			}
			tell(true)
		}
	}
}

// receivePackets writes each packet as a line of hexadecimal. Packets have no end to tell of.
func (b *Bridge) receivePackets(ctx context.Context, _ chan<- bool) error {
	r := b.packets.NewReader(ctx, lineReader{b.line, ctx})
	r.Live(true)
	for {
		packet, err := r.ReadPacket()
		if errors.Is(err, stream.IdleError{}) {
			continue
		} else if err != nil {
			return err
		}
		s := r.Stats()
		if dropped := s.Dropped - b.Counts().Lost; dropped > 0 {
			b.fault(fmt.Sprintf("lost about %s, with too much damage", plural.Count(dropped, "packet")))
		}
		b.count(func(c *Counts) { c.Received, c.Edits, c.Salvaged, c.Lost = s.Packets, s.Edits, s.Salvaged, s.Dropped })
		if _, err := fmt.Fprintf(b.Local, "%x\n", packet); err != nil {
			return err
		}
	}
}
