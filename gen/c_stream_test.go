package gen

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func randomBytes(r *rand.Rand, n int) []byte {
	data := make([]byte, n)
	for i := range data {
		data[i] = byte(r.Uint32())
	}
	return data
}

func (l cLink) check(t *testing.T) {
	r, p, all := rand.New(rand.NewPCG(4, 4)), l.Payload(), 1<<30
	group, spare := max(l.Framing.Group, 1), l.Framing.Spare
	whole := func(data []byte) string { return fmt.Sprintf("%x (end) ", data) }

	// Every way to end: on both sides of a full frame, of the room in a last one, and of a group.
	for _, n := range []int{0, 1, max(p-5, 0), max(p-4, 0), p - 1, p, p + 1, min(group, 20)*p - 1, min(group, 20) * p} {
		for _, flush := range []bool{false, true} {
			data := randomBytes(r, n)
			frames := l.send(t, r.Uint32(), piece{data, flush})
			if got := l.compare(t, "a clean stream", slices.Concat(frames...), all); got != whole(data) {
				t.Fatalf("%d bytes arrive as %s", n, got)
			}
			if got := l.compare(t, "lost first frames", slices.Concat(frames[spare:]...), all); got != whole(data) {
				t.Fatalf("%d bytes are rebuilt as %s", n, got)
			}
		}
	}

	data := randomBytes(r, (min(group, 20)+5)*p)
	frames := l.send(t, 7, piece{data[:p+1], true}, piece{nil, true}, piece{data[p+1 : 2*p], false}, piece{data[2*p:], false})
	if got := l.compare(t, "the whole budget in every frame", l.edit(r, frames), 1, 7, all); got != whole(data) {
		t.Fatalf("with edits the stream arrives as %s", got)
	}
	// A sender that pauses after a frame must not have to send another for it to arrive.
	for trial := range 10 {
		input := append(randomBytes(r, trial*trial), l.edit(r, frames[:1])...)
		if e := l.read(t, input, 1+trial%2*len(input))[0]; e.kind != cData || e.fed > len(input) {
			t.Errorf("a lone frame in %d bytes gives the event %d after %d", len(input), e.kind, e.fed)
		}
	}

	other := l.send(t, 8, piece{data[:3*p], false})
	join := func(parts ...[][]byte) []byte { return slices.Concat(slices.Concat(parts...)...) }
	var file bytes.Buffer
	w := l.NewWriter(&file)
	must(t, w.SetContentID(9))
	w.Write(data[:2*p])
	w.Close()
	garbage := [][]byte{randomBytes(r, 2*l.WireBytes())}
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
		l.compare(t, what, input, 3, all)
	}
	// A sender with no new identity at each start is still told apart by its first frame.
	again := append([]byte{^data[0]}, data[:4*p]...)
	if got := story(l.read(t, join(frames[:1], l.send(t, 7, piece{again, false})), all)); got != fmt.Sprintf("%x (cut off) %s", data[:p], whole(again)) {
		t.Errorf("a restart under the same identity tells %s", got)
	}
	l.compare(t, "a restart without its first frame", join(frames[:2], l.send(t, 7, piece{again, false})[1:]), 1)
	// If it has no number in common with the stream before, only the check of the whole can tell.
	if got := story(l.read(t, join(frames[:1], l.send(t, 7, piece{again, false})[1:]), all)); spare == 0 && !strings.HasSuffix(got, "(mismatch) ") {
		t.Errorf("a splice under the same identity tells %s", got)
	}
	for range 8 {
		wire := join(frames)
		at := r.IntN(len(wire))
		wire = slices.Delete(wire, at, min(at+1+r.IntN((spare+2)*l.WireBytes()), len(wire)))
		l.compare(t, fmt.Sprint("a hole at ", at), wire, 1+r.IntN(64))
		// A hurried reader loses nothing more if the other frames are whole.
		hurried := l
		hurried.hurry = 1
		hurried.compare(t, "a hurried reader", slices.Concat(join(garbage, frames[:2], garbage), join(frames[3:])), 1+r.IntN(64))
	}

	if lap := 1 << l.Framing.PositionBits(); lap*p < 100_000 {
		data := randomBytes(r, (2*lap+50)*p)
		frames, turn := l.send(t, 5, piece{data, false}), lap+lap/group*spare
		if got := l.compare(t, "three laps", join(frames[:turn], frames[turn+spare:]), all); got != whole(data) {
			t.Errorf("three laps arrive as %.100s...%s", got, got[len(got)-100:])
		}
		l.compare(t, "a start in a later lap", join(frames[turn+20:]), all)
		l.compare(t, "a gap past the horizon", join(frames[:20], frames[turn-9:]), all)
	}
}
