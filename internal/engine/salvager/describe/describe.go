// Package describe tells the soft decoder about a code. The commands and the emitted packages
// both take their description from here, so they give the same answers. This file is all of it.
package describe

import (
	"github.com/insdelgen/insdelgen/gf"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/marker"
	"github.com/insdelgen/insdelgen/model/outer"
	"github.com/insdelgen/insdelgen/runtime/salvage"
)

// Code returns the description of a marker code, and nil for any other.
func Code(code *model.Code) *salvage.Code {
	m, ok := code.Scheme.(*marker.Code)
	if !ok {
		return nil
	}
	r := code.Request
	c := &salvage.Code{
		Width: r.SymbolBits(), Prefix: code.Prefix(), Len: m.Len(), Edits: r.MaxEdits + r.MaxSubstitutions/2,
		Fixed: m.Pattern.Fixed, Value: m.Pattern.Value, Period: period(m.Pattern),
		Again: (m.Len() - 1) / len(m.Period) * len(m.Period),
		Field: fieldTable(m.Outer.Field), ElementBits: m.Outer.SymbolBits(), Rows: m.Outer.Rows(),
		Columns: m.Outer.Columns, Roots: m.Outer.Roots,
	}
	if r.Layout != "" {
		// Such a code is chosen for far more errors than it proves. A frame that is in danger has about
		// one for every twelve bytes of parity, and that guess was measured to lose the fewest.
		c.Edits, c.Scattered = max(c.Edits, c.Roots*c.Columns/12), true
	}
	if m.Mixed == nil {
		c.PadBits = c.Rows*m.Outer.RowBits() - m.DataBits()
	} else {
		c.PadBits, c.CellBits, c.MessageMask = 8*m.Mixed.PadBytes, m.Mixed.CellBits, string(m.Mixed.Data)
	}
	return c
}

// fieldTable returns a field as salvage.Code holds it.
func fieldTable(f *gf.Field) string {
	entries := make([]int, 2*f.Size())
	for i := range f.Size() {
		entries[i], entries[f.Size()+i] = int(f.Exp(i%(f.Size()-1))), f.Log(gf.Elem(i))
	}
	return outer.Table(entries)
}

// period returns the least shift after which three marks in four meet their like. It looks no
// further than the decoder cares.
func period(p model.Pattern) int {
	const longest = 8
	bit := func(bitmap string, i int) bool { return bitmap[i/8]>>(i%8)&1 != 0 }
	for shift := 1; shift < longest; shift++ {
		marks, alike := 0, 0
		for i := range p.Len - shift {
			if bit(p.Fixed, i) {
				marks++
				if bit(p.Fixed, i+shift) && bit(p.Value, i) == bit(p.Value, i+shift) {
					alike++
				}
			}
		}
		if 4*alike >= 3*marks {
			return shift
		}
	}
	return longest
}
