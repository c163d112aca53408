package rt

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/insdelgen/insdelgen/internal/testutil/damage"
)

func checkPacking(t *testing.T, room func(n int) []byte) {
	r := rand.New(rand.NewPCG(4, 4))
	for n := range 200 {
		for _, width := range []int{1, 2, 4} {
			symbols, want := room(n), make([]byte, (n*width+7)/8)
			for i, s := range damage.Word(r, n, 1<<width) {
				symbols[i] = s
				want[i*width/8] |= s << (8 - width - i*width%8)
			}
			packed, back := room(len(want)), room(n)
			ok := Pack(width, packed, symbols)
			Unpack(width, back, packed)
			if !ok || !Fits(width, symbols) || !bytes.Equal(packed, want) || !bytes.Equal(back, symbols) {
				t.Fatalf("width %d: %v packs to %v, %v, and back to %v", width, symbols, packed, ok, back)
			}
			if n > 0 {
				symbols[r.IntN(n)] |= 1 << (width + r.IntN(8-width))
				if Pack(width, packed, symbols) || Fits(width, symbols) || !bytes.Equal(packed, want) {
					t.Fatalf("width %d: a foreign symbol in %v goes unnoticed, or spoils others", width, symbols)
				}
			}
		}
		symbols, odd, nonZero := room(n), room(n/8+1), room(n/8+1)
		for i := range symbols {
			symbols[i] = byte(r.IntN(2) << r.IntN(8))
		}
		MarkOdd(odd, symbols)
		MarkNonZero(nonZero, symbols)
		for j, s := range symbols {
			if odd[j/8]>>(j%8)&1 != s&1 || nonZero[j/8]>>(j%8)&1 != min(s, 1) {
				t.Fatalf("%v: mark %d is wrong", symbols, j)
			}
		}
	}
}

func TestPacking(t *testing.T) {
	checkPacking(t, func(n int) []byte { return bytes.Repeat([]byte{0xa5}, n) })
}
