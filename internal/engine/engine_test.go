package engine_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"github.com/insdelgen/insdelgen/internal/engine"
	"github.com/insdelgen/insdelgen/internal/outdir"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/marker"
	"github.com/insdelgen/insdelgen/model/plan"
	"github.com/insdelgen/insdelgen/model/vt"
)

// codes returns the frozen and the committed codes, and others at the boundaries of the engine.
func codes(t *testing.T) (list []*model.Code) {
	add := func(code *model.Code, err error) {
		if err != nil {
			t.Fatal(err)
		}
		list = append(list, code)
	}
	frozen, _ := filepath.Glob("../../testdata/frozen/*/insdel.json")
	for _, path := range append(frozen, "../../generated/kib/", "../../generated/bench/page/", "../../generated/bench/radio/") {
		lock, err := outdir.ReadLock(filepath.Dir(path))
		if err != nil {
			t.Fatal(err)
		}
		add(plan.Open(t.Context(), lock))
	}
	for i, p := range [][4]int{
		{2, 77, 1, 0}, {4, 35, 1, 0}, {8, 11, 1, 0}, {16, 33, 1, 0}, {32, 26, 2, 0}, {256, 1, 1, 0},
		{2, 77, 1, 2}, {8, 41, 1, 1}, {64, 20, 1, 1}, {256, 20, 1, 3}, {256, 300, 1, 2}, {3, 23, 1, 0}, {251, 300, 1, 0},
	} {
		req := model.Request{Params: model.Params{Alphabet: p[0], MessageLen: p[1], MaxEdits: p[2], MaxSubstitutions: p[3]}}
		req.Systematic = i%4 == 3
		for _, family := range []model.Family{marker.Quick, vt.Family} {
			if _, err := family.Floor(req); err == nil && (family.Substitutions || p[3] == 0) {
				scheme, err := family.Search(t.Context(), req, model.MaxCodewordLen)
				if err != nil {
					t.Fatal(err)
				}
				add(model.Certify(t.Context(), req, family, scheme))
			}
		}
	}
	return list
}

func toBytes(p model.Params, symbols []model.Symbol) (word []byte) {
	for _, s := range symbols {
		if p.Alphabet > 256 {
			word = append(word, byte(s>>8))
		}
		word = append(word, byte(s))
	}
	return word
}

// damage makes edits and substitutions, now and then in a burst or with symbols outside the alphabet.
func damage(r *rand.Rand, p model.Params, word []model.Symbol, extra int) []model.Symbol {
	word, from, width := slices.Clone(word), 0, len(word)
	if r.IntN(2) == 0 {
		from, width = r.IntN(len(word)), 4*(p.MaxEdits+p.MaxSubstitutions)
	}
	for i := range r.IntN(2) + p.MaxEdits + p.MaxSubstitutions - 1 + extra {
		at, s := min(from+r.IntN(width), len(word)-1), model.Symbol(r.IntN(p.Alphabet))
		if p.Alphabet < 256 && r.IntN(8) == 0 {
			s = 0xff
		}
		switch {
		case i >= p.MaxEdits:
			word[at] = s
		case r.IntN(2) == 0:
			word = slices.Insert(word, at, s)
		default:
			word = slices.Delete(word, at, at+1)
		}
	}
	return word
}

func TestAgreesWithReference(t *testing.T) {
	for _, code := range codes(t) {
		c, p, r := engine.New(code).Clone(), code.Request.Params, rand.New(rand.NewPCG(1, 1))
		name := fmt.Sprint(code.Family.Name, p)
		for trial := range min(6+40_000/code.Len(), 200) {
			msg := make([]model.Symbol, p.MessageLen)
			for i := range msg {
				msg[i] = model.Symbol(r.IntN(p.Alphabet))
			}
			want := code.Encode(msg)
			plain, word := toBytes(p, msg), bytes.Repeat([]byte{0xa5}, len(toBytes(p, want)))
			c.Encode(word, plain)
			if !bytes.Equal(word, toBytes(p, want)) {
				t.Fatalf("%s: the codeword differs", name)
			}
			received := damage(r, p, want, trial%3)
			if trial%5 == 4 {
				// One bit, or none, is wrong: the quick way for an undamaged word must see it.
				received = slices.Clone(want)
				at := []int{r.IntN(len(want)), len(want) - 1}[r.IntN(2)]
				received[at] ^= model.Symbol(min(trial%3, 1) << r.IntN(p.SymbolBits()))
			}
			got := bytes.Repeat([]byte{0xa5}, len(plain))
			wantMsg, wantEdits, err := code.Decode(received)
			expected := toBytes(p, wantMsg)
			if err != nil {
				expected = slices.Clone(got)
			}
			edits, ok := c.Decode(got, toBytes(p, received))
			if ok != (err == nil) || edits != wantEdits || !bytes.Equal(got, expected) ||
				trial%3 == 0 && !bytes.Equal(got, plain) {
				t.Fatalf("%s, trial %d: got %d edits, %v; the reference has %d, %v", name, trial, edits, ok, wantEdits, err)
			}
			if trial > 0 || p.Alphabet > 256 {
				continue
			}
			if n := testing.AllocsPerRun(2, func() { c.Encode(word, plain); c.Decode(got, word[1:]) }); n != 0 {
				t.Errorf("%s: %v allocations", name, n)
			}
		}
	}
}
