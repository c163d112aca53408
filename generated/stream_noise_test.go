package generated

import (
	"bytes"
	"io"
	"math/rand/v2"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/insdelgen/insdelgen/internal/testutil/damage"

	"github.com/insdelgen/insdelgen/generated/serial"
	"github.com/insdelgen/insdelgen/internal/testutil/skip"
)

// choppy returns its bytes in pieces of random size.
type choppy struct {
	*rand.Rand
	io.Reader
}

func (c choppy) Read(p []byte) (int, error) { return c.Reader.Read(p[:min(1+c.IntN(200), len(p))]) }

// An eager reader says when it has more.
type eager struct{ *bytes.Reader }

func (e eager) Buffered() int { return e.Len() }

func TestFullBudgetInEveryFrame(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	frames := skip.Effort(20_000, 100_000)
	payload, words := serialWords(r, frames)
	var wire []byte
	for _, word := range words {
		wire = append(wire, damage.AtEdges(r, word, serial.MaxEdits, 256)...)
	}
	for name, src := range map[string]io.Reader{
		"whole": bytes.NewReader(wire), "choppy": choppy{r, bytes.NewReader(wire)}, "bytewise": iotest.OneByteReader(bytes.NewReader(wire)),
	} {
		reader := serial.NewReader(src)
		got, err := io.ReadAll(reader)
		stats := reader.Stats()
		repaired := int(stats.Frames) == frames && stats.Lost == 0 && stats.Salvaged == 0 && stats.Edits > 0
		if err != nil || !bytes.Equal(got, payload) || !repaired {
			t.Errorf("%s: %v, %+v", name, err, stats)
		} else {
			t.Logf("%s: %+v", name, stats)
		}
	}
}

// Every pair of edits among the three symbols at each edge, in two frames at once.
func TestEveryEditAtTheEdges(t *testing.T) {
	payload, words := serialWords(rand.New(rand.NewPCG(2, 2)), 3)
	edit := func(word []byte, kind int) []byte {
		at := []int{0, 1, 2, len(word) - 3, len(word) - 2, len(word) - 1}[kind/2]
		if kind%2 == 0 {
			return slices.Concat(word[:at], word[at+1:])
		}
		return slices.Insert(slices.Clone(word), at+kind/6, word[at])
	}
	for n := range 12 * 12 * 12 * 12 {
		wire := slices.Concat(edit(edit(words[0], n%12), n/12%12), edit(edit(words[1], n/144%12), n/1728), words[2])
		if got, err := io.ReadAll(serial.NewReader(bytes.NewReader(wire))); err != nil || !bytes.Equal(got, payload) {
			t.Fatalf("pattern %d: %v", n, err)
		}
	}
}

func TestOnlyTheFramesHitAreLost(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	frames := skip.Effort(20_000, 100_000)
	payload, words := serialWords(r, frames)
	var wire []byte
	hit, hole := map[int]bool{}, 0
	for i, word := range words {
		hit[i] = hole > 0
		if hit[i] {
			word, hole = word[hole:], 0
		}
		switch fate := r.IntN(60); {
		case hit[i] || i > len(words)-3:
		case fate == 0:
			hit[i], word = true, damage.AtEdges(r, word, serial.MaxEdits+1+r.IntN(6), 256)
		case fate == 1:
			at := r.IntN(len(word))
			hit[i], hole = true, max(at+64-len(word), 0)
			word = slices.Concat(word[:at], word[at+64-hole:])
		case fate == 2:
			wire = append(wire, damage.Word(r, r.IntN(1+r.IntN(2000)), 1+255*r.IntN(2))...)
			fallthrough
		default:
			word = damage.AtEdges(r, word, serial.MaxEdits, 256)
		}
		wire = append(wire, word...)
	}
	for _, src := range []io.Reader{choppy{r, bytes.NewReader(wire)}, eager{bytes.NewReader(wire)}} {
		reader := serial.NewReader(src)
		lost, cut := readAround(t, reader, payload)
		for frame := range lost {
			if !hit[frame] {
				t.Errorf("frame %d is lost, and was not hit", frame)
			}
		}
		if stats := reader.Stats(); cut || len(lost) < frames/50 || stats.Lost != int64(len(lost)) || stats.Frames+stats.Lost != int64(frames) {
			t.Errorf("cut off: %v; %d losses are reported; %+v", cut, len(lost), stats)
		}
		t.Logf("%+v", reader.Stats())
	}
}

// The input puts garbage, or takes symbols away, in the middle of a stream.
func FuzzReader(f *testing.F) {
	payload, words := serialWords(rand.New(rand.NewPCG(7, 7)), 6)
	wire := slices.Concat(words...)
	f.Add(uint16(100), uint8(64), []byte{}, uint64(0))
	f.Add(uint16(81), uint8(0), words[1][:70], uint64(1))
	f.Add(uint16(0), uint8(2), words[1][:70], uint64(11))
	f.Add(uint16(0), uint8(255), make([]byte, 300), uint64(2))
	f.Fuzz(func(t *testing.T, position uint16, removed uint8, garbage []byte, seed uint64) {
		from := int(position) % len(wire)
		to := min(from+int(removed), len(wire))
		reader := serial.NewReader(choppy{rand.New(rand.NewPCG(seed, 0)), bytes.NewReader(slices.Concat(wire[:from], garbage, wire[to:]))})
		hit := func(frame int) bool { return (frame+1)*serial.CodewordLen > from && frame*serial.CodewordLen < to }
		if quotes(garbage, wire) {
			// That may be a frame out of its place, which format 1 reports as a restart.
			arrived := readFrames(t, reader, payload, len(words)+len(garbage))
			for frame := range words {
				if !arrived[frame] && !hit(frame) {
					t.Errorf("frame %d never arrives, and was not hit", frame)
				}
			}
			return
		}
		lost, cut := readAround(t, reader, payload)
		for frame := range lost {
			if !hit(frame) {
				t.Errorf("frame %d is lost, and was not hit", frame)
			}
		}
		if cut && !hit(len(words)-1) {
			t.Error("the last frame is lost, and was not hit")
		}
	})
}

// quotes reports whether garbage has eight bytes in a row of wire.
func quotes(garbage, wire []byte) bool {
	for at := 0; at+8 <= len(garbage); at++ {
		if bytes.Contains(wire, garbage[at:at+8]) {
			return true
		}
	}
	return false
}

// readFrames reads past up to that many errors and ends of streams, and returns the frames of payload that arrive.
// Between two errors, they must come whole and in order.
func readFrames(t *testing.T, r io.Reader, payload []byte, errors int) (arrived map[int]bool) {
	arrived = map[int]bool{}
	for range errors + 1 {
		got, _ := io.ReadAll(r)
		at := bytes.Index(payload, got)
		if at%serial.FramePayload != 0 || len(got)%serial.FramePayload != 0 && at+len(got) != len(payload) {
			t.Fatalf("%d wrong bytes are delivered", len(got))
		}
		for i := 0; i < len(got); i += serial.FramePayload {
			arrived[(at+i)/serial.FramePayload] = true
		}
	}
	return arrived
}
