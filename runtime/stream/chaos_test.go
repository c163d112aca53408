package stream_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/internal/testutil/skip"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

// A label names a data frame, and is the start of its payload. The rest follows from it.
type label struct{ stream, frame uint32 }

func (b label) payload(size int) []byte {
	head := binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(nil, b.stream), b.frame)
	return append(head, randomBytes(rand.New(rand.NewPCG(uint64(b.stream), uint64(b.frame))), size-len(head))...)
}

// A world is a link on which senders restart, and which edits, wrecks, repeats and mixes frames.
type world struct {
	*rand.Rand
	link   *link.Link
	sizes  [][]int // of the payloads of each stream
	closed []bool
	wire   []byte
	sent   int
}

// stream returns the frames of a new stream. All but an empty last one have a label.
func (w *world) stream(frames int, closed bool) [][]byte {
	var wire recorder
	writer, id := w.link.NewWriter(&wire), uint32(len(w.sizes))
	writer.SetID(w.Uint32())
	sizes := make([]int, frames)
	for i := range sizes {
		sizes[i] = w.link.Payload()
		if w.IntN(20) == 0 || closed && i == frames-1 {
			sizes[i] = 8 + w.IntN(w.link.Payload()-7)
		}
		writer.Write(label{id, uint32(i)}.payload(sizes[i]))
		if sizes[i] < w.link.Payload() && !(closed && i == frames-1) {
			writer.Flush()
		}
	}
	if closed {
		writer.Close()
	}
	w.sizes, w.closed = append(w.sizes, sizes), append(w.closed, closed)
	return wire.frames
}

func (w *world) carry(frames [][]byte) {
	hole := 0
	for i, frame := range frames {
		w.sent++
		switch w.IntN(100) {
		case 0:
			continue
		case 1:
			at := w.IntN(len(frame))
			hole = max(at+64-len(frame), 0)
			w.wire = append(append(w.wire, frame[:at]...), frame[at+64-hole:]...)
			continue
		case 2:
			for range 3 {
				frame = wireOf(w.link, damage(w.Rand, w.link, symbolsOf(w.link, frame)))
			}
		case 3:
			w.wire = append(w.wire, randomBytes(w.Rand, w.IntN(200))...)
		case 4:
			w.wire = append(w.wire, frame...)
		case 5:
			from := max(i-w.IntN(30), 0)
			w.wire = append(w.wire, slices.Concat(frames[from:min(from+3, i)]...)...)
		case 6:
			foreign := w.stream(1+w.IntN(4), w.IntN(2) == 0)
			from := w.IntN(len(foreign))
			w.wire = append(w.wire, slices.Concat(foreign[from:min(from+1+w.IntN(10)/9, len(foreign))]...)...)
		}
		if w.IntN(2) == 0 {
			frame = wireOf(w.link, damage(w.Rand, w.link, symbolsOf(w.link, frame)))
		}
		skipped := min(hole, len(frame))
		w.wire, hole = append(w.wire, frame[skipped:]...), hole-skipped
	}
}

// judge follows a reader by its errors alone, and compares what it gives with the labels.
func (w *world) judge(r *stream.Reader) (delivered int, err error) {
	const none = ^uint32(0)
	seen, due := map[label]bool{}, label{none, 0}
	for _, e := range events(r) {
		lost, _ := errors.AsType[*stream.LostError](e.err)
		switch {
		case lost != nil && lost.Frame == int64(due.frame):
			due.frame += uint32(lost.Count)
		case errors.Is(e.err, io.ErrUnexpectedEOF),
			e.err == io.EOF && (due.stream == none && due.frame > 0 ||
				w.closed[due.stream] && int(due.frame) == len(w.sizes[due.stream])):
			due = label{none, 0}
		case e.err != nil || len(e.payload) < 8:
			return 0, fmt.Errorf("at %v: %x, %v", due, e.payload, e.err)
		default:
			if due.stream == none {
				due.stream = binary.BigEndian.Uint32(e.payload) % uint32(len(w.sizes))
			}
			if sizes := w.sizes[due.stream]; int(due.frame) >= len(sizes) ||
				!bytes.Equal(e.payload, due.payload(sizes[due.frame])) {
				return 0, fmt.Errorf("at %v the payload is wrong: %x", due, e.payload)
			}
			if seen[due] {
				return 0, fmt.Errorf("%v comes twice", due)
			}
			seen[due] = true
			due.frame++
		}
	}
	if due != (label{none, 0}) {
		return 0, fmt.Errorf("the input ends in silence at %v", due)
	}
	return len(seen), nil
}

