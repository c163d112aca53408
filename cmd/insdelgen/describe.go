package main

import (
	"fmt"

	"github.com/insdelgen/insdelgen/internal/base/plural"
	"github.com/insdelgen/insdelgen/model"
)

// describe returns a code's family and sizes.
func describe(c *model.Code) string {
	r := c.Request
	return fmt.Sprintf("%s code, %s in %d, alphabet %d, survives %s", c.Family.Name,
		plural.Count(r.MessageLen, "symbol"), c.Len(), r.Alphabet, budget(r.Params))
}

// budget returns what a codeword survives.
func budget(p model.Params) string { return plural.Changes(p.MaxEdits, p.MaxSubstitutions) }

// describeStream returns the settings of a code's stream or packets.
func describeStream(c *model.Code) string {
	f := c.Request.Framing
	text := fmt.Sprintf("stream format %d, %s of payload in a frame", c.Format, plural.Count(f.Payload(c.Request.Params), "byte"))
	if f.Packets {
		p := c.Request.Params
		return fmt.Sprintf("packets of up to %s, each %d on the link", plural.Count(f.Payload(p), "byte"), c.WireBytes())
	}
	if n := c.SyncLen(); n > 0 {
		text += ", a sync word of " + plural.Count(n, "symbol") + " in the binary form"
	}
	if limits := f.Limits.Flags(); limits != "" {
		text += ", strands within" + limits
	}
	if f.Spare > 0 {
		text += fmt.Sprintf(", %s after every %d", plural.Count(f.Spare, "spare frame"), f.Group)
	}
	return text
}
