package generated

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/insdelgen/insdelgen/generated/control"
	"github.com/insdelgen/insdelgen/generated/typed"
)

// mixedDistance tries every way to turn a into b, and returns the fewest changes of those that
// keep to both budgets, or −1. It passes over equal symbols, which is never worse.
func mixedDistance(a, b []byte, edits, substitutions int) int {
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	switch gap := max(len(a)-len(b), len(b)-len(a)); {
	case gap > edits || substitutions < 0:
		return -1
	case len(a) == 0 || len(b) == 0:
		return gap
	}
	rests := []int{mixedDistance(a[1:], b[1:], edits, substitutions-1), mixedDistance(a[1:], b, edits-1, substitutions), mixedDistance(a, b[1:], edits-1, substitutions)}
	if rests = slices.DeleteFunc(rests, func(rest int) bool { return rest < 0 }); len(rests) == 0 {
		return -1
	}
	return 1 + slices.Min(rests)
}

// fuzzMixed holds a decoder to the contract for both budgets. The message repeats a pattern.
// Three bytes of the script give a change's distance from the one before, its kind and its symbol.
func (c codec) fuzzMixed(f *testing.F, substitutions int) {
	r := rand.New(rand.NewPCG(1, 1))
	for i := range 60 {
		script := randomBytes(r, 3*(c.edits+substitutions-1+i%3), [...]int{4, 256}[i%2])
		f.Add(randomBytes(r, 1+i, 1+i%3*127), script)
	}
	f.Fuzz(func(t *testing.T, pattern, script []byte) {
		sent := make([]byte, c.messageLen)
		for i := range sent[:min(len(pattern), 1)*len(sent)] {
			sent[i] = pattern[i%len(pattern)] & byte(c.alphabet-1)
		}
		word := c.encode(sent)
		received, at := slices.Clone(word), 0
		for ; len(script) >= 3; script = script[3:] {
			switch at = (at + int(script[0])) % (len(received) + 1); {
			case script[1]%6 == 0 || at == len(received):
				received = slices.Insert(received, at, script[2])
			case script[1]%6 == 1:
				received = slices.Delete(received, at, at+1)
			case script[1]%6 < 4:
				received[at] ^= 1
			default:
				received[at] = script[2]
			}
		}
		untouched := bytes.Repeat([]byte{0xee}, c.messageLen)
		got, before := slices.Clone(untouched), slices.Clone(received)
		changes, err := c.decode(got, received)
		if !bytes.Equal(received, before) || err != nil && !bytes.Equal(got, untouched) {
			t.Error("Decode changed the received word, or failed and changed dst")
		}
		if want := mixedDistance(word, received, c.edits, substitutions); want >= 0 && (err != nil || changes != want || !bytes.Equal(got, sent)) {
			t.Errorf("%d changes give %d, %v and the message %v", want, changes, err, got)
		}
		if err == nil && mixedDistance(c.encode(got), received, c.edits, substitutions) != changes {
			t.Errorf("the codeword of the answer is not %d changes away", changes)
		}
	})
}

func FuzzMixed(f *testing.F) {
	newCodec(control.Alphabet, control.MaxEdits, control.Encode, control.Decode).fuzzMixed(f, control.MaxSubstitutions)
}

func FuzzMixedTyped(f *testing.F) {
	newCodec(typed.Alphabet, typed.MaxEdits, typed.Encode, typed.Decode).fuzzMixed(f, typed.MaxSubstitutions)
}
