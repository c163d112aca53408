package stream_test

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/internal/testutil/skip"
	"github.com/insdelgen/insdelgen/model"
)

// smallCodes have frames that are short beside their budgets, so that cuts of one frame and of its
// neighbours are easily confused.
func smallCodes() (specs []spec) {
	for _, s := range []spec{
		{family: "separator", alphabet: 65536, message: 4, edits: 1},
		{family: "auto", alphabet: 2, message: 64, edits: 1},
		{family: "vt", alphabet: 2, message: 72, edits: 1},
		{family: "vt", message: 9, edits: 1},
		{family: "repetition", message: 8, edits: 2},
		{family: "separator", message: 8, edits: 2},
		{family: "marker", alphabet: 32, message: 16, edits: 2},
		{family: "auto", alphabet: 65536, message: 4, edits: 3}, // slow
	}[:skip.Effort(7, 8)] {
		specs = append(specs, s)
		s.format = 1
		specs = append(specs, s)
	}
	return append(specs, spec{family: "vt", message: 130, edits: 1},
		spec{family: "marker", message: 12, edits: 1, substitutions: 1})
}

// A hole takes what it likes. Every frame that it leaves within the budget must be delivered,
// and none twice.
func TestEveryHoleAtEveryPlace(t *testing.T) {
	each(t, smallCodes(), func(t *testing.T, l *link.Link) {
		r := rand.New(rand.NewPCG(1, 1))
		for round := range skip.Effort(1, 2) {
			data, payloads := fullFrames(r, l, 2)
			if round%2 == 1 {
				clear(data)
			}
			symbols := symbolsOf(l, slices.Concat(send(l, r.Uint32(), data)...))
			stride := len(symbols) / len(payloads)
			// The quick test takes a seeded sample where the holes are too many.
			step := skip.Effort(len(symbols)*len(symbols)/800+1, 1)
			for from := range symbols {
				for to := from + 1 + r.IntN(step); to <= len(symbols); to += step {
					wire := wireOf(l, slices.Concat(symbols[:from], symbols[to:]))
					got, err := follow(l.NewExactReader(inReadsOf([]int{1, 1000}[to%2], wire)), payloads)
					if err != nil {
						t.Fatalf("without %d to %d: %v", from, to, err)
					}
					for frame := range payloads {
						taken := min(to, frame*stride+l.Sync+l.Code.Len()) - max(from, frame*stride)
						// With no frame before it, one that its code cannot vouch for waits for a second.
						alone := l.Code.Format > 1 && frame > 0 && len(got) == 0
						if taken <= l.Code.Request.MaxEdits && !got[frame] && !(alone && (taken > 0 || !l.Code.Vouches())) {
							t.Fatalf("without %d to %d, frame %d is lost", from, to, frame)
						}
					}
				}
			}
		}
	})
}

// Where a codeword is at most four times its budget, a later cut decodes to the same frame.
func TestACleanStreamComesOnce(t *testing.T) {
	each(t, []spec{
		{family: "auto", alphabet: 65536, message: 5, edits: 4, format: 1},
		{family: "auto", alphabet: 65536, message: 4, edits: 3, format: 1},
		{family: "auto", alphabet: 65536, message: 4, edits: 3},
	}, func(t *testing.T, l *link.Link) {
		wire := slices.Concat(sendContent(l, "Hi")...)
		for _, size := range []int{1, 1000} {
			if got := story(l.NewExactReader(inReadsOf(size, slices.Concat(wire, wire)))); got != "Hi[end]Hi[end]" {
				t.Errorf("in reads of %d: %s", size, got)
			}
		}
	})
}

// A frame that loses its end can borrow it from the start of the next. The data here is searched for
// frames where it can, by more than the budget.
func TestAFrameThatBorrowsHidesNoOther(t *testing.T) {
	each(t, []spec{
		{family: "auto", alphabet: 2, message: 64, edits: 1, format: 1},
		{family: "auto", alphabet: 2, message: 64, edits: 1},
		{family: "vt", alphabet: 2, message: 256, edits: 1, format: 1},
	}, func(t *testing.T, l *link.Link) {
		r, borrowed := rand.New(rand.NewPCG(2, 2)), 0
		for range skip.Effort(100, 3000) {
			data, payloads := fullFrames(r, l, 3)
			symbols := symbolsOf(l, slices.Concat(send(l, r.Uint32(), data)...))
			stride := len(symbols) / len(payloads)
			for hole := 4; hole <= 20; hole++ {
				for _, from := range []int{stride - hole, 2 * stride} {
					wire := wireOf(l, slices.Concat(symbols[:from], symbols[from+hole:]))
					start := []int{0, 2*stride - hole}[from/(2*stride)]
					word := bytes.Join(symbolsOf(l, wire)[start:][:l.Code.Len()], nil)
					if _, ok := l.NewCodec().DecodeFrame(make([]byte, l.FrameBytes()), word); !ok {
						continue
					}
					got, err := follow(l.NewExactReader(inReadsOf(1+r.IntN(40), wire)), payloads)
					if err != nil || !got[1] {
						t.Fatalf("without %d symbols at %d: %v, %v", hole, from, got, err)
					}
					if got[start/stride+from/(2*stride)] {
						borrowed++
					}
				}
			}
		}
		if borrowed < 5 {
			t.Errorf("only %d frames have borrowed", borrowed)
		}
	})
}

