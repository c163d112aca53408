// Package codec does what an emitted package does, for sizes that are known only at run time.
// It has the same codewords and the same contract, and takes at most about twice as long.
//
// Get a code from package plan: plan.Build searches for one, and plan.Open proves a lock again.
// This file is all of the package.
package codec

import (
	"fmt"

	"github.com/insdelgen/insdelgen/internal/engine"
	"github.com/insdelgen/insdelgen/internal/engine/salvager"
	"github.com/insdelgen/insdelgen/model"
)

// ErrUncorrectable means that no codeword lies within the budget, or that salvage has found no message.
var ErrUncorrectable = model.ErrUncorrectable

// A Codec encodes and decodes words that have a byte for each symbol. It serves one goroutine at a
// time, and Clone makes one for another. It allocates only on first use.
type Codec struct {
	code     *model.Code
	engine   *engine.Codec
	salvager *salvager.Salvager // nil until it is needed
}

// New returns the codec of a code, whose symbols must fit in a byte.
func New(code *model.Code) (*Codec, error) {
	if q := code.Request.Alphabet; q > 256 {
		return nil, fmt.Errorf("codec: a byte cannot hold an alphabet of %d; use Code.Encode and Code.Decode, or an emitted package", q)
	}
	return &Codec{code: code, engine: engine.New(code)}, nil
}

// Clone returns a codec that shares the tables of c, and has a workspace of its own.
func (c *Codec) Clone() *Codec { return &Codec{code: c.code, engine: c.engine.Clone()} }

// MessageLen returns the symbols in a message.
func (c *Codec) MessageLen() int { return c.code.Request.MessageLen }

// CodewordLen returns the symbols in a codeword.
func (c *Codec) CodewordLen() int { return c.engine.Len() }

// Encode stores the codeword of msg at the start of dst, which must not overlap it. It panics unless msg
// is MessageLen symbols of the alphabet, and dst has room for CodewordLen.
func (c *Codec) Encode(dst, msg []byte) {
	needRoom("Encode", dst, c.CodewordLen())
	c.engine.Encode(dst[:c.CodewordLen():c.CodewordLen()], msg)
}

// Decode finds the codeword within the code's budget of received, stores its message at the start of
// dst, and returns the fewest changes between them. If there is none, it returns ErrUncorrectable and
// leaves dst alone. That is proved. Past the budget it may find another codeword, so keep a checksum above it.
// It panics unless dst has room for MessageLen symbols.
func (c *Codec) Decode(dst, received []byte) (edits int, err error) {
	needRoom("Decode", dst, c.MessageLen())
	edits, ok := c.engine.Decode(dst, received)
	if !ok {
		return 0, ErrUncorrectable
	}
	return edits, nil
}

// Salvage is for a word with more damage than Decode repairs. It offers accept the likeliest messages,
// starting with Decode's, and stores in dst the first that it takes. After at most 16 it returns
// ErrUncorrectable and leaves dst alone. Nothing about it is proved, so accept must test a checksum.
// It must not keep its argument.
func (c *Codec) Salvage(dst, received []byte, accept func(msg []byte) bool) error {
	needRoom("Salvage", dst, c.MessageLen())
	if c.salvager == nil {
		c.salvager = salvager.NewWith(c.code, c.engine)
	}
	if !c.salvager.Salvage(dst, received, accept) {
		return ErrUncorrectable
	}
	return nil
}

func needRoom(method string, dst []byte, n int) {
	if len(dst) < n {
		panic(fmt.Sprintf("codec: %s: dst has %d bytes, and needs %d", method, len(dst), n))
	}
}
