package bench

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/insdelgen/insdelgen/internal/testutil/damage"

	"github.com/klauspost/reedsolomon"

	"github.com/insdelgen/insdelgen/generated/bench/packet"
	"github.com/insdelgen/insdelgen/generated/bench/rough"
	"github.com/insdelgen/insdelgen/generated/kib"
	"github.com/insdelgen/insdelgen/generated/serial"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/runtime/rt"
	"github.com/insdelgen/insdelgen/runtime/stream"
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
	newWriter(&clean).Write(damage.Word(random, inputs*payload, 256))
	var damaged, noisy, holed []byte
	for i, word := range slices.Collect(slices.Chunk(clean.Bytes(), length)) {
		damaged = append(damaged, damage.Anywhere(random, word, edits, 256)...)
		noisy = slices.Concat(noisy, damage.Word(random, length, 256), word)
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

// A recorder keeps each write, which is a frame.
type recorder struct{ frames [][]byte }

func (r *recorder) Write(p []byte) (int, error) {
	r.frames = append(r.frames, slices.Clone(p))
	return len(p), nil
}

// pieces returns its bytes in reads of one size.
type pieces struct {
	rest []byte
	size int
}

func (s *pieces) Read(p []byte) (int, error) {
	if len(s.rest) == 0 {
		return 0, io.EOF
	}
	n := copy(p[:min(len(p), s.size)], s.rest)
	s.rest = s.rest[n:]
	return n, nil
}

// BenchmarkLoss times a reader of format 3 on 100 frames with the full budget of edits, of which a tenth
// are lost to a hole of a quarter to three quarters of their length. It reports the ratio to the time
// without those holes.
func BenchmarkLoss(b *testing.B) {
	b.Run("packet", func(b *testing.B) {
		timeLoss(b, packet.NewWriter, packet.NewReader, packet.FramePayload, packet.MaxEdits)
	})
	b.Run("kib", func(b *testing.B) {
		// The lock of package kib has format 1. This is the link that a new one gives.
		framing, params := model.Framing{}.Explicit(), model.Params{Alphabet: kib.Alphabet, MessageLen: kib.MessageLen, MaxEdits: kib.MaxEdits}
		link := stream.Link{
			SymbolBits: 8, MessageLen: kib.MessageLen, CodewordLen: kib.CodewordLen, MaxEdits: kib.MaxEdits, Codec: new(kibCodec),
			Format: stream.Format2{Framing: stream.Framing{Trailer: framing.Trailer, Digest: stream.CRCs{}}}, Sync: stream.SyncWord(framing.SyncLen(params, kib.CodewordLen)),
		}
		timeLoss(b, func(w io.Writer) io.Writer { return stream.NewWriter(link, w) }, func(r io.Reader) io.Reader { return stream.NewReader(link, r) }, kib.FramePayload, kib.MaxEdits)
	})
	b.Run("rough", func(b *testing.B) { timeLoss(b, rough.NewWriter, rough.NewReader, rough.FramePayload, rough.MaxEdits) })
}

type kibCodec struct{ decoder kib.Decoder }

func (*kibCodec) EncodeFrame(word, frame []byte) {
	kib.Encode((*kib.Codeword)(word), (*kib.Message)(frame))
}

func (c *kibCodec) DecodeFrame(frame, word []byte) (int, bool) {
	edits, err := c.decoder.Decode((*kib.Message)(frame), word)
	return edits, err == nil
}

func timeLoss[W io.Writer, R io.Reader](b *testing.B, newWriter func(io.Writer) W, newReader func(io.Reader) R, payload, edits int) {
	random := rand.New(rand.NewPCG(5, 5))
	var sent recorder
	newWriter(&sent).Write(damage.Word(random, 100*payload, 256))
	var repaired, holed []byte
	for i, frame := range sent.frames[:100] {
		arrives := damage.Anywhere(random, frame, edits, 256)
		repaired = append(repaired, arrives...)
		if hole := len(frame)/4 + random.IntN(len(frame)/2); i%10 == 5 {
			at := random.IntN(len(frame) - hole)
			arrives = slices.Concat(frame[:at], frame[at+hole:])
		}
		holed = append(holed, arrives...)
	}
	buf := make([]byte, payload)
	for _, size := range []int{1, 32, 1 << 20} {
		read := func(wire []byte) float64 {
			r, start := newReader(&pieces{wire, size}), time.Now()
			for err := error(nil); !errors.Is(err, io.ErrUnexpectedEOF); {
				_, err = r.Read(buf)
			}
			return time.Since(start).Seconds()
		}
		b.Run(fmt.Sprint("reads=", size), func(b *testing.B) {
			for b.Loop() {
				read(holed)
			}
			// Other load only adds time, so the least of some turns is the best measure.
			loss, repair := math.Inf(1), math.Inf(1)
			for range 41 {
				loss, repair = min(loss, read(holed)), min(repair, read(repaired))
			}
			b.ReportMetric(loss/repair, "repairs")
		})
	}
}

// BenchmarkSpares makes the spare bodies of a group, and rebuilds as many data bodies, beside the peer.
func BenchmarkSpares(b *testing.B) {
	for _, c := range []struct{ group, spare, size int }{{16, 4, 40}, {32, 4, 1017}, {32, 4, 1024}, {64, 10, 512}, {16, 4, 4096}} {
		random, name := rand.New(rand.NewPCG(6, 6)), fmt.Sprintf("%d+%d/%d/", c.group, c.spare, c.size)
		all := damage.Word(random, (c.group+c.spare)*c.size, 256)
		bodies, spares, room := slices.Collect(slices.Chunk(all, c.size)), all[c.group*c.size:], make([]byte, c.spare*c.size)
		ours, left := stream.NewErasure(rt.AddProducts, c.spare), make([][]byte, len(bodies))
		peer, err := reedsolomon.New(c.group, c.spare, reedsolomon.WithMaxGoroutines(1))
		if err != nil {
			b.Fatal(err)
		}
		// The peer keeps the inverse for each pattern of loss, which this many patterns let it use.
		var losses [inputs][]int
		for i := range losses {
			losses[i] = random.Perm(c.group)[:c.spare]
		}
		measure(b, name+"make", func(int) {
			clear(spares)
			ours.Add(spares, 0, bodies[:c.group])
		})
		measure(b, name+"rebuild", func(i int) {
			copy(left, bodies)
			for _, lost := range losses[i] {
				left[lost] = nil
			}
			ours.Rebuild(room, left[:c.group], left[c.group:])
		})
		measure(b, name+"peer-make", func(int) { peer.Encode(bodies) })
		measure(b, name+"peer-rebuild", func(i int) {
			copy(left, bodies)
			for k, lost := range losses[i] {
				left[lost] = room[k*c.size:][:0]
			}
			peer.ReconstructData(left)
		})
	}
}
