package blueprint

import (
	"github.com/insdelgen/insdelgen/internal/tables"
	"github.com/insdelgen/insdelgen/model/marker"
)

// A Marker is a marker code.
type Marker struct {
	*marker.Code
	NativePacked bool // the packed functions need not unpack
}

func (b *Blueprint) marker(c *marker.Code) {
	b.bitwise(c.Outer)
	b.Marker = &Marker{c, b.Outer.HeadSymbols == 0 && b.PrefixLen == 0}
	b.Checks = b.PrefixLen == 0
	width := b.SymbolBits()
	b.moves(tables.MarkedLayout(c.Pattern, len(c.Period), width, width, b.Outer.PadBits, c.DataBits()))
	b.Moves.Small = b.Outer.Small && width == 8
	b.size("packedLen", len(b.Moves.Data), "")
	b.size("dataBits", c.DataBits(), "bits of message and parity")
	b.size("rowBits", c.Outer.RowBits(), "")
	b.size("reach", c.Reach, "rows that an edit erases")
	b.size("ahead", c.Ahead, "")
	b.pattern(c.Pattern, "its low bit is fixed")
}
