package blueprint

import (
	"github.com/insdelgen/insdelgen/internal/engine/tables"
	"github.com/insdelgen/insdelgen/model/marker"
)

// A Marker is a marker code.
type Marker struct {
	*marker.Code
	OddWidth bool // its symbols have 3, 5, 6 or 7 bits, and so do not fill bytes
	Cells    bool // it is mixed, and several symbols share a byte of its outer word
	Powers   bool // it is mixed, and a kernel helps to find its wrong rows
}

func (b *Blueprint) marker(c *marker.Code) {
	b.Marker, b.Band, b.Checks = &Marker{Code: c, OddWidth: 8%b.SymbolBits() != 0}, c.Band(), b.PrefixLen == 0
	if c.Mixed != nil {
		b.mixedMarker(c, c.Mixed)
	} else {
		b.plainMarker(c)
	}
	b.size("reach", c.Reach, "rows that an edit erases")
	b.size("ahead", c.Ahead, "")
	b.pattern(c.Pattern, "its low bit is fixed")
}

func (b *Blueprint) plainMarker(c *marker.Code) {
	b.bitwise(c.Outer)
	width, cellBits := b.SymbolBits(), b.SymbolBits()
	if b.Marker.OddWidth {
		cellBits = 8
		b.size("padBits", b.Outer.PadBits, "zeros before the message")
	}
	b.NativePacked = b.Packed() && b.Outer.HeadSymbols == 0 && b.PrefixLen == 0
	b.moves(tables.MarkedLayout(c.Pattern, len(c.Period), width, cellBits, b.Outer.PadBits, c.DataBits()))
	b.Moves.Small = b.Outer.Small && width == 8
	b.size("packedLen", len(b.Moves.Data), "")
	b.size("dataBits", c.DataBits(), "bits of message and parity")
	b.size("rowBits", c.Outer.RowBits(), "")
}

// mixedMarker adds a code whose moves take the message to the bytes before the parity.
func (b *Blueprint) mixedMarker(c *marker.Code, m *marker.Mixed) {
	b.Codec, b.Marker.Cells = "mixed", m.CellBits < 8
	b.NativePacked = b.Packed() && b.MessageLen*b.SymbolBits()%8 == 0 && b.PrefixLen == 0
	b.outer(c.Outer, true)
	b.Outer.PadBytes = m.PadBytes
	n := m.PackedLen - m.ParityLen
	b.moves(tables.MixedLayout(c))
	b.Marker.Powers = b.Outer.Kernel == ProductKernel
	if b.Marker.Powers {
		b.kernelTable("powerMatrix", tables.Powers(c.Outer), "holds the powers of each row's point.")
	}
	b.size("padBytes", m.PadBytes, "zeros that fill the first row")
	b.size("cellBits", m.CellBits, "bits that a symbol takes in the outer word")
	b.size("packedLen", m.PackedLen, "bytes that a body takes there")
	b.size("fillLen", m.Fill, "empty cells in the last byte")
	b.size("rowLen", m.RowLen, "symbols in a row")
	b.size("steerLen", m.SteerLen, "bytes before the parity that steer it")
	b.size("hit", c.Hit, "rows that a wrong mark erases")
	b.table("parityFixed", string(m.Fixed[n:]), "has the bits of the parity that the layout fixes.")
	b.table("parityValue", string(m.Value[n:]), "has their values.")
	b.table("steering", string(m.Steering), "has, for each of those bits, what to add just before the parity to flip it.")
}
