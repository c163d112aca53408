package cgen_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// atOnce is a feed that is larger than any input.
const atOnce = 1 << 30

func randomBytes(r *rand.Rand, n int) []byte {
	data := make([]byte, n)
	for i := range data {
		data[i] = byte(r.Uint32())
	}
	return data
}

// join returns runs of frames back to back.
func join(runs ...[][]byte) []byte { return slices.Concat(slices.Concat(runs...)...) }

// whole returns the story of a stream that arrives complete.
func whole(data []byte) string { return fmt.Sprintf("%x (end) ", data) }

// group returns the data frames in a group, or 20 if they are more.
func (l cLink) group() int { return min(max(l.Framing.Group, 1), 20) }

func (l cLink) check(t *testing.T) {
	r, p := rand.New(rand.NewPCG(4, 4)), l.Payload()
	l.checkEndings(t, r)
	data := randomBytes(r, (l.group()+5)*p)
	frames := l.send(t, 7, piece{data[:p+1], true}, piece{nil, true}, piece{data[p+1 : 2*p], false}, piece{data[2*p:], false})
	l.checkEdits(t, r, data, frames)
	garbage := [][]byte{randomBytes(r, 2*l.WireBytes())}
	l.checkMishaps(t, data, frames, garbage)
	l.checkSameIdentity(t, data, frames)
	l.checkHoles(t, r, frames, garbage)
	if lap := 1 << l.Framing.PositionBits(); lap*p < 100_000 {
		l.checkLaps(t, r, lap)
		if l.Framing.Spare >= 2 && l.Framing.IDBits() == 8 {
			l.checkHeadersThatComeRound(t, r, lap)
		}
	}
}

// checkEndings ends a stream on both sides of a full frame, of the room in a last one, and of a group.
func (l cLink) checkEndings(t *testing.T, r *rand.Rand) {
	p := l.Payload()
	for _, n := range []int{0, 1, max(p-5, 0), max(p-4, 0), p - 1, p, p + 1, l.group()*p - 1, l.group() * p} {
		for _, flush := range []bool{false, true} {
			data := randomBytes(r, n)
			frames := l.send(t, r.Uint32(), piece{data, flush})
			if got := l.compare(t, "a clean stream", join(frames), atOnce); got != whole(data) {
				t.Fatalf("%d bytes arrive as %s", n, got)
			}
			if got := l.compare(t, "lost first frames", join(frames[l.Framing.Spare:]), atOnce); got != whole(data) {
				t.Fatalf("%d bytes are rebuilt as %s", n, got)
			}
		}
	}
}

func (l cLink) checkEdits(t *testing.T, r *rand.Rand, data []byte, frames [][]byte) {
	if got := l.compare(t, "the whole budget in every frame", l.edit(r, frames), 1, 7, atOnce); got != whole(data) {
		t.Fatalf("with edits the stream arrives as %s", got)
	}
	// A sender that pauses after a frame must not have to send another for it to arrive.
	for trial := range 10 {
		input := append(randomBytes(r, trial*trial), l.edit(r, frames[:1])...)
		if e := l.read(t, input, 1+trial%2*len(input))[0]; e.kind != cData || e.fed > len(input) {
			t.Errorf("a lone frame in %d bytes gives the event %d after %d", len(input), e.kind, e.fed)
		}
	}
}

// checkMishaps loses, repeats and mixes whole frames.
func (l cLink) checkMishaps(t *testing.T, data []byte, frames, garbage [][]byte) {
	p, spare := l.Payload(), l.Framing.Spare
	other := l.send(t, 8, piece{data[:3*p], false})
	var file bytes.Buffer
	w := l.NewWriter(&file)
	must(t, w.SetContentID(9))
	w.Write(data[:2*p])
	must(t, w.Close())
	for what, input := range map[string][]byte{
		"no input":           nil,
		"garbage":            join(garbage),
		"garbage throughout": join(garbage, frames[:1], garbage, frames[1:], garbage),
		"a late start":       join(frames[spare+2:]),
		"an early end":       join(frames[:len(frames)-spare-1]),
		"repeats":            join(frames[:2], frames[:3], frames[2:], frames),
		"a replay":           join(frames[1:3], frames),
		"a swap":             join(frames[:1], frames[2:3], frames[1:2], frames[3:]),
		"a file sent twice":  bytes.Repeat(file.Bytes(), 2),
		"two streams":        join(frames, other),
		"a restart":          join(frames[:2], other),
		"a splice":           join(frames[:2], other[spare+1:]),
		"a foreign frame":    join(frames[:2], other[len(other)-spare-1:][:1], frames[2:]),
	} {
		l.compare(t, what, input, 3, atOnce)
	}
}

