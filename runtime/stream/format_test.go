package stream_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/internal/testutil/skip"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/plan"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

const (
	frozen   = "../../testdata/frozen"
	frozenID = 0x123456
)

func readFile(t *testing.T, path string) []byte {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// openBoth opens a lock as the tool does, and as a port would.
func openBoth(t *testing.T, dir string) (l *link.Link, port portLock) {
	text := readFile(t, filepath.Join(dir, model.LockName))
	lock, err := model.ReadLock(bytes.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	code, err := plan.Open(t.Context(), lock)
	if err != nil {
		t.Fatal(err)
	}
	l, err = link.New(code)
	if err != nil || json.Unmarshal(text, &port) != nil {
		t.Fatal(err)
	}
	return l, port
}

// portWire returns the wire of frames. The page has the codewords of plain marker codes only.
func portWire(l *link.Link, port portLock, sync []int, frames [][]byte) (wire []byte) {
	for _, frame := range frames {
		var word []int
		if message := port.message(frame); port.Family == "marker" && port.Layout.Hit == 0 {
			word = port.markerCodeword(message)
		} else {
			var symbols []model.Symbol
			for _, s := range message {
				symbols = append(symbols, model.Symbol(s))
			}
			for _, s := range l.Code.Encode(symbols) {
				word = append(word, int(s))
			}
		}
		wire = append(wire, port.wire(slices.Concat(sync, word))...)
	}
	return wire
}

func TestFrozenStreamsOfFormats2And3(t *testing.T) {
	paths, _ := filepath.Glob(frozen + "/stream[23]/*/stream.bin")
	if len(paths) < 13 {
		t.Fatal("there are no samples")
	}
	data := readFile(t, frozen+"/stream2/payload.bin")
	for _, path := range paths {
		l, port := openBoth(t, filepath.Dir(path))
		stored := readFile(t, path)
		if got := story(l.NewReader(t.Context(), bytes.NewReader(stored))); got != string(data)+"[end]" {
			t.Errorf("%s gives %q", path, got)
		}
		if !bytes.Equal(slices.Concat(send(l, frozenID, data[:100], data[100:])...), stored) {
			t.Errorf("%s is written differently", path)
		}
		if !bytes.Equal(portWire(l, port, port.syncWord(), port.frames2(frozenID, data[:100], data[100:])), stored) {
			t.Errorf("%s is not what the page says", path)
		}
		if l.Code.Format == 2 {
			l.Code.Format = 3
			later, _ := link.New(l.Code)
			r := later.NewReader(t.Context(), bytes.NewReader(stored[l.Framing.Spare*l.WireBytes():]))
			if got := story(r); got != string(data)+"[end]" || !stream.ReadsFormer(r) || r.Stats().Foreign > 0 {
				t.Errorf("under format 3, %s gives %q", path, got)
			}
		}
	}
}

func TestEveryDrawGivesTheSameStream(t *testing.T) {
	l, port := openBoth(t, frozen+"/stream3/redraw")
	data, wires := readFile(t, frozen+"/stream2/payload.bin"), map[string]bool{}
	for draw := range 256 {
		var frames [][]byte
		w := l.NewFrameWriter(func(frame []byte) error {
			l.Framing.Draw(frame, byte(draw))
			frames = append(frames, slices.Clone(frame))
			return nil
		})
		w.SetID(frozenID)
		w.Write(data)
		w.Close()
		port.draw = byte(draw)
		wire := portWire(l, port, port.syncWord(), frames)
		if !slices.EqualFunc(frames, port.frames2(frozenID, data), bytes.Equal) ||
			draw == 0x5a && !bytes.Equal(wire, readFile(t, frozen+"/stream3/redraw/drawn.bin")) {
			t.Fatalf("draw %d is not what the page says, or not the frozen sample", draw)
		}
		if got := story(l.NewExactReader(bytes.NewReader(wire[l.WireBytes():]))); got != string(data)+"[end]" {
			t.Fatalf("draw %d gives %q", draw, got)
		}
		// The trailer changes too, so that a run in it can be drawn away.
		wires[string(frames[0][l.Payload():][:l.Framing.Trailer])] = true
		frames[0][len(frames[0])-1]++
		if h, ok := l.Framing.Open(frames[0]); ok && h.Tag == frozenID&0xffff && h.Position == 0 {
			t.Errorf("a wrong byte for draw %d passes", draw)
		}
	}
	if len(wires) != 256 {
		t.Errorf("there are %d trailers", len(wires))
	}
}

func TestThePageDescribesFormat1(t *testing.T) {
	for _, name := range []string{"marker", "marker-bases", "marker-priced", "paired-wide"} {
		l, port := openBoth(t, frozen+"/"+name)
		if !bytes.Equal(portWire(l, port, nil, port.frames1(readFile(t, frozen+"/payload.bin"))),
			readFile(t, frozen+"/"+name+"/stream.bin")) {
			t.Errorf("%s is not what the page says", name)
		}
	}
}

func TestTheVectorsOfThePage(t *testing.T) {
	l, port := openBoth(t, frozen+"/stream3/small")
	data := []byte("Hello, wire")
	frames := port.frames2(frozenID, data)
	if !bytes.Equal(portWire(l, port, nil, frames), slices.Concat(send(l, frozenID, data)...)) {
		t.Error("the two encoders differ")
	}
	var want strings.Builder
	row := func(name string, value []byte) { fmt.Fprintf(&want, "| %s | `%x` |\n", name, value) }
	fmt.Fprintf(&want, "| `mix(1)`, `mix(2)` | `%08x`, `%08x` |\n", portMix(1), portMix(2))
	a, b := port.hash(data[:6])
	fmt.Fprintf(&want, "| `hash` of `Hello,` | `%08x`, `%08x` |\n", a, b)
	for i, name := range []string{"frame 0, full", "frame 1, short", "their spare frame", "frame 2, last", "its spare frame"} {
		opened := slices.Clone(frames[i])
		l.Framing.Open(opened)
		row(name+": body", opened[:l.Payload()])
		row("sealed", frames[i])
	}
	row("the codeword of frame 0", portWire(l, port, nil, frames[:1]))
	port.Format = 2
	a, b = port.hash(data[:6])
	fmt.Fprintf(&want, "| `hash` of `Hello,` in format 2 | `%08x`, `%08x` |\n", a, b)
	row("frame 0 in format 2", port.frames2(frozenID, data)[0])
	for i, frame := range port.frames1(data) {
		row(fmt.Sprintf("frame %d in format 1", i), frame)
	}
	page := strings.ReplaceAll(string(readFile(t, "../../docs/reference/formats.md")), "\r\n", "\n")
	if !strings.Contains(page, want.String()) {
		t.Errorf("the page should have\n%s", &want)
	}
}

// The stated chances take a damaged frame to open at random. Where that can be measured, with the
// shortest trailer and the slightest damage, each field passes as often as it should.
func TestDamageGivesARandomHeader(t *testing.T) {
	f, r := stream.Framing{Trailer: 4, Digest: stream.CRCs{}}, rand.New(rand.NewPCG(6, 6))
	for _, size := range []int{5, 12, 31} {
		trials, passed, sameTag := skip.Effort(1_000_000, 100_000_000), 0, 0
		frame, damaged := make([]byte, size), make([]byte, size)
		for i := range trials {
			// Each frame is another, or the few ways to damage a short one would count many times over.
			id := uint32(i / 64 / 4096 % 256)
			if i%64 == 0 {
				clear(frame)
				frame[0] = byte(i / 64 / 4096 / 256)
				f.Seal(frame, f.Header(id, int64(i/64%4096), stream.Full))
			}
			copy(damaged, frame)
			for range 1 + 2*r.IntN(2) {
				damaged[r.IntN(size)] ^= 1 << r.IntN(8)
			}
			if h, ok := f.Open(damaged); ok {
				passed++
				if h.Tag == id {
					sameTag++
				}
			}
		}
		want := float64(trials) * 6 / (1 << 12)
		if math.Abs(float64(passed)-want) > 5*math.Sqrt(want)+want/20 ||
			float64(sameTag) > want/256+5*math.Sqrt(want/256)+want/256/20 {
			t.Errorf("in frames of %d bytes, %d pass and %d keep their tag, not %.0f and %.0f", size, passed, sameTag, want, want/256)
		}
	}
}

func TestZerosGiveNoRunsAndNoLikeFrames(t *testing.T) {
	l := spec{family: "vt", alphabet: 4, message: 124, edits: 1, Framing: model.Framing{Group: 20, Spare: 5}}.build(t)
	var frames [][]byte
	for id := range uint32(2) {
		w := l.NewFrameWriter(func(frame []byte) error {
			frames = append(frames, slices.Clone(frame))
			return nil
		})
		w.SetID(id)
		w.Write(make([]byte, 400*l.Payload()))
		w.Close()
	}
	for i, a := range frames {
		if run := longestRun(toBits(a, 8)); run > 26 {
			t.Errorf("frame %d has a run of %d bits", i, run)
		}
		for j, b := range frames[:i] {
			differ := 0
			for k := range a {
				differ += bits.OnesCount8(a[k] ^ b[k])
			}
			// Of 248 random bits, fewer than 78 differ once in 10⁹ pairs.
			if differ < 78 {
				t.Errorf("frames %d and %d differ in %d bits", j, i, differ)
			}
		}
	}
}

func longestRun(bits []int) (longest int) {
	for i, run := 0, 0; i < len(bits); i++ {
		run++
		if i > 0 && bits[i] != bits[i-1] {
			run = 1
		}
		longest = max(longest, run)
	}
	return longest
}
