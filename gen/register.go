package gen

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"github.com/insdelgen/insdelgen/gen/internal/blueprint"
	"github.com/insdelgen/insdelgen/internal/engine/tables"
)

// A register emits a shift register over entries of the type unit.
type register struct {
	*blueprint.Register
	unit string
}

// body emits the division of every column.
func (r register) body(g *jen.Group) {
	if r.Abreast == r.Columns {
		r.columns(g, r.Abreast, func() *jen.Statement { return jen.Lit(0) }, func(n int) *jen.Statement { return jen.Lit(n) })
		return
	}
	stride, first := r.Abreast*r.Span, func() *jen.Statement { return jen.Id("first") }
	g.For(jen.Id("next").Op(":=").Lit(0), jen.Id("next").Op("<").Lit(r.Columns*r.Span),
		jen.Id("next").Op("+=").Lit(stride)).BlockFunc(func(g *jen.Group) {
		g.Add(first()).Op(":=").Min(jen.Id("next"), jen.Lit(r.Columns*r.Span-stride)).
			Comment("the last columns may be done twice")
		r.columns(g, r.Abreast, first, func(n int) *jen.Statement { return plus(first(), n) })
	})
}

// columns emits the division of n columns. The first is at entry first, and at
// gives the entry a constant past it.
func (r register) columns(g *jen.Group, n int, first func() *jen.Statement, at func(int) *jen.Statement) {
	state := func(column, word int) *jen.Statement { return jen.Id(fmt.Sprintf("%c%d", 'a'+column, word)) }
	rowLen := r.Columns * r.Span
	for column := range n {
		g.Var().ListFunc(func(g *jen.Group) {
			for word := range r.Words {
				g.Add(state(column, word))
			}
		}).Uint64()
	}
	g.For(jen.Id("at").Op(":=").Add(first()), jen.Id("at").Op("<").Id("dataLen"),
		advance("at", rowLen)).BlockFunc(func(g *jen.Group) {
		g.Id("row").Op(":=").Parens(jen.Op("*").Index(jen.Lit(n * r.Span)).Id(r.unit)).
			Parens(jen.Id("data").Index(jen.Id("at"), jen.Empty()))
		for column := range n {
			define := ":="
			if column > 0 {
				define = "="
			}
			feedback := r.feedback(state(column, 0), column*r.Span)
			if len(r.Planes) > 1 {
				g.Id("feedback").Op(define).Add(feedback)
			}
			for i, plane := range r.Planes {
				value := feedback
				if len(r.Planes) > 1 {
					value = shifted(jen.Id("feedback"), -plane.Shift).Op("&").Lit(1<<plane.Bits - 1)
				}
				g.Id(planeNames[i]).Op(define).Add(r.entry(jen.Lit(r.Stride()).Op("*").Int().Parens(value), plane))
			}
			g.Id("top").Op(define).Add(shifted(state(column, 0), -8*r.LaneBytes))
			for word := range r.Words {
				next := jen.Id("top")
				if word+1 < r.Words {
					next = state(column, word+1)
				}
				for i, plane := range r.Planes {
					next.Op("^").Add(rt("TableWord").Call(r.word(planeNames[i], word, plane)))
				}
				g.Add(state(column, word)).Op("=").Add(next)
			}
		}
	})
	for column := range n {
		g.Add(rt("StoreRemainder")).CallFunc(func(g *jen.Group) {
			g.Lit(8 * r.LaneBytes)
			g.Id("span")
			g.Lit(rowLen)
			g.Id("parity").Index(at(column*r.Span), jen.Empty())
			for word := range r.Words {
				g.Add(state(column, word))
			}
		})
	}
}

// planeNames name what a step keeps of each plane.
var planeNames = [tables.MaxPlanes]string{"low", "high", "higher", "highest"}

// feedback returns the first lane of a word plus the element at an index of the row.
func (r register) feedback(word *jen.Statement, at int) *jen.Statement {
	in := func(i int) *jen.Statement { return jen.Id("row").Index(jen.Lit(at + i)) }
	if r.Span == 2 {
		return jen.Uint16().Parens(word).Op("^").Uint16().Parens(in(0)).Op("<<").Lit(8).Op("^").Uint16().Parens(in(1))
	}
	return jen.Id(r.unit).Parens(word).Op("^").Add(in(0))
}

// entry returns what a step keeps of an index into the table: for a long register, the
// words that stand there.
func (r register) entry(index *jen.Statement, plane tables.Plane) *jen.Statement {
	if r.Words <= 2 {
		return index
	}
	return jen.Id("parityTable").Index(plus(index, r.Offset(0, plane)), jen.Empty()).Index(jen.Empty(), jen.Lit(r.Stride()))
}

// word returns the string that starts with one word of a named entry.
func (r register) word(entry string, word int, plane tables.Plane) *jen.Statement {
	if r.Words <= 2 {
		return jen.Id("parityTable").Index(plus(jen.Id(entry), r.Offset(word, plane)), jen.Empty())
	}
	return from(entry, 8*word)
}
