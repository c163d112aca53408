package rt_test

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/insdelgen/insdelgen/gf"
	"github.com/insdelgen/insdelgen/internal/engine/tables"
	"github.com/insdelgen/insdelgen/model/outer"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

// Within the code's radius the word must be restored. Beyond it, a success must be a codeword.
func TestWrongRowsAreFound(t *testing.T) {
	r, table, refused := rand.New(rand.NewPCG(7, 7)), outer.ByteTable(), 0
	for trial := range 4000 {
		roots, columns := 1+r.IntN(1+r.IntN(1+r.IntN(254))), 1+trial%2*r.IntN(5)
		rows := roots + 1 + r.IntN(255-roots)
		code, err := outer.New(outer.Spec{Alphabet: 256, Extension: 1, Roots: roots, Columns: columns}, (rows-roots)*columns)
		if err != nil {
			t.Fatal(err)
		}
		encode := func(word []byte) (encoded []byte) {
			data := make([]gf.Elem, code.DataLen)
			for i := range data {
				data[i] = gf.Elem(word[i])
			}
			for _, e := range code.Encode(data) {
				encoded = append(encoded, byte(e))
			}
			return encoded
		}
		word := make([]byte, rows*columns)
		for i := range word {
			word[i] = byte(r.IntN(256))
		}
		sent := encode(word)
		copy(word, sent)

		doubted := r.IntN(roots + 1)
		wrong, beyond := (roots-doubted)/2, trial%5 == 0
		if beyond {
			wrong += 1 + r.IntN(2)
		} else if trial%3 == 0 {
			wrong = r.IntN(wrong + 1)
		}
		var want []uint16
		for i, row := range r.Perm(rows)[:min(doubted+wrong, rows)] {
			want = append(want, uint16(row))
			if i >= doubted || r.IntN(3) > 0 {
				word[(rows-1-row)*columns+r.IntN(columns)] ^= byte(1 + r.IntN(255))
			}
		}
		erased, parity := append(make([]uint16, 0, roots), want[:doubted]...), encode(word)[code.DataLen:]
		scratch := bytes.Repeat([]byte{0xee}, 2*roots+2)

		var powers, helper string
		if trial%16 < 2 {
			_, helper = tables.Product(code)
			powers = tables.Powers(code)
		}

		got, ok := rt.WrongRows(table, powers, helper, roots, columns, word, parity, erased, scratch)
		if len(got) > roots ||
			!beyond && (!ok || !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want)))) {
			t.Fatalf("%v with %d erased rows: found %v, %v; want %v", code, doubted, got, ok, want)
		}
		if columns > 1 {
			continue
		}
		switch ok := rt.CorrectColumn(table, powers, helper, roots, word, parity, erased, scratch); {
		case !beyond && (!ok || !bytes.Equal(word, sent)), ok && !bytes.Equal(word, encode(word)):
			t.Fatalf("%v with %d erased and %d wrong rows: got %v", code, doubted, wrong, ok)
		case !ok:
			refused++
		}
	}
	if refused == 0 {
		t.Error("no word was refused")
	}
}
