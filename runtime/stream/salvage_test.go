package stream_test

import (
	"bytes"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/internal/testutil/skip"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

var roughCodes = []spec{{family: "marker", message: 200, edits: 4}, {family: "marker", message: 200, edits: 4, format: 1}}

func noisy(r *rand.Rand, wire []byte, del, sub float64) (out []byte) {
	for _, b := range wire {
		if r.Float64() < sub {
			b ^= byte(1 + r.IntN(255))
		}
		if r.Float64() >= del {
			out = append(out, b)
		}
	}
	return out
}

func TestSalvageOnARoughLink(t *testing.T) {
	each(t, roughCodes, func(t *testing.T, l *link.Link) {
		r := rand.New(rand.NewPCG(7, 7))
		data, payloads := fullFrames(r, l, skip.Effort(500, 20_000))
		wire := noisy(r, slices.Concat(send(l, 1, data)...), 1e-3, 1e-2)
		for _, src := range []io.Reader{fileOf(wire), inReadsOf(32, wire)} {
			reader := l.NewReader(t.Context(), src)
			got, err := follow(reader, payloads)
			if stats := reader.Stats(); err != nil || len(got) < len(payloads)*99/100 || stats.Salvaged < stats.Frames/3 {
				t.Errorf("%v, %+v", err, stats)
			}
			t.Logf("%+v", reader.Stats())
		}
	})
}

// spoil changes more bytes of a frame than Decode repairs, and drops some.
func spoil(frame []byte, drop int) []byte {
	frame = slices.Clone(frame)
	for _, at := range []int{30, 31, 32} {
		frame[at] ^= 0x10
	}
	return slices.Delete(frame, 100, 100+drop)
}

// The frames after a wreck start nobody knows where, and none of them decodes.
func TestSalvageFindsItsPlaceAgain(t *testing.T) {
	each(t, roughCodes, func(t *testing.T, l *link.Link) {
		r, lost, rounds := rand.New(rand.NewPCG(8, 8)), 0, skip.Effort(20, 500)
		for round := range rounds {
			data, payloads := fullFrames(r, l, 5)
			var wire []byte
			for i, frame := range send(l, 1, data) {
				frame = spoil(frame, 0)
				if i == round%3 {
					frame = randomBytes(r, r.IntN(1000))
				}
				wire = append(wire, frame...)
			}
			got, err := follow(l.NewReader(t.Context(), inReadsOf(1<<r.IntN(12), wire)), payloads)
			if err != nil {
				t.Fatal(err)
			}
			lost += len(payloads) - 1 - len(got)
		}
		t.Logf("%d more frames are lost to %d wrecks", lost, rounds)
		if lost > rounds/10 {
			t.Fail()
		}
	})
}

func TestALonePacketIsSalvagedWithoutTheNext(t *testing.T) {
	each(t, roughCodes, func(t *testing.T, l *link.Link) {
		data, payloads := fullFrames(rand.New(rand.NewPCG(9, 9)), l, 4)
		frames, buf := send(l, 1, data), make([]byte, l.Payload())
		for _, c := range []struct{ read, drop int }{{4096, 0}, {4096, 6}, {32, 0}} {
			src := &pieces{size: func() int { return c.read }}
			r := l.NewReader(t.Context(), blocking{t, src})
			for i, frame := range frames[:4] {
				src.rest = append(src.rest, spoil(frame, c.drop)...)
				if n, err := r.Read(buf); err != nil || !bytes.Equal(buf[:n], payloads[i]) {
					t.Fatalf("%+v: frame %d gives %v", c, i, err)
				}
			}
		}
		// A port that is polled gives a byte at a time, and then stays idle.
		polled := &port{t: t}
		for _, b := range spoil(frames[0], 6) {
			polled.script = append(polled.script, nil, nil, []byte{b})
		}
		polled.script = append(polled.script, make([][]byte, 10)...)
		r, spent := countingReader(l, polled)
		r.Live(true)
		for n := 0; n == 0; {
			n, _ = r.Read(buf)
		}
		if !bytes.Equal(buf, payloads[0]) || spent.salvages != 1 {
			t.Errorf("polling takes %+v", *spent)
		}
	})
}

// Salvage may take the start of the next frame for changed symbols.
func TestSalvageHidesNoFrame(t *testing.T) {
	each(t, roughCodes, func(t *testing.T, l *link.Link) {
		data, payloads := fullFrames(rand.New(rand.NewPCG(10, 10)), l, 2)
		frames := send(l, 1, data)
		for hole := 1; hole < 40; hole++ {
			wire := slices.Concat(frames[0][:len(frames[0])-hole], frames[1], frames[2][hole:])
			for _, src := range []io.Reader{inReadsOf(7, wire), fileOf(wire)} {
				got, err := follow(l.NewReader(t.Context(), src), payloads)
				if err != nil || !got[1] || hole <= 8 && len(got) < 3 {
					t.Fatalf("a hole of %d gives %v and %v", hole, got, err)
				}
			}
		}
	})
}

func drain(r *stream.Reader) stream.Stats {
	events(r)
	return r.Stats()
}

func TestWhatDecodeRepairsIsNotSalvaged(t *testing.T) {
	each(t, roughCodes, func(t *testing.T, l *link.Link) {
		r := rand.New(rand.NewPCG(11, 11))
		var wire []byte
		for _, frame := range send(l, 1, randomBytes(r, 100*l.Payload())) {
			wire = append(wire, wireOf(l, damage(r, l, symbolsOf(l, frame)))...)
		}
		for _, src := range []io.Reader{fileOf(wire), inReadsOf(1, wire), inReadsOf(32, wire), inReadsOf(1<<20, wire)} {
			// The first and the final read are of odd sizes, like those at the end of a burst.
			reader, spent := countingReader(l, src)
			if stats := drain(reader); stats.Frames != 101 || stats.Salvaged != 0 || spent.salvages > 2 {
				t.Errorf("%+v, %+v", stats, *spent)
			}
		}
	})
}

func TestGarbageTakesLinearWorkAndGivesNothing(t *testing.T) {
	each(t, append([]spec{{family: "vt", message: 100, edits: 1}}, roughCodes...), func(t *testing.T, l *link.Link) {
		garbage := randomBytes(rand.New(rand.NewPCG(12, 12)), 20_000)
		for _, wire := range [][]byte{garbage, make([]byte, len(garbage))} {
			for _, size := range []int{1, 32, 1 << 20} {
				reader, spent := countingReader(l, inReadsOf(size, wire))
				stats := drain(reader)
				if stats.Frames != 0 || spent.decodes > len(wire)*(l.Code.Request.MaxEdits+2) ||
					spent.salvages > len(wire)/l.Code.Len()+4 {
					t.Errorf("in reads of %d: %+v, %+v", size, stats, *spent)
				}
			}
		}
	})
}

// Each hopeless frame is near enough to a true one to make salvage try hard.
func TestHopelessFramesGiveNoWrongOne(t *testing.T) {
	each(t, []spec{
		{family: "marker", message: 24, edits: 1}, {family: "marker", message: 24, edits: 1, format: 1},
	}, func(t *testing.T, l *link.Link) {
		r, hopeless := rand.New(rand.NewPCG(13, 13)), 0
		for hopeless < skip.Effort(300, 20_000) {
			data, payloads := fullFrames(r, l, 500)
			wire := noisy(r, slices.Concat(send(l, r.Uint32(), data)...), 0.03, 0.1)
			got, err := follow(l.NewReader(t.Context(), fileOf(wire)), payloads)
			if err != nil {
				t.Fatal(err)
			}
			hopeless += len(payloads) - len(got)
		}
	})
}

func TestALostFrameCostsFewDecodings(t *testing.T) {
	each(t, []spec{
		{family: "vt", message: 4096, edits: 1},
		{family: "vt", alphabet: 2, message: 2048, edits: 1},
		{family: "marker", message: 200, edits: 4},
		{family: "separator", message: 412, edits: skip.Effort(12, 64)},
	}, func(t *testing.T, l *link.Link) {
		r := rand.New(rand.NewPCG(14, 14))
		var repaired, holed [][]byte
		for i, frame := range send(l, 1, randomBytes(r, 19*l.Payload())) {
			word := symbolsOf(l, frame)
			for range l.Code.Request.MaxEdits {
				at := r.IntN(len(word))
				word = slices.Replace(word, at, at+1, [][]byte{{byte(r.IntN(2))}, word[at]}[:2*r.IntN(2)]...)
			}
			repaired = append(repaired, word...)
			if i%10 == 5 {
				word = slices.Delete(word, len(word)/3, len(word)/2+r.IntN(len(word)/2))
			}
			holed = append(holed, word...)
		}
		for _, size := range []int{1, 32, 1 << 20} {
			var decodes [2]int
			for i, symbols := range [][][]byte{repaired, holed} {
				reader, spent := countingExactReader(l, inReadsOf(size, wireOf(l, symbols)))
				if stats := drain(reader); stats.Frames != int64(20-2*i) {
					t.Fatalf("%+v", stats)
				}
				decodes[i] = spent.decodes
			}
			if decodes[1] > 10*decodes[0] {
				t.Errorf("in reads of %d, repair takes %d decodings and loss %d", size, decodes[0], decodes[1])
			}
		}
	})
}

// A counter counts what a reader asks of its code.
type counter struct {
	stream.Codec
	salvager stream.Salvager
	*work
}

type work struct{ decodes, salvages int }

func (c counter) DecodeFrame(frame, word []byte) (int, bool) {
	c.decodes++
	return c.Codec.DecodeFrame(frame, word)
}

func (c counter) SalvageFrame(frame, input []byte, first, likely, last int, thorough bool,
	accept func([]byte) bool) (int, int, int, bool) {
	c.salvages++
	return c.salvager.SalvageFrame(frame, input, first, likely, last, thorough, accept)
}

func countingReader(l *link.Link, r io.Reader) (*stream.Reader, *work) {
	counted, c := l.Runtime(), counter{l.NewCodec(), l.NewSalvager(), new(work)}
	counted.Codec, counted.Salvage = c, stream.SalvageWith(c)
	return stream.NewReader(counted, r), c.work
}

func countingExactReader(l *link.Link, r io.Reader) (*stream.Reader, *work) {
	counted, c := l.Runtime(), counter{Codec: l.NewCodec(), work: new(work)}
	counted.Codec = c
	return stream.NewReader(counted, r), c.work
}
