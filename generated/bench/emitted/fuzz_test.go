package emitted

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/insdelgen/insdelgen/internal/testutil/damage"

	"github.com/insdelgen/insdelgen/internal/testutil/textbook"
)

// distance returns the changes from word to received, or −1 if they pass the budget.
func (c codec) distance(word, received []byte) int {
	if changes, within := textbook.Changes(c.edits, c.substitutions, word, received); within {
		return changes
	}
	return -1
}

// The kinds of change in a script.
const (
	inserted = iota
	deleted
	flipped // its low bit, which is where a mark is
	replaced
	kinds
)

// randomScript returns so many edits and substitutions, anywhere or close together. Each takes four bytes:
// two for its distance from the one before, its kind and its symbol.
func randomScript(r *rand.Rand, edits, substitutions int, near bool) (script []byte) {
	for i, n := range r.Perm(edits + substitutions) {
		distance, kind := r.IntN(1<<16), inserted+r.IntN(2)
		if near && i > 0 {
			distance %= 4
		}
		if n >= edits {
			kind = flipped + r.IntN(2)
		}
		script = append(script, byte(distance>>8), byte(distance), byte(kind), byte(r.IntN(256)>>(r.IntN(2)*6)))
	}
	return script
}

// play returns word after the changes of a script.
func play(script, word []byte) []byte {
	word = slices.Clone(word)
	for at := 0; len(script) >= 4; script = script[4:] {
		at = (at + int(script[0])<<8 + int(script[1])) % (len(word) + 1)
		switch kind, symbol := script[2]%kinds, script[3]; {
		case kind == inserted || at == len(word):
			word = slices.Insert(word, at, symbol)
		case kind == deleted:
			word = slices.Delete(word, at, at+1)
		case kind == flipped:
			word[at] ^= 1
		default:
			word[at] = symbol
		}
	}
	return word
}

// fuzz holds a decoder to the contract. The message repeats a pattern, and a script changes its codeword.
func (c codec) fuzz(f *testing.F) {
	r, seeds := rand.New(rand.NewPCG(1, 1)), 24
	if c.substitutions > 0 {
		seeds = 80
	}
	for i := range seeds {
		// The whole of both budgets, one edit less or more, or one substitution more.
		edits, substitutions := c.edits+[...]int{0, 0, -1, 1, 0}[i%5], c.substitutions+i%5/4
		f.Add(damage.Word(r, 1+i*i, 1+i%3*127), randomScript(r, edits, substitutions, i%2 == 0))
	}
	f.Fuzz(func(t *testing.T, pattern, script []byte) {
		sent := make([]byte, c.messageLen)
		for i := 0; i < len(sent) && len(pattern) > 0; i++ {
			sent[i] = byte(int(pattern[i%len(pattern)]) % c.alphabet)
		}
		word := c.encode(sent)
		received := play(script, word)
		got, before := bytes.Repeat([]byte{0xee}, c.messageLen), slices.Clone(received)
		edits, err := c.decode(got, received)
		switch d := c.distance(word, received); {
		case !bytes.Equal(received, before):
			t.Error("Decode changed the received word")
		case d >= 0 && (err != nil || edits != d || !bytes.Equal(got, sent)):
			t.Errorf("%d edits give %d, %v and the message %v", d, edits, err, got)
		case err != nil && bytes.Count(got, []byte{0xee}) != len(got):
			t.Error("Decode failed and changed dst")
		case err == nil && c.distance(c.encode(got), received) != edits:
			t.Errorf("the codeword of the answer is not %d edits away", edits)
		}
	})
}

func FuzzMarker(f *testing.F)        { codecs["serial"].fuzz(f) }
func FuzzMarkerColumns(f *testing.F) { codecs["kib"].fuzz(f) }
func FuzzMarkerBases(f *testing.F)   { codecs["dna"].fuzz(f) }
func FuzzMarkerPairs(f *testing.F)   { codecs["page"].fuzz(f) }
func FuzzMarkerMixed(f *testing.F)   { codecs["control"].fuzz(f) }
func FuzzMarkerTyped(f *testing.F)   { codecs["typed"].fuzz(f) }
func FuzzVT(f *testing.F)            { codecs["single"].fuzz(f) }
func FuzzSeparator(f *testing.F)     { codecs["separator"].fuzz(f) }
func FuzzMatching(f *testing.F)      { codecs["matching"].fuzz(f) }
func FuzzBoundary(f *testing.F)      { codecs["boundary"].fuzz(f) }
func FuzzRandom(f *testing.F)        { codecs["random"].fuzz(f) }
func FuzzPaired(f *testing.F)        { codecs["paired"].fuzz(f) }
func FuzzRepetition(f *testing.F)    { codecs["repetition"].fuzz(f) }
