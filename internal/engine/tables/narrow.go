package tables

import (
	"encoding/binary"

	"github.com/insdelgen/insdelgen/gf"
	"github.com/insdelgen/insdelgen/model/outer"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

// NarrowPairTable returns the table of rt.NarrowPairParity, or nothing if a code has too many roots for that.
func NarrowPairTable(c *outer.Code) string {
	if c.Roots > rt.MaxNarrowRoots {
		return ""
	}
	var taps, generator [rt.MaxNarrowRoots]gf.Elem
	copy(taps[:], parityOfRows(c, rt.NarrowGap)[0])
	copy(generator[:], c.Generator()[1:])
	var table []byte
	for bit := range 8 {
		for place := range taps {
			table = binary.LittleEndian.AppendUint16(table, uint16(c.Field.Mul(1<<bit, taps[rt.NarrowTap(place)])))
		}
	}
	for row := range 4 * 16 {
		for _, g := range generator {
			table = binary.BigEndian.AppendUint16(table, uint16(c.Field.Mul(gf.Elem(row%16<<(12-row/16*4)), g)))
		}
	}
	return string(table)
}
