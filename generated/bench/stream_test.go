package bench

import (
	"bytes"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/insdelgen/insdelgen/generated/kib"
	"github.com/insdelgen/insdelgen/generated/serial"
)

// A loop repeats its bytes without end.
type loop struct {
	data []byte
	at   int
}

func (l *loop) Read(p []byte) (int, error) {
	n := copy(p, l.data[l.at:])
	l.at = (l.at + n) % len(l.data)
	return n, nil
}

// BenchmarkStream times the reader for each frame that it delivers.
func BenchmarkStream(b *testing.B) {
	b.Run("kib", func(b *testing.B) {
		timeReader(b, kib.NewWriter, kib.NewReader, kib.FramePayload, kib.CodewordLen, kib.MaxEdits)
	})
	b.Run("serial", func(b *testing.B) {
		timeReader(b, serial.NewWriter, serial.NewReader, serial.FramePayload, serial.CodewordLen, serial.MaxEdits)
	})
}

func timeReader[W io.Writer, R io.Reader](b *testing.B, newWriter func(io.Writer) W, newReader func(io.Reader) R, payload, length, edits int) {
	random := rand.New(rand.NewPCG(4, 4))
	var clean bytes.Buffer
	newWriter(&clean).Write(randomWord(random, inputs*payload, 256))
	var damaged, noisy, holed []byte
	for i, word := range slices.Collect(slices.Chunk(clean.Bytes(), length)) {
		damaged = append(damaged, damage(random, word, edits, 256)...)
		noisy = slices.Concat(noisy, randomWord(random, length, 256), word)
		if i%2 == 0 {
			word = word[64:]
		}
		holed = append(holed, word...)
	}
	run := func(name string, wire []byte) {
		r, buf := newReader(&loop{data: wire}), make([]byte, payload)
		measure(b, name, func(int) {
			for n := 0; n == 0; {
				n, _ = r.Read(buf)
			}
		})
	}
	run("clean", clean.Bytes())
	run("repair", damaged)
	run("hole", holed)    // every other frame has lost 64 bytes
	run("garbage", noisy) // a frame's length of it before each frame
}
