package gen

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/boundary"
	"github.com/insdelgen/insdelgen/model/outer"
	"github.com/insdelgen/insdelgen/model/paired"
	"github.com/insdelgen/insdelgen/model/random"
)

// pattern emits what the aligner knows of a layout.
func (e *emitter) pattern(p model.Pattern, doc string) {
	e.table("layoutFixed", p.Fixed, "has a bit for each position, low bit first, that is set if "+doc+".")
	e.table("layoutValue", p.Value, "has the bit that the aligner expects at each such position.")
}

// bytewise emits an outer code whose word is the bytes of a string of bits.
func (e *emitter) bytewise(c *outer.Code) (padBits int) {
	e.outer(c, true)
	padBits = (c.Rows()-c.ParityRows)*c.RowBits() - e.view.MessageLen*e.view.SymbolBits()
	e.view.PadBytes, e.view.HeadSymbols = padBits/8, -padBits&7/e.view.SymbolBits()
	e.size("padBytes", e.view.PadBytes, "whole bytes of zeros before the message")
	e.size("headSymbols", e.view.HeadSymbols, "symbols that share a byte with those zeros")
	return padBits
}

// symbolField emits the table of the alphabet's field, unless it holds the roots.
func (e *emitter) symbolField() {
	e.size("fieldOrder", e.view.Alphabet-1, "non-zero symbols")
	if e.view.SymbolField = "rootField"; e.view.Outer == nil || e.view.Outer.Extension > 1 {
		e.view.SymbolField = "symbolField"
		e.table("symbolField", outer.FieldTable(e.view.Field()), fmt.Sprintf("holds the powers and logarithms of GF(%d).", e.view.Alphabet))
	}
}

func (e *emitter) boundary(c *boundary.Code) {
	e.bytewise(c.Outer)
	e.size("rowBytes", c.Outer.RowBits()/8, "")
	e.size("group", c.Group, "bits between two stuffed zeros")
	e.size("syncBits", c.SyncBits, "")
	e.table("syncTable", outer.Table(c.Sync), "is the synchronization string.")
}

func (e *emitter) paired(c *paired.Code) {
	e.outer(c.Outer, false)
	e.symbolField()
}

func (e *emitter) random(c *random.Code) {
	e.view.Enumerates = c.Enumerates()
	e.symbolField()
	e.size("checks", c.Len()-c.MessageLen, "")
	e.table("parityMatrix", c.ParityTable(), "is the generator matrix without the identity, row by row.")
}

func (e *emitter) repetition() {
	copies := jen.Index(jen.Id("MaxEdits").Op("+").Lit(1)).Id("Symbol")
	e.function("repeat", "fills dst with s.").Params(jen.Id("dst").Op("*").Add(copies), jen.Id("s").Id("Symbol")).Block(
		jen.Op("*").Id("dst").Op("=").Add(copies).ValuesFunc(func(g *jen.Group) {
			for range e.view.MaxEdits + 1 {
				g.Id("s")
			}
		}))
}
