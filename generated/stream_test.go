package generated

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/insdelgen/insdelgen/generated/dna"
	"github.com/insdelgen/insdelgen/generated/packet"
	"github.com/insdelgen/insdelgen/generated/radio"
	"github.com/insdelgen/insdelgen/generated/rough"
	"github.com/insdelgen/insdelgen/generated/serial"
)

func randomBytes(r *rand.Rand, n, alphabet int) []byte {
	b := make([]byte, n)
	for i := range b {
		b[i] = byte(r.IntN(alphabet))
	}
	return b
}

// damage makes edits, half of them at the edges of the word.
func damage(r *rand.Rand, word []byte, edits, alphabet int) []byte {
	word = slices.Clone(word)
	for range edits {
		at := [...]int{r.IntN(3), len(word) - r.IntN(3), r.IntN(len(word)), r.IntN(len(word))}[r.IntN(4)]
		if r.IntN(2) == 0 {
			word = slices.Delete(word, min(at, len(word)-1), min(at+1, len(word)))
		} else {
			word = slices.Insert(word, at, byte(r.IntN(alphabet)))
		}
	}
	return word
}

func written[W io.WriteCloser](newWriter func(io.Writer) W, payload []byte) []byte {
	var wire bytes.Buffer
	w := newWriter(&wire)
	w.Write(payload)
	w.Close()
	return wire.Bytes()
}

// serialWords returns a payload that fills all but the last of n frames, and their codewords.
func serialWords(r *rand.Rand, n int) (payload []byte, words [][]byte) {
	payload = randomBytes(r, n*serial.FramePayload-1, 256)
	return payload, slices.Collect(slices.Chunk(written(serial.NewWriter, payload), serial.CodewordLen))
}

// readAround reads to the end past every loss. It checks each byte against the payload,
// at the place that the errors imply, and returns the frames that were reported lost.
func readAround(t *testing.T, r *serial.Reader, payload []byte) (lost map[int]bool, cut bool) {
	lost = map[int]bool{}
	for at, delivered := 0, 0; ; {
		got, err := io.ReadAll(r)
		if !bytes.HasPrefix(payload[min(at, len(payload)):], got) {
			t.Fatalf("wrong bytes are delivered after byte %d", at)
		}
		at, delivered = at+len(got), delivered+len(got)
		gap, ok := errors.AsType[*serial.LostError](err)
		if !ok {
			if _, cut = errors.AsType[*serial.TruncatedError](err); !cut && (err != nil || at != len(payload)) {
				t.Fatalf("the stream ends at byte %d of %d with %v", at, len(payload), err)
			}
			return lost, cut
		}
		if gap.Offset != int64(delivered) || int(gap.Frame)*serial.FramePayload != at {
			t.Fatalf("at byte %d: %v", at, gap)
		}
		for frame := range gap.Count {
			lost[int(gap.Frame+frame)] = true
		}
		at += int(gap.Count) * serial.FramePayload
	}
}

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
	payload, words := serialWords(r, 100_000)
	var wire []byte
	for _, word := range words {
		wire = append(wire, damage(r, word, serial.MaxEdits, 256)...)
	}
	for name, src := range map[string]io.Reader{
		"whole": bytes.NewReader(wire), "choppy": choppy{r, bytes.NewReader(wire)}, "bytewise": iotest.OneByteReader(bytes.NewReader(wire)),
	} {
		reader := serial.NewReader(src)
		got, err := io.ReadAll(reader)
		if stats := reader.Stats(); err != nil || !bytes.Equal(got, payload) || stats.Frames != 100_000 || stats.Lost != 0 || stats.Salvaged != 0 || stats.Edits == 0 {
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
	payload, words := serialWords(r, 100_000)
	var wire []byte
	hit, hole := map[int]bool{}, 0
	for i, word := range words {
		if hit[i] = hole > 0; hit[i] {
			word, hole = word[hole:], 0
		}
		switch fate := r.IntN(60); {
		case hit[i] || i > len(words)-3:
		case fate == 0:
			hit[i], word = true, damage(r, word, serial.MaxEdits+1+r.IntN(6), 256)
		case fate == 1:
			at := r.IntN(len(word))
			hit[i], hole = true, max(at+64-len(word), 0)
			word = slices.Concat(word[:at], word[at+64-hole:])
		case fate == 2:
			wire = append(wire, randomBytes(r, r.IntN(1+r.IntN(2000)), 1+255*r.IntN(2))...)
			fallthrough
		default:
			word = damage(r, word, serial.MaxEdits, 256)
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
		if stats := reader.Stats(); cut || len(lost) < 2000 || stats.Lost != int64(len(lost)) || stats.Frames+stats.Lost != 100_000 {
			t.Errorf("cut off: %v; %d losses are reported; %+v", cut, len(lost), stats)
		}
		t.Logf("%+v", reader.Stats())
	}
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
			symbols = append(symbols, damage(r, unpacked, edits, 1<<width)...)
		}
		slipped := make([]byte, (len(symbols)*width+7)/8)
		for i, s := range symbols {
			slipped[i*width/8] |= s << (8 - width - i*width%8)
		}
		return slipped
	}
	payload := randomBytes(r, 200_000, 256)
	for name, reader := range map[string]io.Reader{
		"bits":  radio.NewReader(choppy{r, bytes.NewReader(slip(written(radio.NewWriter, payload), 1, radio.PackedCodewordLen, radio.MaxEdits))}),
		"bases": dna.NewReader(bytes.NewReader(slip(written(dna.NewWriter, payload), 2, dna.PackedCodewordLen, dna.MaxEdits))),
	} {
		if got, err := io.ReadAll(reader); err != nil || !bytes.Equal(got, payload) {
			t.Errorf("%s: %v after %d bytes", name, err, len(got))
		}
	}
}

