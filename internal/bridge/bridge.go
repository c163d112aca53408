// Package bridge runs both directions of a link at once, between a serial port and a program that knows
// nothing of codes. Read bridge.go first. Then send.go and receive.go each have a direction, line.go keeps the
// port open, and pty.go stands in for a port.
//
// Nothing is queued: each direction holds one piece, and waits until the side after it has taken that.
package bridge

import (
	"context"
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/stream"
)

// Options say what a bridge joins.
type Options struct {
	Port  string
	Baud  int // 0 keeps the port's speed
	Local io.ReadWriter
	Say   func(message string) // is told each loss, and each change of the port
}

// Counts are what a bridge has done. They count bytes of a stream, or packets.
type Counts struct {
	Sent, Received           int64
	Edits, Salvaged, Rebuilt int64
	Lost                     int64 // frames or packets
	Faults                   int64 // losses, streams that were cut off or wrong, and lines that were no packets
}

// A Bridge carries a code's stream, or its packets.
type Bridge struct {
	Options
	stream  *stream.Stream  // nil if the code is for packets
	packets *stream.Packets // and otherwise this is
	line    *line
	sending chan struct{} // is full while a packet is being written and counted

	mu     sync.Mutex
	counts Counts
}

// Open opens the port.
func Open(code *model.Code, opts Options) (b *Bridge, err error) {
	b = &Bridge{Options: opts, sending: make(chan struct{}, 1)}
	if code.Request.Framing.Packets {
		b.packets, err = stream.NewPackets(code)
	} else {
		b.stream, err = stream.New(code)
	}
	if err == nil {
		b.line, err = openLine(opts)
	}
	return b, err
}

// Close closes the port.
func (b *Bridge) Close() { b.line.close() }

// Counts returns the counts so far.
func (b *Bridge) Counts() Counts {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.counts
}

// Arrived returns the bytes that have come from the port.
func (b *Bridge) Arrived() int64 { return b.line.arrived.Load() }

func (b *Bridge) count(change func(*Counts)) {
	b.mu.Lock()
	defer b.mu.Unlock()
	change(&b.counts)
}

func (b *Bridge) fault(message string) {
	b.count(func(c *Counts) { c.Faults++ })
	b.Say(message)
}

// farewell is how long a bridge that is told to stop tries to send what it holds, and the end of its stream.
const farewell = time.Second

// Run carries both directions until ctx is done or the local side fails. It also ends once the local input
// has sent something and ended, and the stream from the other end has ended too.
func (b *Bridge) Run(ctx context.Context) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	send, receive := b.sendStream, b.receiveStream
	if b.packets != nil {
		send, receive = b.sendPackets, b.receivePackets
	}
	sent, received, peerEnded := make(chan error, 1), make(chan error, 1), make(chan bool)
	go func() { sent <- send(ctx) }()
	go func() { received <- receive(ctx, peerEnded) }()

	for ended := false; sent != nil || !ended || b.Counts().Sent == 0; {
		select {
		case ended = <-peerEnded:
		case err := <-sent:
			if err != nil {
				return fmt.Errorf("the input: %w", err)
			}
			sent = nil
		case err := <-received:
			if ctx.Err() == nil {
				return err
			}
		case <-ctx.Done():
			if sent != nil {
				b.awaitSender(sent)
			}
			return nil
		}
	}
	return nil
}

// awaitSender lets the sender finish its stream or its packet, so that the counts have all that was sent.
func (b *Bridge) awaitSender(sent <-chan error) {
	var betweenPackets chan<- struct{}
	if b.packets != nil {
		betweenPackets = b.sending
	}
	select {
	case <-sent:
	case betweenPackets <- struct{}{}:
	case <-time.After(farewell):
	}
}
