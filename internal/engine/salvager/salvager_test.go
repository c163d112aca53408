package salvager_test

import (
	"bytes"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/insdelgen/insdelgen/internal/engine"
	"github.com/insdelgen/insdelgen/internal/engine/salvager"
	"github.com/insdelgen/insdelgen/internal/engine/salvager/describe"
	"github.com/insdelgen/insdelgen/internal/outdir"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/plan"
	"github.com/insdelgen/insdelgen/runtime/salvage"
)

// A subject salvages random words of a code.
type subject struct {
	*salvager.Salvager
	*rand.Rand
	code   *model.Code
	engine *engine.Codec
	soft   *salvage.Code
	work   salvage.Work
	msg    []byte
}

func newSubject(code *model.Code) subject {
	soft := describe.Code(code)
	cells, elements, numbers := soft.Sizes()
	work := salvage.Work{
		Cells: make([]uint32, cells), Elements: make([]salvage.Element, elements), Numbers: make([]uint16, numbers),
		Bytes: make([]byte, soft.WordBytes()),
	}
	soft.Outer = engine.New(code).Outer()
	return subject{
		salvager.New(code), rand.New(rand.NewPCG(1, 1)), code, engine.New(code), soft,
		work, make([]byte, code.Request.MessageLen),
	}
}

func (s subject) search(q salvage.Query, accept func() bool) salvage.Result {
	return salvage.Search(*s.soft, s.work, q, s.msg, accept)
}

func locked(t testing.TB, dir string) subject {
	lock, err := outdir.ReadLock("../../../" + dir)
	if err != nil {
		t.Fatal(err)
	}
	code, err := plan.Open(t.Context(), lock)
	if err != nil {
		t.Fatal(err)
	}
	return newSubject(code)
}

func sketched(t testing.TB, p model.Params) subject {
	code, err := plan.Sketch(t.Context(), model.Request{
		Params: p, Choices: model.Choices{Family: "marker", Decoder: model.FewestEdits},
	})
	if err != nil {
		t.Fatal(err)
	}
	return newSubject(code)
}

func (s subject) symbols(n int) []byte {
	word := make([]byte, n)
	for i := range word {
		word[i] = byte(s.IntN(s.code.Request.Alphabet))
	}
	return word
}

// send returns a random message, and its codeword after so many changes and edits.
func (s subject) send(edits, changes int) (msg, word []byte) {
	msg, word = s.symbols(len(s.msg)), make([]byte, s.code.Len())
	s.engine.Encode(word, msg)
	for range changes {
		word[s.IntN(len(word))] ^= byte(1 + s.IntN(s.code.Request.Alphabet-1))
	}
	for range edits {
		at, inserted := s.IntN(len(word)), s.IntN(2)
		word = slices.Replace(word, at, at+1-inserted, s.symbols(inserted)...)
	}
	return msg, word
}

// find searches for one message.
func (s subject) find(q salvage.Query, sent []byte) salvage.Result {
	return s.search(q, func() bool { return bytes.Equal(s.msg, sent) })
}

func layouts(t testing.TB) map[string]subject {
	return map[string]subject{
		"columns":            locked(t, "generated/kib"),
		"GF(65536)":          locked(t, "generated/bench/page"),
		"bases":              locked(t, "generated/dna"),
		"systematic":         locked(t, "testdata/frozen/marker-systematic"),
		"odd bits":           sketched(t, model.Params{Alphabet: 2, MessageLen: 301, MaxEdits: 3}),
		"base 32":            sketched(t, model.Params{Alphabet: 32, MessageLen: 51, MaxEdits: 3}),
		"base 8":             sketched(t, model.Params{Alphabet: 8, MessageLen: 101, MaxEdits: 2}),
		"mixed bytes":        sketched(t, model.Params{Alphabet: 256, MessageLen: 20, MaxEdits: 1, MaxSubstitutions: 3}),
		"mixed bases":        sketched(t, model.Params{Alphabet: 4, MessageLen: 101, MaxEdits: 1, MaxSubstitutions: 2}),
		"mixed, unused bits": sketched(t, model.Params{Alphabet: 8, MessageLen: 100, MaxEdits: 1, MaxSubstitutions: 2}),
	}
}

func TestEveryLayoutGoesPastItsBudget(t *testing.T) {
	const trials = 40
	for name, s := range layouts(t) {
		p, whole, open, placed := s.code.Request.Params, 0, 0, 0
		for range trials {
			sent, word := s.send(p.MaxEdits+1, max(p.MaxSubstitutions, 1))
			if s.Salvage(make([]byte, len(sent)), word, func(msg []byte) bool { return bytes.Equal(msg, sent) }) {
				whole++
			}
			_, next := s.send(0, 0)
			if r := s.find(salvage.Query{Input: slices.Concat(word, next), Open: true}, sent); r.Taken {
				open++
				if r.End >= len(word)-1 && r.End <= len(word)+1 {
					placed++
				}
			}
		}
		if min(whole, open, placed) < trials*6/10 {
			t.Errorf("%s: of %d, %d are salvaged whole, %d with an open end, and %d end in the right place", name, trials, whole, open, placed)
		}
	}
}

// Such words are shorter than the lattice's window, and may have no marks or be mostly parity.
func TestTinyCodes(t *testing.T) {
	for _, p := range []model.Params{
		{Alphabet: 2, MessageLen: 1, MaxEdits: 1}, {Alphabet: 256, MessageLen: 1, MaxEdits: 1},
		{Alphabet: 128, MessageLen: 3, MaxEdits: 2},
		{Alphabet: 256, MessageLen: 2, MaxEdits: 6}, {Alphabet: 16, MessageLen: 3, MaxEdits: 1, MaxSubstitutions: 1},
	} {
		s, found := sketched(t, p), 0
		for trial := range 60 {
			sent, word := s.send(trial%3, trial%2)
			q := salvage.Query{Input: word[:len(word)-trial/50*s.IntN(len(word))], Last: trial % 7, Open: trial%4 > 1}
			if s.find(q, sent).Taken {
				found++
			} else if trial%6 == 0 && trial < 50 {
				t.Errorf("%+v: an undamaged word is lost", p)
			}
		}
		if found < 20 {
			t.Errorf("%+v: %d of 60 are found", p, found)
		}
	}
}

