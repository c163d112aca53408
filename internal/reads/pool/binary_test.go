package pool_test

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/insdelgen/insdelgen/internal/link"
	. "github.com/insdelgen/insdelgen/internal/reads/pool"
	"github.com/insdelgen/insdelgen/internal/reads/text"
	"github.com/insdelgen/insdelgen/model"
)

// frames returns the binary form of a file, a frame at a time.
func (l *lab) frames(id uint32, file string) [][]byte {
	var wire bytes.Buffer
	w := l.link.NewWriter(&wire)
	w.SetID(id)
	w.Write([]byte(file))
	w.Close()
	return slices.Collect(slices.Chunk(wire.Bytes(), l.link.WireBytes()))
}

// finish returns the bytes of a pool, with a question mark for each fault.
func finish(p *Pool) string {
	var got strings.Builder
	p.Finish()
	for part, ok := p.Next(); ok; part, ok = p.Next() {
		got.Write(part.Payload)
		if part.Fault != nil {
			got.WriteString("?")
		}
	}
	return got.String()
}

func (l *lab) merge(frames [][]byte, id *uint32) (string, Summary) {
	p := New(l.link, nil, Options{ID: id})
	if err := p.AddBinary(l.Context(), bytes.NewReader(slices.Concat(frames...))); err != nil {
		l.Fatal(err)
	}
	return finish(p), p.Summary()
}

// Two senders each send twice. Every frame is shuffled, and one of its copies is wrecked.
func TestBinaryFramesInAnyOrder(t *testing.T) {
	for _, c := range []struct {
		family         string
		format, frames int
		model.Framing
	}{
		{"vt", 3, 9000, model.Framing{Trailer: 4}}, // three laps
		{"vt", 2, 300, model.Framing{Trailer: 5, Group: 16, Spare: 4}},
		{"vt", 3, 600, model.Framing{Trailer: 6, Group: 235, Spare: 20}},
		{"marker", 3, 100, model.Framing{}},
		{"marker", 3, 1, model.Framing{Trailer: 4}},
	} {
		l := newLab(t, c.family, bases, 64, c.Framing)
		reader := l.link
		l.link.Code.Format = c.format
		l.link, _ = link.New(l.link.Code)
		large, small := l.file(c.frames*l.link.Payload()+1), l.file(1)
		sent := slices.Concat(l.frames(0xa, large), l.frames(0xb, small))
		whole := len(sent)
		for _, frame := range sent {
			sent = append(sent, frame[:l.IntN(len(frame)/2)])
		}
		l.Shuffle(len(sent), func(i, j int) { sent[i], sent[j] = sent[j], sent[i] })

		l.link.Code.Format, l.link = 3, reader
		got, s := l.merge(sent, nil)
		if got != large || s.Former != (c.format == 2) || len(s.Streams) != 2 ||
			s.Decoded+s.Salvaged+s.Strangers != int64(whole) {
			t.Errorf("%+v gives %d bytes of %d, and from %d frames %+v", c, len(got), len(large), whole, s)
		}
		if got, _ := l.merge(sent, new(uint32(0xb))); got != small {
			t.Errorf("%+v: the other stream gives %q", c, got)
		}
	}
}

func TestBinaryFramesOfFormat1(t *testing.T) {
	l := frozenLab(t)
	file := l.file(1000)
	frames := l.frames(0, file)
	if got, _ := l.merge(slices.Concat(frames[20:], frames[:25]), nil); got != file {
		t.Errorf("got %q", got)
	}
}

func TestAPoolHasAnyNumberOfStreams(t *testing.T) {
	l := newLab(t, "vt", bases, 124, model.Framing{})
	var strands []string
	var frames [][]byte
	file := l.file(200)
	for id := range uint32(5001) {
		content := map[bool]string{true: file, false: fmt.Sprint("file ", id)}[id == 5000]
		strands, frames = append(strands, l.strands(id*3331, content)...), append(frames, l.frames(id*3331, content)...)
	}
	p := New(l.link, l.alphabet, Options{})
	scanner := text.NewScanner(l.alphabet, l.link.Code.Len(), "pool", false, strings.NewReader(strings.Join(strands, "\n")))
	for read, err := scanner.Next(); err == nil; read, err = scanner.Next() {
		p.Add(read)
	}
	if got := finish(p); got != file || len(p.Summary().Streams) != 5001 {
		t.Errorf("the text gives %q, among %d streams", got, len(p.Summary().Streams))
	}
	if got, s := l.merge(frames, nil); got != file || len(s.Streams) != 5001 {
		t.Errorf("the binary form gives %q, among %d streams", got, len(s.Streams))
	}
}