var variedCodes = []spec{
	{family: "marker", message: 200, edits: 4},
	{family: "marker", message: 200, edits: 4, format: 1},
	{family: "marker", message: 100, edits: 2, substitutions: 3},
	{family: "marker", alphabet: 2, message: 400, edits: 3, Framing: model.Framing{BitOrder: model.LSBFirst}},
	{family: "marker", alphabet: 4, message: 131, edits: 2, Framing: model.Framing{BitOrder: model.LSBFirst, Trailer: 6}},
	{family: "marker", alphabet: 16, message: 99, edits: 2, Framing: model.Framing{BitOrder: model.LSBFirst, Group: 3, Spare: 1}},
	{family: "marker", alphabet: 8, message: 99, edits: 2},
	{family: "vt", alphabet: 64, message: 150, edits: 1},
	{family: "vt", alphabet: 128, message: 30, edits: 1},
	{family: "vt", alphabet: 1024, message: 141, edits: 1},
	{family: "auto", alphabet: 65536, message: 60, edits: 4},
}

// Whatever lies around it, a frame within the budget is delivered before the reader waits.
func TestFramesWithinTheBudgetComeAtOnce(t *testing.T) {
	each(t, append(smallCodes(), variedCodes...), func(t *testing.T, l *link.Link) {
		r := rand.New(rand.NewPCG(3, 3))
		data, payloads := fullFrames(r, l, skip.Effort(40, 1000))
		src := &pieces{size: func() int { return 1 + r.IntN(1+r.IntN(300)) }}
		reader, buf := l.NewExactReader(blocking{t, src}), make([]byte, l.Payload())
		var symbols [][]byte
		for i, frame := range send(l, 7, data) {
			group := max(l.Framing.Group, 1)
			number, index := i/(group+l.Framing.Spare)*group, i%(group+l.Framing.Spare)
			word := symbolsOf(l, frame)
			if r.IntN(4) == 0 {
				other := symbolsOf(l, send(l, 8, randomBytes(r, l.Payload()))[0])
				symbols = append(symbols, other[len(other)/2+r.IntN(len(other)/2):]...)
			}
			symbols = append(symbols, damage(r, l, word[:l.Sync+l.Code.Len()])...)
			symbols = append(symbols, word[l.Sync+l.Code.Len():]...)
			src.rest, symbols = append(src.rest, wireOf(l, symbols)...), nil
			number += index
			if index >= group || number >= len(payloads)-1 {
				continue
			}
			if n, err := reader.Read(buf); err != nil || !bytes.Equal(buf[:n], payloads[number]) {
				t.Fatalf("frame %d gives %x and %v", number, buf[:n], err)
			}
		}
	})
}

// A blocking source fails the test where a port would make the reader wait.
type blocking struct {
	t   *testing.T
	src *pieces
}

func (b blocking) Read(p []byte) (int, error) {
	if len(b.src.rest) == 0 {
		b.t.Fatal("the reader waits for more")
	}
	return b.src.Read(p)
}

// Packed symbols slip across bytes here, in either order.
func TestTheFullBudgetInEveryFrame(t *testing.T) {
	each(t, append(smallCodes(), variedCodes...), func(t *testing.T, l *link.Link) {
		r := rand.New(rand.NewPCG(4, 4))
		data := randomBytes(r, skip.Effort(40, 1000)*l.Payload())
		var symbols [][]byte
		for _, frame := range send(l, 1, data) {
			word := symbolsOf(l, frame)
			symbols = append(append(symbols, damage(r, l, word[:l.Sync+l.Code.Len()])...), word[l.Sync+l.Code.Len():]...)
		}
		for _, size := range []int{1, 32, 1 << 20} {
			reader := l.NewExactReader(inReadsOf(size, wireOf(l, symbols)))
			if got := story(reader); got != string(data)+"[end]" || reader.Stats().Repeated != 0 {
				t.Errorf("in reads of %d: %+v, and the end is %q", size, reader.Stats(), got[max(len(got)-20, 0):])
			}
		}
	})
}
