package stream_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/internal/outdir"
	"github.com/insdelgen/insdelgen/internal/testutil/skip"
	"github.com/insdelgen/insdelgen/internal/testutil/traffic"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/plan"
	"github.com/insdelgen/insdelgen/model/stream"
	frames "github.com/insdelgen/insdelgen/runtime/stream"
)

const frozenPackets = "../../testdata/frozen/packets/"

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// eachPacketCode runs a test for each frozen lock.
func eachPacketCode(t *testing.T, test func(t *testing.T, code *model.Code, packets *stream.Packets)) {
	for _, name := range []string{"sync", "mixed", "bits", "vt"} {
		t.Run(name, func(t *testing.T) {
			lock, err := outdir.ReadLock(frozenPackets + name)
			check(t, err)
			code, err := plan.Open(t.Context(), lock)
			check(t, err)
			packets, err := stream.NewPackets(code)
			check(t, err)
			test(t, code, packets)
		})
	}
}

// A drip gives so many bytes at a time, and times out before each piece if it is live.
type drip struct {
	wire      []byte
	size, fed int
	live      bool
	waited    bool
}

func (d *drip) Read(p []byte) (int, error) {
	d.waited = d.live && !d.waited
	if d.waited {
		return 0, nil
	}
	if d.fed == len(d.wire) {
		return 0, io.EOF
	}
	n := copy(p[:min(len(p), d.size)], d.wire[d.fed:])
	d.fed += n
	return n, nil
}

func readPackets(r *stream.PacketReader, d *drip) (arrivals []traffic.Arrival) {
	r.Live(d.live)
	for {
		packet, err := r.ReadPacket()
		if err == nil {
			arrivals = append(arrivals, traffic.Arrival{Data: slices.Clone(packet), Fed: d.fed})
		} else if !errors.Is(err, stream.IdleError{}) || d.fed == len(d.wire) {
			return arrivals
		}
	}
}

func TestFrozenPackets(t *testing.T) {
	eachPacketCode(t, func(t *testing.T, _ *model.Code, packets *stream.Packets) {
		want, err := os.ReadFile(frozenPackets + "packets.txt")
		check(t, err)
		wire, err := os.ReadFile(frozenPackets + filepath.Base(t.Name()) + "/packets.wire")
		check(t, err)
		var lines, again bytes.Buffer
		d, w := &drip{wire: wire, size: 5}, packets.NewWriter(&again)
		for _, a := range readPackets(packets.NewReader(t.Context(), d), d) {
			fmt.Fprintf(&lines, "%x\n", a.Data)
			check(t, w.WritePacket(a.Data))
		}
		if !bytes.Equal(lines.Bytes(), want) || !bytes.Equal(again.Bytes(), wire) {
			t.Errorf("the packets are\n%s", &lines)
		}
	})
}

func TestPacketsArriveWholeOnceAndAtOnce(t *testing.T) {
	eachPacketCode(t, func(t *testing.T, code *model.Code, packets *stream.Packets) {
		l, err := link.New(code)
		check(t, err)
		for seed := range uint64(skip.Effort(6, 300)) {
			sent, err := traffic.New(rand.New(rand.NewPCG(seed, 1)), code, 60, 0.3)
			check(t, err)
			size := [...]int{1, 7, 1 << 20}[seed%3]
			d := &drip{wire: sent.Wire, size: size, live: seed%2 == 1}
			check(t, sent.Check(readPackets(frames.NewPacketReader(l.Runtime(), d), d), size))
			d = &drip{wire: sent.Wire, size: size, live: seed%2 == 1}
			check(t, sent.Check(readPackets(packets.NewReader(t.Context(), d), d), size))
		}
	})
}

func TestDroppedPacketsAreCounted(t *testing.T) {
	eachPacketCode(t, func(t *testing.T, code *model.Code, packets *stream.Packets) {
		sent, err := traffic.New(rand.New(rand.NewPCG(1, 1)), code, 200, 0)
		check(t, err)
		wreck := make([]byte, packets.WireBytes())
		at := sent.Packets[99].End
		for want, wire := range [][]byte{
			sent.Wire, slices.Concat(wreck[:len(wreck)*3/4], sent.Wire), slices.Concat(sent.Wire, wreck, wreck),
		} {
			d := &drip{wire: wire, size: at}
			r := packets.NewReader(t.Context(), d)
			readPackets(r, d)
			if s := r.Stats(); s.Packets != 200 || s.Dropped != int64(want) {
				t.Errorf("got %+v, want 200 packets and %d dropped", s, want)
			}
		}
	})
}

func TestPacketsDoNotAllocate(t *testing.T) {
	eachPacketCode(t, func(t *testing.T, code *model.Code, packets *stream.Packets) {
		sent, err := traffic.New(rand.New(rand.NewPCG(2, 1)), code, 100, 0.3)
		check(t, err)
		d := &drip{wire: sent.Wire, size: 9}
		r, w, long := packets.NewReader(t.Context(), d), packets.NewWriter(io.Discard), make([]byte, packets.MaxPacket()+1)
		allocations := testing.AllocsPerRun(1, func() {
			d.fed = 0
			for packet, err := r.ReadPacket(); err == nil; packet, err = r.ReadPacket() {
				w.WritePacket(packet)
			}
			if w.WritePacket(long) == nil {
				t.Error("a packet that is too long is sent")
			}
		})
		if allocations > 0 {
			t.Errorf("%v allocations", allocations)
		}
	})
}