func TestTheEditsOfASalvagedWordAreCounted(t *testing.T) {
	s := locked(t, "generated/kib")
	sent, word := s.send(0, 0)
	_, next := s.send(0, 0)
	word[100] ^= 2
	word[700] ^= 1
	for _, c := range []struct {
		input []byte
		edits int
	}{
		{slices.Concat(word[:300], word[301:500], word[501:900], []byte{^word[900]}, word[900:]), 7},
		{slices.Concat(word[:300], word[342:]), 46},
		{slices.Concat(word[:300], word[305:800], word[812:]), 21},
	} {
		r := s.find(salvage.Query{Input: slices.Concat(c.input, next), Open: true}, sent)
		if !r.Taken || r.Start != 0 || r.End != len(c.input) || r.Edits != c.edits {
			t.Errorf("got %+v, want the end %d and %d edits", r, len(c.input), c.edits)
		}
	}
}

func TestWhatIsMissingOrForeignIsErased(t *testing.T) {
	s := locked(t, "generated/dna")
	for range 20 {
		sent, word := s.send(0, 0)
		if r := s.find(salvage.Query{Input: word[:len(word)-14], Open: true, Quick: true}, sent); !r.Taken || r.End != len(word) {
			t.Errorf("a word whose end has not arrived gives %+v", r)
		}
		for range 5 { // as errors they would need ten rows, and there are seven
			word[s.IntN(len(word))] = 0xff
		}
		if !s.find(salvage.Query{Input: word}, sent).Taken {
			t.Errorf("%v is lost", word)
		}
	}
}

func TestAStartIsFoundAmongWords(t *testing.T) {
	for _, dir := range []string{"generated/kib", "generated/serial"} {
		s, found := locked(t, dir), 0
		for range 30 {
			_, before := s.send(1, 1)
			sent, word := s.send(s.code.Request.MaxEdits, 1)
			_, after := s.send(1, 1)
			before = before[s.IntN(len(before)):]
			r := s.find(salvage.Query{
				Input: slices.Concat(before, word, after), Likely: s.code.Len() / 2, Last: s.code.Len() + 1, Open: true,
			}, sent)
			if r.Taken && r.Start >= len(before)-1 && r.Start <= len(before)+1 {
				found++
			}
		}
		if found < 24 {
			t.Errorf("%s: %d of 30 are found", dir, found)
		}
	}
}

func TestGarbageIsCheapAndALostWordIsLocated(t *testing.T) {
	s := locked(t, "generated/kib")
	n := s.code.Len()
	for _, input := range [][]byte{s.symbols(3 * n), make([]byte, 3*n), bytes.Repeat([]byte{0xff}, 3*n)} {
		r := s.find(salvage.Query{Input: input, Likely: n / 2, Last: n, Open: true}, nil)
		if r.End != 0 || r.Steps > 150*int64(n) {
			t.Errorf("garbage that starts %x gives %+v", input[:4], r)
		}
	}
	if _, word := s.send(70, 0); s.find(salvage.Query{Input: word}, nil).Steps > s.soft.Effort()/4 {
		t.Error("a word that is far gone takes much of the effort")
	}
	_, word := s.send(6, 90)
	r := s.find(salvage.Query{Input: slices.Concat(word, s.symbols(n)), Open: true}, nil)
	if r.End < len(word)-3 || r.End > len(word)+3 {
		t.Errorf("a hopeless word of %d symbols gives %+v", len(word), r)
	}
}

// FuzzSearch holds a search from any starts to its bounds. The input is data over pieces of codewords.
func FuzzSearch(f *testing.F) {
	all := layouts(f)
	delete(all, "GF(65536)") // too slow to fuzz
	names := slices.Sorted(maps.Keys(all))
	for i := range 4 * len(names) {
		f.Add(uint8(i), uint8(i/len(names)), uint16(i*i), uint16(i%3*i), uint16(i%2*500),
			bytes.Repeat([]byte{byte(i), 7, 200}, i))
	}
	f.Fuzz(func(t *testing.T, kind, mode uint8, cut, likely, beyond uint16, data []byte) {
		s := all[names[int(kind)%len(names)]]
		s.Rand = rand.New(rand.NewPCG(uint64(kind), 0))
		_, input := s.send(int(mode>>5), 0)
		if _, next := s.send(0, 0); mode&4 != 0 {
			input = append(input, next...)
		}
		at := int(cut) % len(input)
		input = slices.Replace(input, at, min(at+int(cut>>9), len(input)), data...)
		offers := 0
		q := salvage.Query{
			Input: input, Likely: int(likely), Last: int(likely) + int(beyond), Open: mode&1 != 0, Quick: mode&2 != 0,
		}
		r := s.search(q, func() bool { offers++; return offers == int(mode>>3&3) })
		if r.Taken != (offers > 0 && offers == int(mode>>3&3)) || offers > salvage.MaxOffers ||
			r.Steps > 2*s.soft.Effort()+2000*int64(s.code.Len()) {
			t.Errorf("%d offers and %+v", offers, r)
		}
		if r.Start < 0 || r.End < 0 || r.End > 0 && r.End <= r.Start || q.Open && r.Taken && r.End == 0 {
			t.Errorf("got %+v", r)
		}
	})
}
