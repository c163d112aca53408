package emitted

import (
	"bytes"
	"io"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/insdelgen/insdelgen/generated/bench/packet"
	"github.com/insdelgen/insdelgen/generated/bench/radio"
	"github.com/insdelgen/insdelgen/generated/bench/rough"
	"github.com/insdelgen/insdelgen/generated/dna"
	"github.com/insdelgen/insdelgen/internal/testutil/damage"
)

func written[W io.WriteCloser](newWriter func(io.Writer) W, payload []byte) []byte {
	var wire bytes.Buffer
	w := newWriter(&wire)
	w.Write(payload)
	w.Close()
	return wire.Bytes()
}

func TestBitSlips(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	slip := func(wire []byte, width, wordBytes, edits int) []byte {
		var symbols []byte
		for word := range slices.Chunk(wire, wordBytes) {
			var unpacked []byte
			for bit := 0; bit < 8*len(word); bit += width {
				unpacked = append(unpacked, word[bit/8]<<(bit%8)>>(8-width))
			}
			symbols = append(symbols, damage.AtEdges(r, unpacked, edits, 1<<width)...)
		}
		slipped := make([]byte, (len(symbols)*width+7)/8)
		for i, s := range symbols {
			slipped[i*width/8] |= s << (8 - width - i*width%8)
		}
		return slipped
	}
	payload := damage.Word(r, 200_000, 256)
	for name, reader := range map[string]io.Reader{
		"bits":  radio.NewReader(iotest.HalfReader(bytes.NewReader(slip(written(radio.NewWriter, payload), 1, radio.PackedCodewordLen, radio.MaxEdits)))),
		"bases": dna.NewReader(bytes.NewReader(slip(written(dna.NewWriter, payload), 2, dna.PackedCodewordLen, dna.MaxEdits))),
	} {
		if got, err := io.ReadAll(reader); err != nil || !bytes.Equal(got, payload) {
			t.Errorf("%s: %v after %d bytes", name, err, len(got))
		}
	}
}

func allocated(run func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	run()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

// A rotten link loses a piece of every tenth frame. It is written when it is read.
type rotten struct {
	bytes.Buffer
	frames, hole int
	more         func() bool
}

func (l *rotten) Write(p []byte) (int, error) {
	l.frames++
	if l.frames%10 == 0 {
		l.Buffer.Write(p[l.hole:])
		return len(p), nil
	}
	return l.Buffer.Write(p)
}

func (l *rotten) Read(p []byte) (int, error) {
	for l.Len() == 0 && l.more() {
	}
	return l.Buffer.Read(p)
}

// transfer returns the bytes allocated while n pieces of 1000 bytes cross a rotten link.
func transfer[W io.WriteCloser, R io.Reader](t *testing.T, newWriter func(io.Writer) W, newReader func(io.Reader) R, hole, n int) uint64 {
	link, piece := &rotten{hole: hole}, make([]byte, 1000)
	link.Grow(1 << 14)
	return allocated(func() {
		w, sent, got := newWriter(link), 0, 0
		link.more = func() bool {
			sent++
			if sent > n {
				w.Close()
				return false
			}
			w.Write(piece)
			return true
		}
		for r, err := newReader(link), error(nil); err != io.EOF; {
			var size int
			size, err = r.Read(piece)
			if err != nil && err != io.EOF {
				t.Fatal(err)
			}
			got += size
		}
		if got != n*len(piece) {
			t.Fatalf("%d bytes arrive", got)
		}
	})
}

func TestTenMegabytesNeedNoMoreMemoryThanOne(t *testing.T) {
	for name, run := range map[string]func(int) uint64{
		"rebuilding": func(n int) uint64 { return transfer(t, packet.NewWriter, packet.NewReader, 30, n) },
		"salvage":    func(n int) uint64 { return transfer(t, rough.NewWriter, rough.NewReader, 12, n) },
	} {
		// The runtime itself allocates a little now and then.
		if one, ten := run(1000), run(10_000); ten > one+8192 {
			t.Errorf("%s: %d bytes for 1 MB, and %d for 10 MB", name, one, ten)
		} else {
			t.Logf("%s: %d and %d bytes", name, one, ten)
		}
	}
}