// checkSameIdentity restarts a sender that has no new identity. Its first frame still tells it apart.
func (l cLink) checkSameIdentity(t *testing.T, data []byte, frames [][]byte) {
	p := l.Payload()
	again := append([]byte{^data[0]}, data[:4*p]...)
	restart := l.send(t, 7, piece{again, false})
	if got := story(l.read(t, join(frames[:1], restart), atOnce)); got != fmt.Sprintf("%x (cut off) %s", data[:p], whole(again)) {
		t.Errorf("a restart under the same identity tells %s", got)
	}
	l.compare(t, "a restart without its first frame", join(frames[:2], restart[1:]), 1)
	// If it has no number in common with the stream before, only the check of the whole can tell.
	got := story(l.read(t, join(frames[:1], restart[1:]), atOnce))
	if l.Framing.Spare == 0 && !strings.HasSuffix(got, "(mismatch) ") {
		t.Errorf("a splice under the same identity tells %s", got)
	}
}

func (l cLink) checkHoles(t *testing.T, r *rand.Rand, frames, garbage [][]byte) {
	hurried := l
	hurried.hurry = 1
	for range 8 {
		wire := join(frames)
		at := r.IntN(len(wire))
		wire = slices.Delete(wire, at, min(at+1+r.IntN((l.Framing.Spare+2)*l.WireBytes()), len(wire)))
		l.compare(t, fmt.Sprint("a hole at ", at), wire, 1+r.IntN(64))
		// A hurried reader loses nothing more if the other frames are whole.
		hurried.compare(t, "a hurried reader", join(garbage, frames[:2], garbage, frames[3:]), 1+r.IntN(64))
	}
}

// checkLaps sends more frames than there are positions.
func (l cLink) checkLaps(t *testing.T, r *rand.Rand, lap int) {
	data, spare := randomBytes(r, (2*lap+50)*l.Payload()), l.Framing.Spare
	frames, turn := l.send(t, 5, piece{data, false}), lap+lap/max(l.Framing.Group, 1)*spare
	if got := l.compare(t, "three laps", join(frames[:turn], frames[turn+spare:]), atOnce); got != whole(data) {
		t.Errorf("three laps arrive as %.100s...%s", got, got[len(got)-100:])
	}
	l.compare(t, "a start in a later lap", join(frames[turn+20:]), atOnce)
	l.compare(t, "a gap past the horizon", join(frames[:20], frames[turn-9:]), atOnce)
}

// checkHeadersThatComeRound loses two frames of a group, and two of the next that has the same tag and
// positions. Between them come just enough frames for a reader to follow the stream.
func (l cLink) checkHeadersThatComeRound(t *testing.T, r *rand.Rand, lap int) {
	var sent bytes.Buffer
	var input, final []byte
	w, period := l.NewWriter(&sent), lap<<l.Framing.IDBits()
	must(t, w.SetID(5))
	for number := range period + l.Framing.Group {
		data := randomBytes(r, l.Payload())
		sent.Reset()
		w.Write(data)
		switch at := number % period; {
		case at == period-1:
			w.Flush()
		case at < l.Framing.Group:
			if at >= 2 {
				input = append(input, sent.Bytes()...)
			}
			if number >= period {
				final = append(final, data...)
			}
		case at%(lap/2) >= lap/2-3:
			input = append(input, sent.Next(l.WireBytes())...)
		}
	}
	got := l.compare(t, "headers that come round", input, atOnce)
	if !strings.HasSuffix(got, fmt.Sprintf("%x (cut off) ", final)) {
		t.Errorf("the second group arrives as %s, want %x", got[len(got)-2*len(final)-11:], final)
	}
}
