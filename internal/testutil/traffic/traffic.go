// Package traffic sends packets through a rough link, and judges what a reader makes of them. This file is all of it.
package traffic

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/insdelgen/insdelgen/internal/testutil/damage"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/stream"
)

// Traffic is packets on a link that repeats, edits and wrecks them, and adds garbage between.
type Traffic struct {
	Wire    []byte
	Packets []Packet
}

// A Packet is one that was sent.
type Packet struct {
	Data []byte
	Kept bool // it has no more damage than the budget
	End  int  // the bytes of the wire up to its last symbol
}

// New sends so many packets. The given share of them is wrecked or follows garbage.
func New(r *rand.Rand, code *model.Code, count int, rough float64) (t Traffic, err error) {
	packets, err := stream.NewPackets(code)
	if err != nil {
		return t, err
	}
	var clean, wire bytes.Buffer
	w, p := packets.NewWriter(&clean), code.Request.Params
	for i := range count {
		length := [...]int{0, packets.MaxPacket(), r.IntN(packets.MaxPacket() + 1)}[r.IntN(3)]
		data := damage.Word(r, length, [...]int{1, 256, 256}[r.IntN(3)])
		if i > 0 && r.IntN(4) == 0 {
			data = t.Packets[i-1].Data
		}
		t.Packets = append(t.Packets, Packet{Data: data, Kept: true})
		if err := w.WritePacket(data); err != nil {
			return t, err
		}
	}
	perByte, next, symbols := 1, 0, 0
	if p.Packed() {
		perByte = 8 / p.SymbolBits()
	}
	padding := perByte*packets.WireBytes() - code.SyncLen() - code.Len()
	err = packets.Relay(&wire, &clean, func(sent []model.Symbol) (received []model.Symbol) {
		word := make([]byte, len(sent))
		for i, s := range sent {
			word[i] = byte(s)
		}
		word, t.Packets[next].Kept = mistreat(r, word, p, rough)
		for _, s := range word {
			received = append(received, model.Symbol(s))
		}
		t.Packets[next].End = model.CeilDiv(symbols+len(word), perByte)
		next, symbols = next+1, symbols+len(word)+padding
		return received
	})
	t.Wire = wire.Bytes()
	return t, err
}

func mistreat(r *rand.Rand, word []byte, p model.Params, rough float64) (received []byte, kept bool) {
	var garbage []byte
	if r.Float64() < rough {
		from := r.IntN(len(word))
		to := min(from+1+r.IntN(len(word)), len(word))
		if r.IntN(2) == 0 {
			return slices.Delete(word, from, to), false
		}
		garbage = damage.Word(r, to-from, p.Alphabet)
	}
	for range p.MaxSubstitutions * r.IntN(2) {
		word[r.IntN(len(word))] = byte(r.IntN(p.Alphabet))
	}
	return append(garbage, damage.AtEdges(r, word, min(r.IntN(2*p.MaxEdits+1), p.MaxEdits), p.Alphabet)...), true
}

// An Arrival is a packet that a reader gave after it had been fed so many bytes.
type Arrival struct {
	Data []byte
	Fed  int
}

// Check returns an error unless the arrivals are packets that were sent, in order and at most once, and
// have every one that was kept. The reader was fed size bytes at a time, and none may come late.
func (t Traffic) Check(arrivals []Arrival, size int) error {
	// reach holds how many arrivals the packets so far can account for.
	reach := []int{0}
	for i, p := range t.Packets {
		var next []int
		for _, k := range reach {
			if !p.Kept {
				next = append(next, k)
			}
			if k < len(arrivals) && bytes.Equal(arrivals[k].Data, p.Data) && (!p.Kept || arrivals[k].Fed < p.End+size) {
				next = append(next, k+1)
			}
		}
		if len(next) == 0 {
			return fmt.Errorf("packet %d, which ends at byte %d, is missing or late: %.8x; next come %.8x",
				i, p.End, p.Data, arrivals[reach[0]:min(reach[0]+3, len(arrivals))])
		}
		slices.Sort(next)
		reach = slices.Compact(next)
	}
	if !slices.Contains(reach, len(arrivals)) {
		return fmt.Errorf("%d packets arrive, and only %v were sent", len(arrivals), reach)
	}
	return nil
}
