package generated

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/insdelgen/insdelgen/internal/testutil/damage"

	"github.com/insdelgen/insdelgen/generated/serial"
)

func written[W io.WriteCloser](newWriter func(io.Writer) W, payload []byte) []byte {
	var wire bytes.Buffer
	w := newWriter(&wire)
	w.Write(payload)
	w.Close()
	return wire.Bytes()
}

// serialWords returns a payload that fills all but the last of n frames, and their codewords.
func serialWords(r *rand.Rand, n int) (payload []byte, words [][]byte) {
	payload = damage.Word(r, n*serial.FramePayload-1, 256)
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
			_, cut = errors.AsType[*serial.TruncatedError](err)
			if !cut && (err != nil || at != len(payload)) {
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
			w.Flush()
			if frames%1000 == 0 {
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
