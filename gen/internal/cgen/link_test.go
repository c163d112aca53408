package cgen_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

// The events of the C reader.
const (
	cData = 1 + iota
	cLost
	cEnd
	cMismatch
	cCutOff
)

// A cEvent is what a reader tells.
type cEvent struct {
	kind, lost int
	data       []byte
	fed        int // the bytes of input before it; one more than all once the input has ended
}

// story returns events as text that does not depend on how the data was divided.
func story(events []cEvent) string {
	var text strings.Builder
	for _, e := range events {
		fmt.Fprintf(&text, "%x%s", e.data, [...]string{
			cLost: fmt.Sprintf(" (%d lost) ", e.lost), cEnd: " (end) ", cMismatch: " (mismatch) ", cCutOff: " (cut off) ",
		}[e.kind])
	}
	return text.String()
}

// A cLink is both ends of a stream, in C and in Go.
type cLink struct {
	*link.Link
	cSubject
	driver *cDriver
	index  int
	hurry  int // 1 to hurry the C reader
}

func newCLink(t testing.TB, d *cDriver, index int, s cSubject) cLink {
	l, err := link.New(s.code)
	must(t, err)
	return cLink{l, s, d, index, 0}
}

// A piece is bytes to write, and whether to flush after them.
type piece struct {
	data  []byte
	flush bool
}

// send returns the frames of a stream, on which both writers must agree.
func (l cLink) send(t testing.TB, id uint32, pieces ...piece) [][]byte {
	t.Helper()
	var want bytes.Buffer
	w, request := l.NewWriter(&want), appendNumbers(nil, int(id))
	must(t, w.SetID(id))
	for _, p := range pieces {
		w.Write(p.data)
		request = appendNumbers(append(appendNumbers(request, len(p.data)), p.data...), 0)
		if p.flush {
			w.Flush()
			request[len(request)-4] = 1
		}
	}
	must(t, w.Close())
	if got := l.driver.ask(t, l.index, 'w', request); !bytes.Equal(got, want.Bytes()) {
		t.Fatalf("the writer sends %d bytes, %.100x, and Go's %d, %.100x", len(got), got, want.Len(), want.Bytes())
	}
	return slices.Collect(slices.Chunk(want.Bytes(), l.WireBytes()))
}

// read returns the events of the C reader, which is fed so many bytes at a time.
func (l cLink) read(t testing.TB, input []byte, size int) (events []cEvent) {
	t.Helper()
	for reply := l.driver.ask(t, l.index, 'r', append(appendNumbers(nil, size, l.hurry), input...)); len(reply) > 0; {
		number := func(i int) int { return int(binary.LittleEndian.Uint32(reply[4*i:])) }
		e, n := cEvent{kind: number(0), fed: number(1)}, number(2)
		reply = reply[12:]
		if e.kind == cLost {
			e.lost = n
		} else {
			e.data, reply = reply[:n], reply[n:]
		}
		events = append(events, e)
	}
	return events
}

// readInGo returns the events of the Go reader, without salvage.
func (l cLink) readInGo(input []byte) (events []cEvent) {
	r, buf := l.NewExactReader(bytes.NewReader(input)), make([]byte, l.Payload())
	for frames := int64(0); ; {
		n, err := r.Read(buf)
		e := cEvent{kind: cData, data: slices.Clone(buf[:n])}
		if lost, ok := errors.AsType[*stream.LostError](err); ok {
			e = cEvent{kind: cLost, lost: int(lost.Count)}
		} else if errors.Is(err, io.ErrUnexpectedEOF) {
			e.kind, frames = cCutOff, r.Stats().Frames
		} else if err == io.EOF && r.Stats().Frames == frames {
			return events // no frame since the latest stream, so this is the end of the input
		} else if err == io.EOF {
			e.kind, frames = cEnd, r.Stats().Frames
		} else if err != nil {
			e.kind, frames = cMismatch, r.Stats().Frames
		}
		events = append(events, e)
	}
}

// compare checks that the C reader tells what the Go reader does, however it is fed, and returns that.
func (l cLink) compare(t testing.TB, what string, input []byte, sizes ...int) string {
	t.Helper()
	want := story(l.readInGo(input))
	for _, size := range sizes {
		if got := story(l.read(t, input, size)); got != want {
			t.Fatalf("%s, fed %d at a time: the reader tells\n%.3000s\nand Go's\n%.3000s", what, size, got, want)
		}
	}
	return want
}

// edit returns frames back to back, after the whole budget has been spent on each.
func (l cLink) edit(r *rand.Rand, frames [][]byte) (input []byte) {
	p, perByte := l.code.Request.Params, 1
	if p.Packed() {
		perByte = 8 / p.SymbolBits()
	}
	for _, frame := range frames {
		symbols := slices.Clone(frame)
		if p.Packed() {
			symbols = make([]byte, len(frame)*perByte)
			l.Packer().Unpack(symbols, slices.Clone(frame))
		}
		input = append(input, spoil(r, symbols, p.MaxEdits, p.MaxSubstitutions)...)
	}
	if !p.Packed() {
		return input
	}
	wire := make([]byte, (len(input)+perByte-1)/perByte)
	l.Packer().Pack(wire, input)
	return wire
}
