package blueprint

import "github.com/insdelgen/insdelgen/model/vt"

// A VT is a Varshamov-Tenengolts code.
type VT struct {
	*vt.Code
	Bytewise bool // its symbols are the low bits of a byte, so eight fit a machine word
}

func (b *Blueprint) vt(c *vt.Code) {
	b.VT = &VT{c, c.Alphabet <= 256 && c.Alphabet == 1<<c.SymbolBits()}
	b.Checks = b.PrefixLen == 0
	b.Caveat = "The code has almost no redundancy to spare, so a word with more than one edit often decodes to another message, " +
		"with no error. Use it under a checksum, as a stream does."
}
