package cgen_test

import (
	"bytes"
	"encoding/binary"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/insdelgen/insdelgen/internal/testutil/skip"
	"github.com/insdelgen/insdelgen/internal/testutil/traffic"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/stream"
)

func (d *cDriver) readPackets(t testing.TB, subject int, wire []byte, size int) (arrivals []traffic.Arrival, dropped int) {
	reply := d.ask(t, subject, 'q', append(appendNumbers(nil, size), wire...))
	number := func() int {
		n := binary.LittleEndian.Uint32(reply)
		reply = reply[4:]
		return int(n)
	}
	for len(reply) > 4 {
		fed, length := number(), number()
		arrivals, reply = append(arrivals, traffic.Arrival{Data: reply[:length], Fed: fed}), reply[length:]
	}
	return arrivals, number()
}

func (d *cDriver) checkPackets(t *testing.T, subject int, code *model.Code) {
	packets, err := stream.NewPackets(code)
	must(t, err)
	r := rand.New(rand.NewPCG(5, 5))
	for _, length := range []int{0, 1, packets.MaxPacket() - 1, packets.MaxPacket(), packets.MaxPacket() + 1} {
		var want bytes.Buffer
		packet := randomBytes(r, length)
		packets.NewWriter(&want).WritePacket(packet)
		if got := d.ask(t, subject, 'p', packet); !bytes.Equal(got, want.Bytes()) {
			t.Fatalf("%x is sent as %x, want %x", packet, got, &want)
		}
	}
	for trial := range skip.Effort(3, 60) {
		size := [...]int{1, 7, atOnce}[trial%3]
		sent, err := traffic.New(r, code, 50, 0.3)
		must(t, err)
		arrivals, _ := d.readPackets(t, subject, sent.Wire, size)
		must(t, sent.Check(arrivals, size))

		sent, err = traffic.New(r, code, 50, 0)
		must(t, err)
		wire := slices.Concat(sent.Wire, make([]byte, 3*packets.WireBytes()), sent.Wire)
		if arrivals, dropped := d.readPackets(t, subject, wire, size); len(arrivals) != 100 || dropped != 3 {
			t.Errorf("%d packets arrive and %d are dropped, want 100 and 3", len(arrivals), dropped)
		}
	}
}
