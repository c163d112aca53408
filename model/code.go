// Package model says what a code is: a request, a certified scheme, its lock
// file and a plain reference codec. Each family is a subpackage, and package
// plan chooses among them. Read code.go first.
package model

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/insdelgen/insdelgen/gf"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

// A Symbol is an element of the alphabet.
type Symbol = gf.Elem

// ErrUncorrectable means that no codeword lies within the budgets.
var ErrUncorrectable = errors.New("no codeword lies within the edit budget")

// A Scheme is one family's construction at fixed parameters.
type Scheme interface {
	// Len returns the length of a codeword.
	Len() int
	// Encode returns the codeword of msg.
	Encode(msg []Symbol) []Symbol
	// Guess returns the message of the codeword within MaxEdits edits and MaxSubstitutions
	// substitutions of received. If there is none, it may return any message, or false.
	Guess(received []Symbol) (msg []Symbol, ok bool)
	// Certify proves what Guess promises, and says in a line how.
	Certify(ctx context.Context) (proof string, err error)
	// Parts returns the scheme's share of the lock file.
	Parts() Parts
}

// A Screen quickly refuses most words that are far from every codeword, and no other. Its symbols are
// bytes, and it serves one goroutine.
type Screen func(received []byte) bool

// A Screener is a scheme with a screen, which speeds up the search for frames in garbage.
type Screener interface{ Screen() Screen }

// A Mender is a scheme that can list the codewords which differ from a word in one symbol, though it is not
// proved to repair that. Its symbols are bytes.
type Mender interface {
	// Mend makes body each such codeword in turn, until try takes one, and otherwise leaves it as it
	// was. Work is as long as body.
	Mend(body, work []byte, try func() bool) bool
}

// A Family is a way to build schemes.
type Family struct {
	Name string
	// At most one of these is set. Kind reads them.
	Linear, Nonlinear bool
	// Substitutions is set if the family serves a MaxSubstitutions above zero.
	Substitutions bool
	// Systematic is set if the family's codewords always start with the message.
	Systematic bool
	// Floor returns at once a length that Search cannot beat, or why the family
	// does not apply.
	Floor func(Request) (int, error)
	// Search finds a short scheme for a request that Floor accepts. Its effort
	// is counted in steps, so the result depends on its arguments alone. It may
	// fail instead of returning a scheme longer than limit.
	Search func(ctx context.Context, req Request, limit int) (Scheme, error)
	// Open builds a scheme from untrusted parts. It does not certify it.
	Open func(Request, Parts) (Scheme, error)
}

// A Code is a scheme whose guarantee has been proved. Its methods are the
// reference codec, which is plain and slow, and are safe for concurrent use. Package codec has the fast one.
type Code struct {
	Request Request
	Family  Family
	Scheme  Scheme
	Proof   string
	Format  int // of its lock file, and so of its streams
}

// Certify proves that scheme meets req.
func Certify(ctx context.Context, req Request, family Family, scheme Scheme) (*Code, error) {
	if req.MaxSubstitutions > 0 && !family.Substitutions {
		return nil, fmt.Errorf("substitutions are not proved: family %s has none", family.Name)
	}
	// A scheme proves the Params that it embeds.
	if own, ok := scheme.(interface{ covers(Params) bool }); ok && !own.covers(req.Params) {
		return nil, errors.New("the request is not proved: the scheme has other sizes, or smaller budgets")
	}
	c := &Code{Request: req, Family: family, Scheme: scheme, Format: LatestFormat}
	if c.Len() > MaxCodewordLen {
		return nil, TooLong(int64(c.Len()))
	}
	var err error
	c.Proof, err = scheme.Certify(ctx)
	if err != nil {
		return nil, err
	}
	return c, nil
}

// TooLong returns the error for a codeword longer than MaxCodewordLen.
func TooLong(length int64) error {
	return fmt.Errorf("needs at least %d symbols, and the limit is %d", length, MaxCodewordLen)
}

// Prefix returns the length of the copy of the message that stands before the
// scheme's codeword (Section 9), or zero if there is none.
func (f Family) Prefix(req Request) int {
	if req.Systematic && !f.Systematic {
		return req.MessageLen
	}
	return 0
}

// Prefix is Family.Prefix for the code's request.
func (c *Code) Prefix() int { return c.Family.Prefix(c.Request) }

// Vouches reports whether an undamaged codeword is evidence of a frame by itself: whether a cut that
// starts at the wrong place in a stream is one less than once in 2¹⁶. That is measured, and not proved.
func (c *Code) Vouches() bool {
	scheme, ok := c.Scheme.(interface{ Vouches() bool })
	return ok && scheme.Vouches()
}

// DependsOnSeed reports whether another seed could have given another code of the family.
func (c *Code) DependsOnSeed() bool {
	scheme, ok := c.Scheme.(interface{ DependsOnSeed(Request) bool })
	return ok && scheme.DependsOnSeed(c.Request)
}

// Advice returns what the family has to tell someone who made this request, if anything.
func (c *Code) Advice() string {
	if scheme, ok := c.Scheme.(interface{ Advice(Request) string }); ok {
		return scheme.Advice(c.Request)
	}
	return ""
}

// Len returns the length of a codeword.
func (c *Code) Len() int { return c.Prefix() + c.Scheme.Len() }

// Encode returns the codeword of msg. It panics if msg is not a message.
func (c *Code) Encode(msg []Symbol) []Symbol {
	if len(msg) != c.Request.MessageLen || !rt.InAlphabet(c.Request.Alphabet, msg) {
		panic("model: Encode needs MessageLen symbols of the alphabet")
	}
	return slices.Concat(msg[:c.Prefix()], c.Scheme.Encode(msg))
}

// Decode returns the message of the codeword within MaxEdits edits and MaxSubstitutions
// substitutions of received, and the fewest changes within both budgets.
func (c *Code) Decode(received []Symbol) (msg []Symbol, edits int, err error) {
	k, slack := c.Request.MaxEdits, c.Request.Slack()
	if len(received) < c.Len()-slack || len(received) > c.Len()+slack {
		return nil, 0, ErrUncorrectable
	}
	// Edits in the prefix move the cut by no more than their number, so the
	// rest is still within k edits of the scheme's codeword.
	msg, ok := c.Scheme.Guess(received[c.Prefix():])
	if !ok || !rt.InAlphabet(c.Request.Alphabet, msg) {
		return nil, 0, ErrUncorrectable
	}
	edits, ok = rt.MixedDistance(k, c.Request.MaxSubstitutions, c.Encode(msg), received, make([]int32, (k+2)*(k+2)/4))
	if !ok {
		return nil, 0, ErrUncorrectable
	}
	return msg, edits, nil
}
