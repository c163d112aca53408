package cgen_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/internal/link/linkplan"
	"github.com/insdelgen/insdelgen/internal/testutil/skip"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

// A roughLink is a channel of bytes that shares nothing with the planner's.
type roughLink struct {
	del, ins, sub, hole, junk, loss float64
	holeLen, junkLen                int // the most; the least is half
}

func newRoughLink(r *rand.Rand) roughLink {
	rate := func(most float64) float64 { return float64(min(r.IntN(3), 1)) * most * math.Pow(10, -1.5*r.Float64()) }
	l := roughLink{holeLen: 2 << r.IntN(9), junkLen: 2 << r.IntN(7)}
	l.del, l.ins, l.sub, l.junk, l.loss = rate(5e-3), rate(2e-3), rate(5e-3), rate(5e-4), rate(1e-2)
	l.hole = rate(min(5e-4, 0.01/float64(l.holeLen)))
	return l
}

func (l roughLink) String() string {
	return fmt.Sprintf("del=%g,ins=%g,sub=%g,hole=%g:%d-%d,junk=%g:%d-%d,loss=%g",
		l.del, l.ins, l.sub, l.hole, l.holeLen/2, l.holeLen, l.junk, l.junkLen/2, l.junkLen, l.loss)
}

func (l roughLink) carry(r *rand.Rand, wire []byte, frameLen int) (received []byte) {
	length := func(most int) int { return most/2 + r.IntN(most-most/2+1) }
	for i := 0; i < len(wire); i++ {
		if i%frameLen == 0 && r.Float64() < l.loss {
			i += frameLen - 1
			continue
		}
		switch fate := r.Float64(); {
		case fate < l.hole:
			i += length(l.holeLen) - 1
		case fate < l.hole+l.del:
		case fate < l.hole+l.del+l.sub:
			received = append(received, wire[i]^byte(1+r.IntN(255)))
		case fate < l.hole+l.del+l.sub+l.ins:
			received = append(received, byte(r.Uint32()), wire[i])
		case fate < l.hole+l.del+l.sub+l.ins+l.junk:
			received = append(append(received, randomBytes(r, length(l.junkLen))...), wire[i])
		default:
			received = append(received, wire[i])
		}
	}
	return received
}

// A promise is a plan, and the link that it was made for.
type promise struct {
	linkplan.Plan
	link roughLink
	forC bool
}

func drawPromise(t *testing.T, r *rand.Rand, forC bool) promise {
	for {
		l := newRoughLink(r)
		d := linkplan.Demand{Failure: 0.02 + 0.1*r.Float64(), Span: 256 << r.IntN(5), ForC: forC, KeepSize: true, KeepEdits: true}
		must(t, d.Channel.UnmarshalText([]byte(l.String())))
		d.Base.MessageLen, d.Base.MaxEdits, d.KeepSubstitutions = 16+r.IntN(100), 1+r.IntN(2), true
		d.Base.Family, d.Base.Framing.Packets = [...]string{"marker", "auto"}[r.IntN(2)], r.IntN(4) == 0
		if p, err := linkplan.Choose(t.Context(), d); err == nil {
			return promise{p, l, forC}
		}
	}
}

// send returns the wire of so many groups. The payload of each frame starts with its number.
func (p promise) send(l *link.Link, groups int) []byte {
	var wire bytes.Buffer
	w, packets := l.NewWriter(&wire), l.NewPacketWriter(&wire)
	w.SetID(7)
	for number := range groups * p.Data {
		payload := append(appendNumbers(nil, number), make([]byte, p.Payload-4)...)
		if p.Code.Request.Framing.Packets {
			packets.WritePacket(payload)
		} else {
			w.Write(payload)
		}
	}
	return wire.Bytes()
}

// readInGo returns all the payloads that the Go reader delivers.
func (p promise) readInGo(t *testing.T, l *link.Link, wire []byte) (data []byte) {
	runtime := l.Runtime()
	if p.Trial != nil {
		runtime.Salvage = stream.SalvageWith(l.NewSalvager())
	}
	if p.Code.Request.Framing.Packets {
		r := stream.NewPacketReader(runtime, bytes.NewReader(wire))
		for packet, err := r.ReadPacket(); err == nil; packet, err = r.ReadPacket() {
			data = append(data, packet...)
		}
		return data
	}
	for r := stream.NewReader(runtime, bytes.NewReader(wire)); ; {
		part, err := io.ReadAll(r)
		data = append(data, part...)
		if _, lost := errors.AsType[*stream.LostError](err); !lost {
			return data
		}
	}
}

func (p promise) readInC(t *testing.T, d *cDriver, subject int, s cSubject, wire []byte) (data []byte) {
	size := int(binary.LittleEndian.Uint32(d.ask(t, subject, 's', nil)))
	if planned := p.ReaderBytes(true); size > planned || planned > size+size/8+32 {
		t.Errorf("%s: the reader takes %d bytes, and the plan says %d", p.Code.Request.Flags(), size, planned)
	}
	if !s.stream {
		arrivals, _ := d.readPackets(t, subject, wire, 64)
		for _, a := range arrivals {
			data = append(data, a.Data...)
		}
		return data
	}
	for _, e := range newCLink(t, d, subject, s).read(t, wire, 64) {
		data = append(data, e.data...)
	}
	return data
}

// Each plan is run through the real reader of its target, at a chance of failure that can be counted.
func TestThePlannerKeepsItsWord(t *testing.T) {
	t.Parallel()
	count, groups := 2, 300
	if skip.Thorough() {
		count = 100
	}
	r := rand.New(rand.NewPCG(7, 7))
	var promises []promise
	var subjects []cSubject
	for i := range count {
		p := drawPromise(t, r, i%2 == 1)
		promises = append(promises, p)
		if p.forC {
			subjects = append(subjects, cSubject{
				name: fmt.Sprint("plan", i), code: p.Code, stream: !p.Code.Request.Framing.Packets,
			})
		}
	}
	d := startCDriver(t, buildCDriver(t, "gcc", subjects))
	var allLost, allPlanned float64
	for i, p := range promises {
		l, err := link.New(p.Code)
		must(t, err)
		// One group more is sent, so that the last one is not cut short.
		wire := p.link.carry(r, p.send(l, groups+1), p.WireBytes)
		var data []byte
		if p.forC {
			data = p.readInC(t, d, i/2, subjects[i/2], wire)
		} else {
			data = p.readInGo(t, l, wire)
		}
		arrived := make([]int, groups+1)
		for payload := range slices.Chunk(data, p.Payload) {
			arrived[int(binary.LittleEndian.Uint32(payload))/p.Data]++
		}
		lost := float64(len(slices.DeleteFunc(arrived[:groups], func(frames int) bool { return frames == p.Data })))
		planned := p.Failure * float64(groups)
		// A long hole loses several groups at once.
		together := 1 + float64(p.link.holeLen)/float64((p.Data+p.Spare)*p.WireBytes)
		if lost > planned+4*math.Sqrt(planned*together)+together {
			t.Errorf("%v, %s: %.0f groups are lost, and the plan has %.1f", p.link, p.Code.Request.Flags(), lost, planned)
		}
		allLost, allPlanned = allLost+lost, allPlanned+planned
	}
	t.Logf("%d plans lose %.0f groups, and promise at most %.0f", count, allLost, allPlanned)
	if allLost > allPlanned+4*math.Sqrt(allPlanned) || allLost < allPlanned/4 {
		t.Error("that is too many, or too few to show anything")
	}
}
