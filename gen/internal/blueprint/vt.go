package blueprint

import "github.com/insdelgen/insdelgen/model/vt"

// minWideLen is the shortest codeword that gains from arithmetic on whole machine words.
const minWideLen = 8

// A VT is a Varshamov-Tenengolts code.
type VT struct {
	*vt.Code
	Bytewise bool // its symbols are the low bits of a byte, and go eight at a time
}

func (b *Blueprint) vt(c *vt.Code) {
	b.VT = &VT{c, c.Alphabet <= 256 && c.Alphabet == 1<<c.SymbolBits() && c.Len() >= minWideLen}
	b.Checks, b.NativePacked = b.PrefixLen == 0, b.PrefixLen == 0 && b.Packed()
	b.Caveat = "The code has almost no redundancy to spare, so a word with more than one edit often decodes to another message, " +
		"with no error. Use it under a checksum, as a stream does."
}
