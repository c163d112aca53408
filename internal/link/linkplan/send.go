package linkplan

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"io"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/channel"
	"github.com/insdelgen/insdelgen/model/rng"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

// send sends so many frames through the real writer and reader, and returns each run of lost ones.
func (p Plan) send(ctx context.Context, noise channel.Noise, frames int, random *rng.Source) (runs []run) {
	write, read := p.writeStream, p.readStream
	if p.Code.Request.Framing.Packets {
		write, read = p.writePackets, p.readPackets
	}
	clean := bytes.NewBuffer(make([]byte, 0, frames*p.WireBytes))
	received := bytes.NewBuffer(make([]byte, 0, (frames+1)*p.WireBytes))
	start := random.Uint64()
	write(clean, frames, start)

	noisy, errorsBefore := channel.New(noise, p.Code.Request.Alphabet, random.Uint64()), []int{0}
	p.link.Relay(received, clean, func(word []model.Symbol) []model.Symbol {
		word, _ = noisy.Send(word)
		errorsBefore = append(errorsBefore, noisy.Errors())
		return word
	})
	read(ctx, ready{received}, frames, start, func(first, count int) {
		first = min(first, frames-1)
		runs = append(runs, run{count, errorsBefore[first+1] - errorsBefore[first]})
	})
	return runs
}

// A ready tells a reader that it may look ahead.
type ready struct{ *bytes.Buffer }

func (r ready) Buffered() int { return r.Len() }

// writeStream sends zeros, which the whitening makes random.
func (p Plan) writeStream(wire io.Writer, frames int, id uint64) {
	w, zeros := p.link.NewWriter(wire), make([]byte, p.Payload)
	w.SetID(uint32(id))
	for range frames - 1 {
		w.Write(zeros)
	}
	w.Close()
}

func (p Plan) readStream(ctx context.Context, wire io.Reader, frames int, _ uint64, lose func(first, count int)) {
	r := p.link.NewReader(ctx, wire)
	for {
		_, err := io.Copy(io.Discard, r)
		lost, ok := errors.AsType[*stream.LostError](err)
		if !ok {
			break
		}
		lose(int(lost.Frame), int(lost.Count))
	}
	if stats := r.Stats(); int(stats.Frames+stats.Lost) < frames {
		lose(int(stats.Frames+stats.Lost), frames-int(stats.Frames+stats.Lost))
	}
}

// numbered returns a packet that starts with as much of a number as it has room for.
func (p Plan) numbered(number uint64) []byte {
	return append(binary.LittleEndian.AppendUint64(nil, number), make([]byte, p.Payload)...)[:p.Payload]
}

func (p Plan) writePackets(wire io.Writer, frames int, start uint64) {
	w := p.link.NewPacketWriter(wire)
	for i := range uint64(frames) {
		w.WritePacket(p.numbered(start + i))
	}
}

func (p Plan) readPackets(ctx context.Context, wire io.Reader, frames int, start uint64, lose func(first, count int)) {
	r := p.link.NewPacketReader(ctx, wire)
	for next := 0; next < frames; next++ {
		packet, _ := r.ReadPacket() // nil at the end
		first := next
		for next < frames && !bytes.Equal(packet, p.numbered(start+uint64(next))) {
			next++
		}
		if next > first {
			lose(first, next-first)
		}
	}
}
