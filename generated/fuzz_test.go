package generated

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
	"unsafe"

	"github.com/insdelgen/insdelgen/generated/boundary"
	"github.com/insdelgen/insdelgen/generated/control"
	"github.com/insdelgen/insdelgen/generated/dna"
	"github.com/insdelgen/insdelgen/generated/kib"
	"github.com/insdelgen/insdelgen/generated/matching"
	"github.com/insdelgen/insdelgen/generated/page"
	"github.com/insdelgen/insdelgen/generated/paired"
	"github.com/insdelgen/insdelgen/generated/random"
	"github.com/insdelgen/insdelgen/generated/repetition"
	"github.com/insdelgen/insdelgen/generated/separator"
	"github.com/insdelgen/insdelgen/generated/serial"
	"github.com/insdelgen/insdelgen/generated/single"
	"github.com/insdelgen/insdelgen/generated/typed"
	"github.com/insdelgen/insdelgen/internal/textbook"
)

// A codec is an emitted package, on slices.
type codec struct {
	alphabet, messageLen, edits, substitutions int
	encode                                     func(msg []byte) []byte
	decode                                     func(msg, received []byte) (int, error)
}

func newCodec[Word, Message any](alphabet, edits int, encode func(*Word, *Message), decode func(*Message, []byte) (int, error)) codec {
	view := func(msg []byte) *Message { return (*Message)(unsafe.Pointer(&msg[0])) }
	return codec{
		alphabet, int(unsafe.Sizeof(*new(Message))), edits, 0,
		func(msg []byte) []byte {
			word := new(Word)
			encode(word, view(msg))
			return unsafe.Slice((*byte)(unsafe.Pointer(word)), unsafe.Sizeof(*word))
		},
		func(msg, received []byte) (int, error) { return decode(view(msg), received) },
	}
}

var codecs = map[string]codec{
	"serial":     newCodec(serial.Alphabet, serial.MaxEdits, serial.Encode, serial.Decode),
	"kib":        newCodec(kib.Alphabet, kib.MaxEdits, kib.Encode, kib.Decode),
	"page":       newCodec(page.Alphabet, page.MaxEdits, page.Encode, page.Decode),
	"control":    newCodec(control.Alphabet, control.MaxEdits, control.Encode, control.Decode).with(control.MaxSubstitutions),
	"typed":      newCodec(typed.Alphabet, typed.MaxEdits, typed.Encode, typed.Decode).with(typed.MaxSubstitutions),
	"single":     newCodec(single.Alphabet, single.MaxEdits, single.Encode, single.Decode),
	"dna":        newCodec(dna.Alphabet, dna.MaxEdits, dna.Encode, dna.Decode),
	"separator":  newCodec(separator.Alphabet, separator.MaxEdits, separator.Encode, separator.Decode),
	"matching":   newCodec(matching.Alphabet, matching.MaxEdits, matching.Encode, matching.Decode),
	"boundary":   newCodec(boundary.Alphabet, boundary.MaxEdits, boundary.Encode, boundary.Decode),
	"random":     newCodec(random.Alphabet, random.MaxEdits, random.Encode, random.Decode),
	"paired":     newCodec(paired.Alphabet, paired.MaxEdits, paired.Encode, paired.Decode),
	"repetition": newCodec(repetition.Alphabet, repetition.MaxEdits, repetition.Encode, repetition.Decode),
}

// with returns c with a budget for substitutions.
func (c codec) with(substitutions int) codec {
	c.substitutions = substitutions
	return c
}

// distance returns the changes from word to received, or −1 if they pass the budget.
func (c codec) distance(word, received []byte) int {
	if changes, within := textbook.Changes(c.edits, c.substitutions, word, received); within {
		return changes
	}
	return -1
}

// fuzz holds a decoder to the contract. The message repeats a pattern, and four bytes of
// the script give an edit's position, kind and symbol.
func (c codec) fuzz(f *testing.F) {
	r := rand.New(rand.NewPCG(1, 1))
	for i := range 24 {
		f.Add(randomBytes(r, 1+i*i, 1+i%3*127), randomBytes(r, 4*(c.edits+i%3+i%2*c.substitutions), 256))
	}
	f.Fuzz(func(t *testing.T, pattern, script []byte) {
		sent := make([]byte, c.messageLen)
		for i := 0; i < len(sent) && len(pattern) > 0; i++ {
			sent[i] = byte(int(pattern[i%len(pattern)]) % c.alphabet)
		}
		word := c.encode(sent)
		received := slices.Clone(word)
		for ; len(script) >= 4; script = script[4:] {
			switch at := (int(script[0])<<8 | int(script[1])) % (len(received) + 1); {
			case script[2]%5 < 2 || at == len(received):
				received = slices.Insert(received, at, script[3])
			case script[2]%5 < 4:
				received = slices.Delete(received, at, at+1)
			default:
				received[at] = script[3]
			}
		}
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

// CI runs this under the race detector.
func TestConcurrentDecode(t *testing.T) {
	for name, c := range codecs {
		r := rand.New(rand.NewPCG(2, 2))
		sent := randomBytes(r, c.messageLen, c.alphabet)
		received := damage(r, c.encode(sent), c.edits, c.alphabet)
		var wg sync.WaitGroup
		for range 8 {
			wg.Go(func() {
				for range 10 {
					got := make([]byte, len(sent))
					if _, err := c.decode(got, received); err != nil || !bytes.Equal(got, sent) {
						t.Errorf("%s: %v", name, err)
					}
				}
			})
		}
		wg.Wait()
	}
}

func TestEncodePanicsOutsideTheAlphabet(t *testing.T) {
	defer func() {
		if message, _ := recover().(string); message != "dna: Encode: the message has a symbol outside the alphabet of 4" {
			t.Errorf("the panic is %q", message)
		}
	}()
	dna.Encode(new(dna.Codeword), &dna.Message{100: 4})
}
