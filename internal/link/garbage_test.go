package link_test

import (
	"bytes"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/internal/testutil/damage"
	"github.com/insdelgen/insdelgen/internal/testutil/skip"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/marker"
	"github.com/insdelgen/insdelgen/model/plan"
	"github.com/insdelgen/insdelgen/runtime/rt"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

// fewestErrors fills the textbook table of the edits and changes that fit some piece of input to the marks.
func fewestErrors(p model.Pattern, input []byte) int {
	column, fewest := make([]int, p.Len+1), p.Len
	for i := range column {
		column[i] = i
	}
	for _, symbol := range input {
		diagonal := 0
		for at := range p.Len {
			if p.Fixed[at/8]>>(at%8)&1 == 1 && p.Value[at/8]>>(at%8)&1 != symbol&1 {
				diagonal++
			}
			diagonal, column[at+1] = column[at+1], min(diagonal, column[at+1]+1, column[at]+1)
		}
		fewest = min(fewest, column[p.Len])
	}
	return fewest
}

func TestMatcherAgainstTheTextbook(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for length := 1; length <= 260; length++ {
		word, fixed := damage.Word(r, length, 256), damage.Word(r, length, 3)
		p := model.Pattern{
			Fixed: string(model.Bitmap(length, func(i int) bool { return fixed[i] > 0 })),
			Value: string(model.Bitmap(length, func(i int) bool { return fixed[i] > 0 && word[i]&1 == 1 })), Len: length,
		}
		for _, input := range [][]byte{damage.Word(r, 2*length, 256), harm(r, word, r.IntN(length), 256)} {
			input = slices.Concat(damage.Word(r, 1+r.IntN(9), 256), input, damage.Word(r, r.IntN(9), 256))
			if got, want := link.ErrorsIn(p, input), fewestErrors(p, input); got != want {
				t.Fatalf("%x has %d errors against %+v, and not %d", input, want, p, got)
			}
		}
	}
}

// harm makes so many errors: deletions, insertions and changes in shares that vary, and now and then a hole.
func harm(r *rand.Rand, word []byte, errors, alphabet int) []byte {
	word, deleted, inserted := slices.Clone(word), r.Float64(), r.Float64()
	for ; errors > 0 && len(word) > 0; errors-- {
		switch at, symbol := r.IntN(len(word)), byte(r.IntN(alphabet)); {
		case r.IntN(30) == 0:
			word = slices.Delete(word, at, min(at+r.IntN(12), len(word)))
		case r.Float64() < deleted/2:
			word = slices.Delete(word, at, at+1)
		case r.Float64() < inserted:
			word = slices.Insert(word, at, symbol)
		default:
			word[at] = symbol
		}
	}
	return word
}

func shortLinks(t *testing.T) (links []*link.Link) {
	params := []model.Params{
		{MessageLen: 64, MaxEdits: 2}, {MessageLen: 32, MaxEdits: 1}, {MessageLen: 28, MaxEdits: 1, MaxSubstitutions: 2},
		{Alphabet: 16, MessageLen: 80, MaxEdits: 2},
	}
	if skip.Long() {
		params = append(params, model.Params{MessageLen: 32, MaxEdits: 2}, model.Params{MessageLen: 100, MaxEdits: 3},
			model.Params{MessageLen: 200, MaxEdits: 1}, model.Params{MessageLen: 64, MaxEdits: 4},
			model.Params{Alphabet: 4, MessageLen: 120, MaxEdits: 2}, model.Params{Alphabet: 2, MessageLen: 160, MaxEdits: 2})
	}
	for _, p := range params {
		code, err := plan.Build(t.Context(), model.Request{Params: p, Choices: model.Choices{Family: "marker"}})
		if err != nil {
			t.Fatal(err)
		}
		l, err := link.New(code)
		if err != nil {
			t.Fatal(err)
		}
		links = append(links, l)
	}
	return links
}

func TestWhatWarinessLoses(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for _, l := range shortLinks(t) {
		plain, n, alphabet := l.NewSalvager(), l.Code.Len(), l.Code.Request.Alphabet
		wary, m := link.InGarbage(l, plain), l.Code.Scheme.(*marker.Code)
		parity := m.Outer.Roots * m.Outer.RowBits() / m.SymbolBits()
		salvaged, lost := 0, 0
		for range skip.Effort(200, 4000) {
			sent, frame, word := damage.Word(r, l.FrameBytes(), 256), make([]byte, l.FrameBytes()), make([]byte, n)
			l.NewCodec().EncodeFrame(word, sent)
			input := slices.Concat(damage.Word(r, n/2+r.IntN(n), alphabet), harm(r, word, 1+r.IntN(parity+3), alphabet),
				damage.Word(r, 2*n, alphabet))
			isSent := func(offer []byte) bool { return bytes.Equal(offer, sent) }
			finds := func(s stream.Salvager) bool {
				_, _, _, ok := s.SalvageFrame(frame, input, n/2, n, 3*n/2, true, isSent)
				return ok
			}
			if finds(wary()) {
				salvaged++
			} else if finds(plain) {
				lost++
			}
		}
		t.Logf("%s: %d salvaged, and %d lost to wariness", l.Code.Request.Flags(), salvaged, lost)
		if salvaged < 20 || lost > salvaged/500 {
			t.Fail()
		}
	}
}

// However much garbage lies between them, frames within the budget are found.
func TestFramesAmongGarbage(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for _, l := range shortLinks(t) {
		p := l.Code.Request.Params
		sent := damage.Word(r, skip.Effort(40, 800)*l.Payload(), 256)
		var clean, wire bytes.Buffer
		w := l.NewWriter(&clean)
		w.SetID(1)
		w.Write(sent)
		w.Close()
		l.Relay(&wire, &clean, func(word []model.Symbol) []model.Symbol {
			symbols := make([]byte, len(word))
			rt.Regroup(8, 8, symbols, word)
			for range p.MaxSubstitutions {
				symbols[r.IntN(len(word))] ^= 1
			}
			garbage := damage.Word(r, r.IntN(30*len(word)), p.Alphabet)
			symbols = append(garbage, damage.AtEdges(r, symbols, p.MaxEdits, p.Alphabet)...)
			word = make([]model.Symbol, len(symbols))
			rt.Regroup(8, 8, word, symbols)
			return word
		})
		unsalvaged := l.Runtime()
		unsalvaged.Sieve = link.NewSieve(l)
		got, err := io.ReadAll(stream.NewReader(unsalvaged, &wire))
		if err != nil || !bytes.Equal(got, sent) {
			t.Errorf("%s: got %d of %d bytes, and %v", l.Code.Request.Flags(), len(got), len(sent), err)
		}
	}
}
