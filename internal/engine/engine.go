// Package engine is the codec with which the tool itself encodes and decodes in bulk.
package engine

import (
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

// A Codec works on words that have a byte for each symbol, or above 256 symbols two,
// the high one first. It serves one goroutine.
type Codec struct {
	code  *model.Code
	width int // bits that a symbol takes in a word
}

// New returns the codec of a code.
func New(code *model.Code) *Codec {
	return &Codec{code, 8 * model.CeilDiv(code.Request.SymbolBits(), 8)}
}

// Clone returns a codec for another goroutine. It shares the tables of c.
func (c *Codec) Clone() *Codec { return New(c.code) }

// Encode stores in word the codeword of msg.
func (c *Codec) Encode(word, msg []byte) { rt.JoinBits(c.width, word, c.code.Encode(c.symbols(msg))) }

// Decode keeps the contract of model.Code.Decode. If it fails, it leaves msg alone.
func (c *Codec) Decode(msg, received []byte) (edits int, ok bool) {
	got, edits, err := c.code.Decode(c.symbols(received))
	if err == nil {
		rt.JoinBits(c.width, msg, got)
	}
	return edits, err == nil
}

func (c *Codec) symbols(word []byte) []model.Symbol {
	symbols := make([]model.Symbol, 8*len(word)/c.width)
	rt.SplitBits(c.width, symbols, word)
	return symbols
}
