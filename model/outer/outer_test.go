package outer

import (
	"encoding/hex"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/insdelgen/insdelgen/gf"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

// The example of ISO/IEC 18004.
func TestQRCodeParity(t *testing.T) {
	raw, _ := hex.DecodeString("10200C566180EC11EC11EC11EC11EC11" + "A524D4C1ED36C7872C55")
	var want []gf.Elem
	for _, b := range raw {
		want = append(want, gf.Elem(b))
	}
	c, err := Shortest(256, 16, 10)
	if err != nil {
		t.Fatal(err)
	}
	if got := c.Encode(want[:16]); !slices.Equal(got, want) {
		t.Errorf("got %x, want %x", got, want)
	}
}

func TestPublishedBinaryBCH(t *testing.T) {
	for _, want := range [][3]int{{15, 7, 2}, {15, 5, 3}, {63, 36, 5}, {255, 131, 18}} {
		c, err := Shortest(2, want[1], 2*want[2])
		if err != nil || c.Len() != want[0] {
			t.Errorf("(n, k, t) = %v: got %v, %v", want, c, err)
		}
	}
}

func testCodes(t *testing.T) (codes []*Code) {
	for _, p := range [][3]int{
		{2, 7, 4}, {2, 131, 36}, {3, 20, 5}, {4, 9, 6}, {7, 2, 4}, {7, 30, 4}, {9, 50, 7}, {251, 700, 9},
		{256, 1, 1}, {256, 245, 10}, {256, 246, 10}, {256, 900, 6}, {41, 3000, 4}, {65536, 300, 21},
	} {
		c, err := Shortest(p[0], p[1], p[2])
		if err != nil {
			t.Fatal(err)
		}
		codes = append(codes, c)
	}
	return codes
}

func randomData(r *rand.Rand, c *Code) []gf.Elem {
	data := make([]gf.Elem, c.DataLen)
	for i := range data {
		data[i] = gf.Elem(r.IntN(c.Alphabet))
	}
	return data
}

func TestErrorsAndErasures(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for _, c := range testCodes(t) {
		for trial := range 300 {
			data := randomData(r, c)
			word := slices.Concat(make([]gf.Elem, c.Pad()), c.Encode(data))
			erasures := r.IntN(c.Roots + 1)
			wrong := (c.Roots-erasures)/2 + trial%3/2*(1+r.IntN(2)) // every third trial goes too far
			var erased []uint16
			for i, row := range r.Perm(c.Rows())[:min(erasures+wrong, c.Rows())] {
				if i < erasures {
					erased = append(erased, uint16(row))
				}
				for x := len(word) - (row+1)*c.Columns; x < len(word)-row*c.Columns; x++ {
					word[x] = gf.Elem(r.IntN(c.Alphabet))
				}
			}
			clear(word[:c.Pad()])
			got, ok := c.Decode(word[c.Pad():], erased)
			if 2*wrong+erasures <= c.Roots && (!ok || !slices.Equal(got, data)) {
				t.Fatalf("%v failed on %d wrong and %d erased rows", c, wrong, erasures)
			}

			// Emitted code trusts a repaired word without encoding it again.
			parity := c.Encode(word[c.Pad():][:c.DataLen])[c.DataLen:]
			if !rt.Repair(c.BCH(c.table()), word, parity, erased, make([]uint16, 5*c.Roots+5)) {
				continue
			}
			rt.Divide(c.table(), c.Field.Size()-1, c.GeneratorTable(), c.Columns, 1, parity, word[:len(word)-len(parity)])
			if !slices.Equal(parity, word[len(word)-len(parity):]) {
				t.Fatalf("%v: the repaired word is no codeword", c)
			}
		}
	}
}

func TestBadSpecs(t *testing.T) {
	for _, s := range []Spec{
		{6, 1, 0, 2, 1}, {256, 3, 0, 2, 1}, {256, 0, 0, 2, 1}, {256, 1, 2, 2, 1},
		{256, 1, 0, 0, 1}, {256, 1, 0, 2, 0}, {256, 1, 0, 246, 1}, {256, 1, 0, 2, 11},
	} {
		if _, err := New(s, 10); err == nil {
			t.Errorf("%+v was accepted", s)
		}
	}
}
