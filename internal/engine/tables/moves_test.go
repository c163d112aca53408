package tables

import (
	"bytes"
	"math/bits"
	"math/rand/v2"
	"testing"

	"github.com/insdelgen/insdelgen/runtime/rt"
)

// randomLayout returns a layout, data for it, and their word, which is made a bit at a time. If
// bytewise, only low bits are fixed.
func randomLayout(r *rand.Rand, bytewise bool) (l Layout, data, word []byte) {
	size, density, bit := 20+r.IntN(200), r.IntN(11), 0
	data = make([]byte, size+16)
	for len(word) < size || bit%8 != 0 {
		var fixed, s byte
		for k := range 8 {
			if (k == 0 || !bytewise) && (r.IntN(10) < density || len(word) >= size && k == 0) {
				fixed |= 1 << k
			}
		}
		value := fixed & byte(r.Uint32())
		for k := 7; k >= 0; k-- {
			if fixed>>k&1 == 0 {
				b := byte(r.IntN(2))
				s, data[bit/8], bit = s|b<<k, data[bit/8]|b<<(7-bit%8), bit+1
			}
		}
		l.Data, l.Fixed, l.Value = append(l.Data, ^fixed), append(l.Fixed, fixed), append(l.Value, value)
		word = append(word, s|value)
		data = append(data, 0)
	}
	return l, data, word
}

func TestLifts(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for trial := range 200 {
		l, data, word := randomLayout(r, trial%2 == 0)
		for _, c := range l.Chunks(0, len(word), 0) {
			start, opening := c.Opening()
			packed := rt.LoadBE(data[c.Bit/8:]) << (c.Bit % 8) &^ (^uint64(0) >> c.DataBits())
			x, want := apply(opening, packed>>bits.LeadingZeros64(start)), rt.LoadShort(word[c.At:][:c.Size])&c.Data
			if x != want {
				t.Fatalf("%#x opens to %#x, want %#x", c.Data, x, want)
			}
			x = apply(c.Closing(), x)
			if x<<bits.LeadingZeros64(c.Data) != packed {
				t.Fatalf("%#x closes to %#x, want the bits %#x", c.Data, x, packed)
			}
		}
	}
}

// The kernels for chunks must move a layout's first bytes, and notice a wrong mark. Package rt tests Shuffles.
func TestChunkKernels(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for trial := range 400 {
		l, data, word := randomLayout(r, trial%2 == 0)
		end := 1 + r.IntN(len(word)-8)
		chunks := l.Chunks(0, end, 0)
		table, bit := ChunkTable(chunks), chunks[len(chunks)-1].Bit+chunks[len(chunks)-1].DataBits()
		got, back, wrong := bytes.Repeat([]byte{0xa5}, len(word)), make([]byte, len(data)), uint64(0)
		if !rt.Deposit(table, got, data) || !rt.Extract(table, back, word, &wrong) {
			t.Skip("this build has no kernels")
		}
		if !bytes.Equal(got[:end], word[:end]) || wrong != 0 || !bytes.Equal(back[:bit/8], data[:bit/8]) ||
			back[bit/8] != data[bit/8]&^(0xff>>(bit%8)) {
			t.Fatalf("trial %d: the bits are moved wrongly", trial)
		}
		at := r.IntN(end)
		word[at] ^= l.Fixed[at]
		clear(back)
		rt.Extract(table, back, word, &wrong)
		if (wrong != 0) != (l.Fixed[at] != 0) || !bytes.Equal(back[:bit/8], data[:bit/8]) {
			t.Fatalf("trial %d: a wrong mark goes unnoticed, or spoils data", trial)
		}
	}
}

// apply returns x after the lifts.
func apply(lifts []Lift, x uint64) uint64 {
	for _, l := range lifts {
		moving := x & l.Mask
		x = x ^ moving | moving<<(l.Shift&63)
	}
	return x
}
