package engine

import "github.com/insdelgen/insdelgen/runtime/rt"

// Guess is Decode without the check of the distance, so the message may be wrong.
func (c *Codec) Guess(msg, received []byte) bool {
	p, prefix := c.code.Request.Params, c.code.Prefix()
	if n := 8 * len(received) / c.unitBits(); n < c.code.Len()-p.Slack() || n > c.code.Len()+p.Slack() {
		return false
	}
	if c.family != nil {
		return copy(msg, c.family.guess(c.word[prefix:], received[prefix:])) > 0
	}
	got, ok := c.code.Scheme.Guess(c.symbols(received)[prefix:])
	ok = ok && rt.InAlphabet(p.Alphabet, got)
	if ok {
		rt.JoinBits(c.unitBits(), msg, got)
	}
	return ok
}