func TestEveryLengthIsKept(t *testing.T) {
	for n := range 3 * serial.FramePayload {
		for _, fill := range []byte{0, 0x80} {
			payload := bytes.Repeat([]byte{fill}, n)
			if err := iotest.TestReader(serial.NewReader(bytes.NewReader(written(serial.NewWriter, payload))), payload); err != nil {
				t.Fatalf("%d bytes: %v", n, err)
			}
		}
	}
}

func TestJoiningAndCuttingOff(t *testing.T) {
	payload, words := serialWords(rand.New(rand.NewPCG(5, 5)), 4)
	wire := slices.Concat(words...)
	// A frame that lacks more than its budget may be salvaged, but not if it lacks more than its redundancy.
	const redundancy = serial.CodewordLen - serial.MessageLen
	framesShortOf := func(at, most int) int { return (at - most + serial.CodewordLen - 1) / serial.CodewordLen }
	for at := serial.MaxEdits + 1; at < 3*serial.CodewordLen; at++ {
		lost, cut := readAround(t, serial.NewReader(bytes.NewReader(wire[at:])), payload)
		if cut || len(lost) < framesShortOf(at, redundancy) || len(lost) > framesShortOf(at, serial.MaxEdits) {
			t.Fatalf("joining at %d loses %v", at, lost)
		}
		if _, cut := readAround(t, serial.NewReader(bytes.NewReader(wire[:len(wire)-at])), payload); !cut && at > redundancy {
			t.Fatalf("the loss of the last %d bytes goes unnoticed", at)
		}
	}
	if _, err := io.ReadAll(serial.NewReader(bytes.NewReader(nil))); !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("no input at all gives %v", err)
	}
	// A sender that starts again, and a link that repeats a frame.
	r := serial.NewReader(bytes.NewReader(slices.Concat(words[0], words[1], words[1], wire)))
	if got, err := io.ReadAll(r); len(got) != 2*serial.FramePayload || !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("the first stream gives %d bytes and %v", len(got), err)
	}
	if got, err := io.ReadAll(r); err != nil || !bytes.Equal(got, payload) {
		t.Errorf("the second gives %d bytes and %v", len(got), err)
	}
}

