package vt

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/insdelgen/insdelgen/gf"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/internal/contract"
)

func build(t testing.TB, alphabet, messageLen int) *model.Code {
	return contract.Build(t, Family, contract.Request(alphabet, messageLen, 1))
}

func TestLengths(t *testing.T) {
	for _, c := range [][3]int{
		{256, 200, 202}, {256, 254, 256}, {256, 255, 258}, {256, 1024, 1027}, {256, 65533, 65536}, {256, 65534, 65538},
		{4, 124, 129}, {3, 1, 3}, {65536, 51200, 51202}, {2, 1, 3}, {2, 4, 7}, {2, 5, 9}, {2, 2048, 2060},
	} {
		if got := build(t, c[0], c[1]).Len(); got != c[2] {
			t.Errorf("%d symbols of %d take %d, want %d", c[1], c[0], got, c[2])
		}
	}
}

func TestOnlyOneEdit(t *testing.T) {
	if _, err := Family.Floor(contract.Request(256, 64, 2)); err == nil {
		t.Error("two edits are accepted")
	}
}

func TestEveryMessageAndEdit(t *testing.T) {
	for _, q := range []int{2, 3, 4, 5, 7, 8, 9, 16, 27} {
		for m, messages := 1, q; messages*q*m <= contract.Effort(25_000); m, messages = m+1, messages*q {
			if err := contract.Exhaust(build(t, q, m), 1+messages*q/100); err != nil {
				t.Errorf("%d symbols of %d: %v", m, q, err)
			}
		}
	}
}

// Sizes on both sides of a power of the alphabet move the first checks together.
func TestEveryEditOfLongerWords(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, c := range [][2]int{
		{2, 57}, {2, 58}, {3, 23}, {3, 24}, {4, 60}, {4, 61}, {16, 14}, {16, 15}, {16, 40}, {256, 1}, {256, 5},
	} {
		code := build(t, c[0], c[1])
		for range contract.Effort(8) {
			msg := contract.Message(r, code.Request.Params)
			for received := range contract.Ball(code.Encode(msg), c[0]+1, 1) {
				if err := contract.Check(code, msg, received); err != nil {
					t.Fatalf("%v: %v", c, err)
				}
			}
		}
	}
}

// The greatest steps give the greatest moment, which passes 32 bits.
func TestLargestMessages(t *testing.T) {
	for _, q := range []int{2, 3, 251, 256, 65536} {
		code := build(t, q, model.MaxMessageBits/model.Params{Alphabet: q}.SymbolBits())
		msg := slices.Repeat([]model.Symbol{model.Symbol(q - 1)}, code.Request.MessageLen)
		word := code.Encode(msg)
		for _, at := range []int{0, len(word) / 2, len(word) - 1} {
			for _, insert := range []bool{false, true} {
				got, edits, err := code.Decode(contract.Apply(word, []contract.Edit{{At: at, Insert: insert, Symbol: 1}}))
				if err != nil || edits != 1 || !slices.Equal(got, msg) {
					t.Errorf("alphabet %d, at %d, insertion %v: %d edits, %v", q, at, insert, edits, err)
				}
			}
		}
	}
}

func TestAttacksInEveryAlphabet(t *testing.T) {
	for q := range gf.MaxSize + 1 {
		if !gf.Supported(q) {
			continue
		}
		for _, m := range []int{2, 300} {
			if err := contract.Attack(build(t, q, m), contract.Effort(40)); err != nil {
				t.Errorf("%d symbols of %d: %v", m, q, err)
			}
		}
	}
}

func FuzzEdit(f *testing.F) {
	f.Add(uint8(0), []byte("a message"), uint16(3), uint8(1), uint16(0))
	f.Add(uint8(5), []byte{255, 255, 255, 0}, uint16(1), uint8(0), uint16(2))
	f.Fuzz(func(t *testing.T, pick uint8, data []byte, at uint16, symbol uint8, again uint16) {
		if len(data) == 0 || len(data) > 2000 {
			return
		}
		q, msg := [...]int{2, 3, 4, 16, 251, 256}[pick%6], make([]model.Symbol, len(data))
		for i, b := range data {
			msg[i] = model.Symbol(int(b) % q)
		}
		code := build(t, q, len(msg))
		edits := []contract.Edit{
			{At: int(at / 2), Insert: at%2 == 1, Symbol: model.Symbol(symbol)}, {At: int(again / 2), Insert: again%2 == 1},
		}
		for n := range len(edits) + 1 {
			if err := contract.Check(code, msg, contract.Apply(code.Encode(msg), edits[:n])); err != nil {
				t.Error(err)
			}
		}
	})
}

func TestExampleOfTheDocs(t *testing.T) {
	if got := build(t, 4, 2).Encode([]model.Symbol{3, 1}); !slices.Equal(got, []model.Symbol{1, 0, 1, 2}) {
		t.Errorf("the codeword is %v", got)
	}
}