func TestNoByteIsWrongDoubledOrUnreported(t *testing.T) {
	each(t, []spec{
		packet,
		{family: "marker", message: 47, edits: 1},
		{family: "vt", message: 140, edits: 1, Framing: model.Framing{Group: 5, Spare: 2}},
	}, func(t *testing.T, l *link.Link) {
		r, sent, delivered := rand.New(rand.NewPCG(5, 5)), 0, 0
		for round := 0; sent < skip.Effort(6000, 1_000_000); round++ {
			w := &world{Rand: r, link: l}
			for w.sent < 2000 {
				w.carry(w.stream(1+r.IntN(1+r.IntN(200)), r.IntN(3) > 0))
			}
			reader := l.NewReader(t.Context(), &pieces{w.wire, func() int { return 1 + r.IntN(100) }})
			if round%2 == 1 {
				reader = l.NewExactReader(fileOf(w.wire))
			}
			n, err := w.judge(reader)
			if err != nil {
				t.Fatalf("round %d: %v", round, err)
			}
			sent, delivered = sent+w.sent, delivered+n
		}
		t.Logf("%d frames sent, spare ones too, and %d delivered", sent, delivered)
		if delivered < sent/2 {
			t.Error("too few are delivered")
		}
	})
}

// The input edits a stream: each three bytes say where, how much to remove, and what to put there.
func FuzzReader(f *testing.F) {
	var links []*link.Link
	for _, s := range []spec{
		{family: "marker", message: 47, edits: 1, Framing: model.Framing{Group: 3, Spare: 2}},
		{family: "vt", message: 140, edits: 1},
		{family: "marker", alphabet: 4, message: 131, edits: 2,
			Framing: model.Framing{BitOrder: model.LSBFirst, Group: 4, Spare: 1}},
	} {
		links = append(links, s.build(f))
	}
	f.Add(uint8(0), uint64(0), []byte{10, 64, 0, 200, 3, 1}, []byte("garbage"))
	f.Add(uint8(1), uint64(1), []byte{99, 0, 2, 100, 255, 131}, make([]byte, 300))
	f.Add(uint8(2), uint64(2), []byte{0, 50, 3, 255, 1, 1}, []byte{})
	f.Fuzz(func(t *testing.T, which uint8, seed uint64, script, garbage []byte) {
		w := &world{Rand: rand.New(rand.NewPCG(seed, 0)), link: links[int(which)%len(links)]}
		clean := slices.Concat(slices.Concat(w.stream(7, true), w.stream(2, false), w.stream(4, true))...)
		wire := clean
		for step := range slices.Chunk(script[:min(len(script), 60)/3*3], 3) {
			from := len(wire) * int(step[0]) / 255
			piece := [][]byte{
				nil, garbage[:min(len(garbage), 2000)], {step[2]},
				clean[len(clean)*int(step[2])/256:][:min(len(clean)/256*(256-int(step[2])), 300)],
			}[step[2]%4]
			wire = slices.Concat(wire[:from], piece, wire[min(from+int(step[1]), len(wire)):])
		}
		if _, err := w.judge(w.link.NewReader(t.Context(), &pieces{wire, func() int { return 1 + w.IntN(200) }})); err != nil {
			t.Fatal(err)
		}
	})
}

func allocated(run func()) int {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	run()
	runtime.ReadMemStats(&after)
	return int(after.TotalAlloc - before.TotalAlloc)
}

func TestReaderBytesIsAboutRight(t *testing.T) {
	each(t, []spec{
		packet,
		{family: "vt", message: 1000, edits: 1},
		{family: "vt", alphabet: 2, message: 2000, edits: 1, Framing: model.Framing{Group: 235, Spare: 20}},
	}, func(t *testing.T, l *link.Link) {
		got := allocated(func() { l.NewExactReader(nil) }) - allocated(func() { l.NewCodec() })
		if want := l.ReaderBytes(); got > want*5/4 || got < want*2/3 {
			t.Errorf("a reader takes %d bytes, not %d", got, want)
		}
	})
}
