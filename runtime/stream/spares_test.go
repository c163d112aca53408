package stream_test

import (
	"bytes"
	"io"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/internal/testutil/skip"
	"github.com/insdelgen/insdelgen/model"
)

var packet = spec{family: "marker", message: 47, edits: 1, Framing: model.Framing{Group: 16, Spare: 4}}

func TestAHoleOf64BytesAtEveryPlace(t *testing.T) {
	l := packet.build(t)
	data := randomBytes(rand.New(rand.NewPCG(1, 2)), 405)
	wire := slices.Concat(send(l, 1, data)...)
	for at := -63; at < len(wire); at++ {
		src := inReadsOf([]int{1, 32, 4096}[(at+63)%3], slices.Concat(wire[:max(at, 0)], wire[min(at+64, len(wire)):]))
		r := l.NewExactReader(src)
		if at%4 == 0 {
			r = l.NewReader(t.Context(), src)
		}
		if got := story(r); got != string(data)+"[end]" {
			t.Fatalf("a hole at %d gives %q", at, got)
		}
	}
}

// Every length of a group, closed in every way, loses every set of as many frames as it has spares.
// So does the group before it, so that the reader cannot rely on having seen where it starts.
func TestAnyFramesOfAGroupMayBeLost(t *testing.T) {
	each(t, []spec{
		{family: "vt", message: 13, edits: 1, Framing: model.Framing{Group: 3, Spare: 2}},
		{family: "vt", message: 8, edits: 1, Framing: model.Framing{Group: 4, Spare: 1}},
		{family: "marker", message: 11, edits: 1, Framing: model.Framing{Group: 1, Spare: 2, Trailer: 6}},
	}, func(t *testing.T, l *link.Link) {
		r, spare := rand.New(rand.NewPCG(2, 3)), l.Framing.Spare
		for size := range l.Framing.Group*l.Payload() + 1 {
			for _, first := range []int{0, 1, l.Payload()} {
				parts := [][]byte{randomBytes(r, first), randomBytes(r, size), nil}[:2+size%2]
				frames := send(l, r.Uint32(), parts...)
				groups := groupsOf(l, frames)
				for range skip.Effort(1, 10) {
					for g, group := range groups {
						for lost := range uint(1) << len(group) {
							if bits.OnesCount(lost) > spare {
								continue
							}
							var wire []byte
							for h, other := range groups {
								gone := lost
								for h != g && (gone == lost && r.IntN(2) == 0 || bits.OnesCount(gone) > spare) {
									gone = r.UintN(1 << len(other))
								}
								for i, frame := range other {
									if gone>>i&1 == 0 {
										wire = append(wire, frame...)
									}
								}
							}
							got := story(l.NewExactReader(bytes.NewReader(wire)))
							if got != string(slices.Concat(parts...))+"[end]" {
								t.Fatalf("%d and %d bytes, with %b lost in group %d: %q", first, size, lost, g, got)
							}
						}
					}
				}
			}
		}
	})
}

// groupsOf cuts the frames of a stream after each group's last spare.
func groupsOf(l *link.Link, frames [][]byte) (groups [][][]byte) {
	frame, start := make([]byte, l.FrameBytes()), 0
	for i, wire := range frames {
		l.NewCodec().DecodeFrame(frame, wire[l.Sync:])
		if h, _ := l.Framing.Open(frame); h.Spare == l.Framing.Spare {
			groups, start = append(groups, frames[start:i+1]), i+1
		}
	}
	return groups
}

func TestTheLargestGroups(t *testing.T) {
	each(t, []spec{
		{family: "vt", message: 31, edits: 1, Framing: model.Framing{Group: 235, Spare: 20}},
		{family: "vt", message: 31, edits: 1, Framing: model.Framing{Group: 127, Spare: 128, Trailer: 6}},
		{family: "vt", message: 31, edits: 1, Framing: model.Framing{Group: 254, Spare: 1, Trailer: 5}},
		{family: "vt", message: 31, edits: 1, Framing: model.Framing{Group: 1, Spare: 254}},
	}, func(t *testing.T, l *link.Link) {
		r := rand.New(rand.NewPCG(3, 4))
		data := randomBytes(r, 5*l.Framing.Group*l.Payload()/2)
		var wire []byte
		for g, group := range groupsOf(l, send(l, 1, data)) {
			lost := r.Perm(len(group))[:l.Framing.Spare]
			for i, frame := range group {
				if g == 1 && i >= l.Framing.Spare || g != 1 && !slices.Contains(lost, i) {
					wire = append(wire, frame...)
				}
			}
		}
		reader := l.NewExactReader(bytes.NewReader(wire))
		if got := story(reader); got != string(data)+"[end]" || reader.Stats().Rebuilt == 0 {
			t.Errorf("%+v", reader.Stats())
		}
	})
}

func TestALonePacketComesAtOnceFromAnyOfItsFrames(t *testing.T) {
	l := packet.build(t)
	var wire recorder
	src := &pieces{size: func() int { return 20 }}
	w, r, buf := l.NewWriter(&wire), l.NewExactReader(blocking{t, src}), make([]byte, 100)
	for i := range 80 {
		sent := bytes.Repeat([]byte{byte(i)}, i%40+1)
		w.Write(sent)
		w.Flush()
		if len(wire.frames) != 5 {
			t.Fatalf("a packet takes %d frames", len(wire.frames))
		}
		src.rest, wire.frames = append(src.rest, wire.frames[4-i%5]...), nil
		if n, err := r.Read(buf); err != nil || !bytes.Equal(buf[:n], sent) {
			t.Fatalf("packet %d gives %x and %v", i, buf[:n], err)
		}
	}
}

func TestEveryLengthIsKept(t *testing.T) {
	var specs []spec
	for payload := 1; payload <= 7; payload++ {
		specs = append(specs, spec{family: "vt", message: 4 + payload, edits: 1, Framing: model.Framing{Trailer: 4}})
	}
	each(t, specs, func(t *testing.T, l *link.Link) {
		for n := range 3 * l.Payload() {
			for _, fill := range []byte{0, 0x80} {
				data := bytes.Repeat([]byte{fill}, n)
				if got, err := io.ReadAll(l.NewExactReader(fileOf(send(l, 1, data)...))); err != nil || !bytes.Equal(got, data) {
					t.Fatalf("%x gives %x and %v", data, got, err)
				}
			}
		}
	})
}
