package gentest

import (
	"bytes"
	"math/rand/v2"
	"slices"

	"github.com/insdelgen/insdelgen/internal/testutil/textbook"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/channel"
	"github.com/insdelgen/insdelgen/model/stream"
)

// Cases has the fields of Cases in testdata/driver.
type Cases struct {
	Encodings                []Encoding
	Decodings                []Decoding
	Payload, Stream, Damaged []byte
}

type Encoding struct{ Message, Codeword []uint16 }

type Decoding struct {
	Received, Message []uint16
	Edits             int
}

// Answer returns what Decode must make of a word that left as sent. If it is still within the
// budget, that is the sent message and the true distance. Otherwise it is a refusal, unless the
// reference codec names another codeword that is truly as near.
func Answer(code *model.Code, sent Encoding, received []model.Symbol) Decoding {
	k, s := code.Request.MaxEdits, code.Request.MaxSubstitutions
	if changes, ok := textbook.Changes(k, s, sent.Codeword, received); ok {
		return Decoding{received, sent.Message, changes}
	}
	if msg, _, err := code.Decode(received); err == nil {
		if changes, ok := textbook.Changes(k, s, code.Encode(msg), received); ok {
			return Decoding{received, msg, changes}
		}
	}
	return Decoding{Received: received}
}

// ReferenceCases returns codewords of the reference encoder, damaged words with their answers, and a stream.
func ReferenceCases(code *model.Code) (c Cases) {
	r, p := rand.New(rand.NewPCG(1, 1)), code.Request.Params
	c.Decodings = []Decoding{{}}
	for trial := range min(4+30_000/code.Len(), 60) {
		msg := make([]model.Symbol, p.MessageLen)
		for i := range msg {
			msg[i] = model.Symbol([...]int{
				r.IntN(p.Alphabet), p.Alphabet - 1, r.IntN(p.Alphabet) * r.IntN(2), 0, r.IntN(p.Alphabet),
			}[trial%5])
		}
		word := code.Encode(msg)
		c.Encodings = append(c.Encodings, Encoding{msg, word})
		decode := func(received []model.Symbol) {
			c.Decodings = append(c.Decodings, Answer(code, Encoding{msg, word}, received))
		}
		decode(word)
		decode(word[:len(word)-p.MaxEdits])
		for edits := max(p.MaxEdits-1, 1); edits <= p.MaxEdits+1; edits++ {
			// The alphabet is widened now and then, and the damage falls in a part of the word.
			alphabet := p.Alphabet + trial%2*min(2, -p.Alphabet&0xff)
			from := r.IntN(len(word)) * r.IntN(2)
			to := from + 1 + r.IntN(1+r.IntN(len(word)-from))
			part, _ := channel.New(channel.Noise{Edits: edits}, alphabet, r.Uint64()).Send(word[from:to])
			for n := min(p.MaxSubstitutions, 1) * (p.MaxSubstitutions - 1 + r.IntN(3)); n > 0 && len(part) > 0; n-- {
				at := r.IntN(len(part))
				part[at] = [...]model.Symbol{part[at] ^ 1, model.Symbol(r.IntN(alphabet))}[r.IntN(2)]
			}
			decode(slices.Concat(word[:from], part, word[to:]))
		}
		// One changed bit must never pass for an undamaged word.
		for _, at := range []int{r.IntN(len(word)), r.IntN(len(word)), len(word) - 1} {
			changed := slices.Clone(word)
			changed[at] ^= 1 << r.IntN(p.SymbolBits())
			decode(changed)
		}
	}
	if s, err := stream.New(code); err == nil && code.Len() < 20_000 {
		var clean, damaged bytes.Buffer
		c.Payload = bytes.Repeat([]byte("payload"), p.MessageLen*p.SymbolBits()/24)
		w := s.NewWriter(&clean)
		link := channel.New(channel.Noise{Edits: p.MaxEdits, Substitutions: p.MaxSubstitutions}, p.Alphabet, 1)
		w.SetID(7)
		w.Write(c.Payload)
		w.Close()
		s.Relay(&damaged, bytes.NewReader(clean.Bytes()), func(word []model.Symbol) []model.Symbol {
			word, _ = link.Send(word)
			return word
		})
		c.Stream, c.Damaged = clean.Bytes(), damaged.Bytes()
	}
	return c
}
