package codec

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/insdelgen/insdelgen/internal/outdir"
	"github.com/insdelgen/insdelgen/internal/testutil/damage"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/plan"
)

func open(t *testing.T, dir string) (*model.Code, *Codec) {
	lock, err := outdir.ReadLock(dir)
	if err != nil {
		t.Fatal(err)
	}
	code, err := plan.Open(t.Context(), lock)
	if err != nil {
		t.Fatal(err)
	}
	c, err := New(code)
	if err != nil {
		t.Fatal(err)
	}
	return code, c
}

func widen(word []byte) (symbols []model.Symbol) {
	for _, s := range word {
		symbols = append(symbols, model.Symbol(s))
	}
	return symbols
}

func TestAgreesWithTheReferenceAndDoesNotAllocate(t *testing.T) {
	for _, name := range []string{"serial", "dna", "typed", "single", "separator", "bench/paired", "bench/repetition"} {
		code, c := open(t, "../../generated/"+name)
		r, p := rand.New(rand.NewPCG(1, 2)), code.Request.Params
		word, decoded := make([]byte, c.CodewordLen()), make([]byte, c.MessageLen())
		for trial := range 40 {
			msg := damage.Word(r, p.MessageLen, p.Alphabet)
			c.Encode(word, msg)
			if !slices.Equal(widen(word), code.Encode(widen(msg))) {
				t.Fatalf("%s: the codewords of %x differ", name, msg)
			}
			made := trial % (p.MaxEdits + 2)
			received := damage.AtEdges(r, word, made, p.Alphabet)
			edits, err := c.Decode(decoded, received)
			want, wantEdits, wantErr := code.Decode(widen(received))
			if (err == nil) != (wantErr == nil) || err == nil && (edits != wantEdits || !slices.Equal(widen(decoded), want)) {
				t.Fatalf("%s: %x gives %d edits and %v, and the reference %d and %v", name,
					received, edits, err, wantEdits, wantErr)
			}
			if made <= p.MaxEdits && !bytes.Equal(decoded, msg) {
				t.Fatalf("%s: %d edits are not repaired", name, made)
			}
			allocations := testing.AllocsPerRun(1, func() {
				c.Encode(word, msg)
				c.Decode(decoded, received)
			})
			if allocations > 0 {
				t.Fatalf("%s: %v allocations", name, allocations)
			}
		}
	}
}

func TestSalvageGoesPastTheBudget(t *testing.T) {
	_, c := open(t, "../../generated/serial")
	msg := damage.Word(rand.New(rand.NewPCG(1, 2)), c.MessageLen(), 256)
	word, got := make([]byte, c.CodewordLen()), make([]byte, c.MessageLen())
	c.Encode(word, msg)
	received := slices.Delete(word, 20, 23)
	if _, err := c.Decode(got, received); !errors.Is(err, ErrUncorrectable) {
		t.Fatalf("Decode returns %v for a hole of 3", err)
	}
	err := c.Salvage(got, received, func([]byte) bool { return false })
	if !errors.Is(err, ErrUncorrectable) || slices.Max(got) != 0 {
		t.Fatalf("with every offer refused, Salvage returns %v and writes %x", err, got)
	}
	accept := func(offer []byte) bool { return bytes.Equal(offer, msg) }
	allocations := testing.AllocsPerRun(2, func() { err = c.Salvage(got, received, accept) })
	if err != nil || !bytes.Equal(got, msg) || allocations > 0 {
		t.Errorf("Salvage returns %v and %x, with %v allocations", err, got, allocations)
	}
}

func TestWideAlphabetsAreRefused(t *testing.T) {
	code, err := plan.Build(t.Context(), model.Request{Params: model.Params{Alphabet: 512, MessageLen: 4, MaxEdits: 1}})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := New(code); err == nil {
		t.Error("a byte is taken for a symbol of 9 bits")
	}
}

func TestClonesWorkAtOnce(t *testing.T) {
	_, first := open(t, "../../generated/serial")
	var all sync.WaitGroup
	for seed, c := range []*Codec{first, first.Clone(), first.Clone()} {
		all.Go(func() {
			r := rand.New(rand.NewPCG(uint64(seed), 3))
			word, decoded := make([]byte, c.CodewordLen()), make([]byte, c.MessageLen())
			for range 2000 {
				msg := damage.Word(r, c.MessageLen(), 256)
				c.Encode(word, msg)
				if _, err := c.Decode(decoded, damage.AtEdges(r, word, 2, 256)); err != nil || !bytes.Equal(decoded, msg) {
					t.Errorf("codec %d gives %x and %v for %x", seed, decoded, err, msg)
					return
				}
			}
		})
	}
	all.Wait()
}
