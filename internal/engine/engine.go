// Package engine is the codec with which the tool itself encodes and decodes in bulk. It runs
// the tuned runtime, as an emitted package does, from tables that it makes when it starts.
// Read engine.go first.
package engine

import (
	"bytes"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/boundary"
	"github.com/insdelgen/insdelgen/model/marker"
	"github.com/insdelgen/insdelgen/model/paired"
	"github.com/insdelgen/insdelgen/model/random"
	"github.com/insdelgen/insdelgen/model/repetition"
	"github.com/insdelgen/insdelgen/model/separator"
	"github.com/insdelgen/insdelgen/model/vt"
	"github.com/insdelgen/insdelgen/runtime/rt"
	"github.com/insdelgen/insdelgen/runtime/salvage"
)

// A family is a scheme on symbols of a byte, with a workspace.
type family interface {
	// encode stores the body of a message.
	encode(body, msg []byte)
	// check returns the message of body if that is a codeword's, and otherwise nil. It is the quick way
	// for an undamaged word, and may use scratch, which is as long. The symbols are of the alphabet.
	check(scratch, body []byte) []byte
	// guess returns the message of the body within the budget of received, and stores that
	// body. If there is none, it returns nil or any message and its body.
	guess(body, received []byte) []byte
}

// A Codec works on words that have a byte for each symbol, or above 256 symbols two,
// the high one first. It serves one goroutine.
type Codec struct {
	code      *model.Code
	newFamily func() family // nil if a byte cannot hold a symbol, and the reference codec serves

	length, prefix int
	family         family
	word           []byte
	front          []int32
}

// New returns the codec of a code.
func New(code *model.Code) *Codec { return (&Codec{code: code, newFamily: prepare(code)}).Clone() }

// prepare makes the tables of a code, and returns what makes a workspace for them.
func prepare(code *model.Code) func() family {
	p := code.Request.Params
	if p.Alphabet > 256 {
		return nil
	}
	switch c := code.Scheme.(type) {
	case *marker.Code:
		if c.Mixed != nil {
			return prepareMixed(c)
		}
		return prepareMarker(c)
	case *vt.Code:
		return prepareVT(c)
	case *separator.Code:
		return prepareSeparator(p, c)
	case *paired.Code:
		return preparePaired(p, c)
	case *boundary.Code:
		return prepareBoundary(p, c)
	case *random.Code:
		return prepareRandom(p, c)
	case repetition.Code:
		return prepareRepetition(p)
	}
	return nil
}

// Clone returns a codec for another goroutine. It shares the tables of c.
func (c *Codec) Clone() *Codec {
	clone := &Codec{code: c.code, newFamily: c.newFamily, length: c.code.Len(), prefix: c.code.Prefix()}
	k := c.code.Request.MaxEdits
	if c.newFamily != nil {
		clone.family = c.newFamily()
		clone.word = make([]byte, c.code.Len())
		clone.front = make([]int32, max(2*k+3, (k+2)*(k+2)/4))
	}
	return clone
}

// Len returns the symbols in a codeword.
func (c *Codec) Len() int { return c.length }

// Outer returns the encoder of the outer code of a marker code, and nil for any other code.
// It is safe for concurrent use.
func (c *Codec) Outer() salvage.Outer {
	switch m := c.family.(type) {
	case *plainMarker:
		return m.outer
	case *mixedMarker:
		return m.outer
	}
	return nil
}

// Encode stores in word the codeword of msg. It panics if msg is not a message.
func (c *Codec) Encode(word, msg []byte) {
	if c.family == nil {
		rt.JoinBits(c.unitBits(), word, c.code.Encode(c.symbols(msg)))
		return
	}
	if p := &c.code.Request; len(msg) != p.MessageLen || !inAlphabet(p.Alphabet, msg) {
		panic("engine: Encode needs MessageLen symbols of the alphabet")
	}
	c.family.encode(word[copy(word, msg[:c.prefix]):len(c.word)], msg)
}

// Decode keeps the contract of model.Code.Decode. If it fails, it leaves msg alone.
func (c *Codec) Decode(msg, received []byte) (edits int, ok bool) {
	if c.family == nil {
		got, edits, err := c.code.Decode(c.symbols(received))
		if err == nil {
			rt.JoinBits(c.unitBits(), msg, got)
		}
		return edits, err == nil
	}
	p, prefix := &c.code.Request.Params, c.prefix
	if len(received) < len(c.word)-p.Slack() || len(received) > len(c.word)+p.Slack() {
		return 0, false
	}
	if len(received) == len(c.word) && inAlphabet(p.Alphabet, received) {
		got := c.family.check(c.word[prefix:], received[prefix:])
		if got != nil && bytes.Equal(got[:prefix], received[:prefix]) {
			copy(msg, got)
			return 0, true
		}
		if p.MaxEdits < 2 && p.MaxSubstitutions == 0 {
			return 0, false // any other word of this length is two edits away
		}
	}
	got := c.family.guess(c.word[prefix:], received[prefix:])
	if got == nil {
		return 0, false
	}
	copy(c.word, got[:prefix])
	if p.MaxSubstitutions > 0 {
		edits, ok = rt.MixedDistance(p.MaxEdits, p.MaxSubstitutions, c.word, received, c.front)
	} else {
		edits, ok = rt.Distance(p.MaxEdits, c.word, received, c.front)
	}
	if ok {
		copy(msg, got)
	}
	return edits, ok
}

// unitBits returns the bits that a symbol takes in a word.
func (c *Codec) unitBits() int { return 8 * model.CeilDiv(c.code.Request.SymbolBits(), 8) }

func (c *Codec) symbols(word []byte) []model.Symbol {
	symbols := make([]model.Symbol, 8*len(word)/c.unitBits())
	rt.SplitBits(c.unitBits(), symbols, word)
	return symbols
}