// An empty buffer returns io.EOF, so a reader that waited for more would fail. The frames
// are enough for the sequence number to wrap, and the memory must not grow.
func TestFramesAreHandedOverAtOnce(t *testing.T) {
	var link bytes.Buffer
	w, r, buf, frames := serial.NewWriter(&link), serial.NewReader(&link), make([]byte, 8), 0
	allocations := testing.AllocsPerRun(1, func() {
		for range 1<<21 + 10 {
			frames++
			buf[0] = byte(frames)
			w.Write(buf[:1])
			if w.Flush(); frames%1000 == 0 {
				link.Truncate(link.Len() - serial.MaxEdits)
			}
			if n, err := r.Read(buf); n != 1 || err != nil || buf[0] != byte(frames) {
				t.Fatalf("frame %d gives %d bytes and %v", frames, n, err)
			}
		}
	})
	if allocations > 100 {
		t.Errorf("%v allocations", allocations)
	}
}

func TestErrorsOfTheLinkAreReturned(t *testing.T) {
	pipeEnd, pipe := io.Pipe()
	broken := errors.New("broken")
	pipeEnd.CloseWithError(broken)
	w := serial.NewWriter(pipe)
	if _, err := w.Write(make([]byte, 100)); err != broken || w.Close() != broken {
		t.Errorf("writing gives %v", err)
	}
	payload, words := serialWords(rand.New(rand.NewPCG(6, 6)), 20)
	r := serial.NewReader(iotest.TimeoutReader(bytes.NewReader(slices.Concat(words...))))
	first, err := io.ReadAll(r)
	if rest, after := io.ReadAll(r); err != iotest.ErrTimeout || after != nil || !bytes.Equal(append(first, rest...), payload) {
		t.Errorf("reading gives %v, and then %v", err, after)
	}
}

// That package allocates its tables at the start, and 8 KiB more when it is first used.
func TestSmallTargetsDoWithoutCRC32(t *testing.T) {
	for target, want := range map[string]bool{"GOARCH=arm": false, "GOFLAGS=-tags=tinygo": false, "GOARCH=arm64": true} {
		list := exec.CommandContext(t.Context(), "go", "list", "-deps", "./serial", "./dna", "./packet")
		list.Env = append(os.Environ(), "GOOS=linux", target)
		out, err := list.Output()
		if err != nil {
			t.Skip("the go command does not run:", err)
		}
		if got := strings.Contains(string(out), "hash/crc32"); got != want {
			t.Errorf("with %s, linking hash/crc32 is %v", target, got)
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
	if l.frames++; l.frames%10 == 0 {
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
			if sent++; sent > n {
				w.Close()
				return false
			}
			w.Write(piece)
			return true
		}
		for r, err := newReader(link), error(nil); err != io.EOF; {
			var size int
			if size, err = r.Read(piece); err != nil && err != io.EOF {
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

// The input puts garbage, or takes symbols away, in the middle of a stream.
func FuzzReader(f *testing.F) {
	payload, words := serialWords(rand.New(rand.NewPCG(7, 7)), 6)
	wire := slices.Concat(words...)
	f.Add(uint16(100), uint8(64), []byte{}, uint64(0))
	f.Add(uint16(81), uint8(0), words[1][:70], uint64(1))
	f.Add(uint16(0), uint8(255), make([]byte, 300), uint64(2))
	f.Fuzz(func(t *testing.T, position uint16, removed uint8, garbage []byte, seed uint64) {
		from := int(position) % len(wire)
		to := min(from+int(removed), len(wire))
		lost, cut := readAround(t, serial.NewReader(choppy{rand.New(rand.NewPCG(seed, 0)), bytes.NewReader(slices.Concat(wire[:from], garbage, wire[to:]))}), payload)
		for frame := range lost {
			if (frame+1)*serial.CodewordLen <= from || frame*serial.CodewordLen >= to {
				t.Errorf("frame %d is lost, and was not hit", frame)
			}
		}
		if cut && to <= len(wire)-serial.CodewordLen {
			t.Error("the last frame is lost, and was not hit")
		}
	})
}
