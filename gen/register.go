package gen

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"github.com/insdelgen/insdelgen/gen/internal/blueprint"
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
	g.For(jen.Id("next").Op(":=").Lit(0), jen.Id("next").Op("<").Lit(r.Columns*r.Span), jen.Id("next").Op("+=").Lit(stride)).BlockFunc(func(g *jen.Group) {
		g.Add(first()).Op(":=").Min(jen.Id("next"), jen.Lit(r.Columns*r.Span-stride)).Comment("the last columns may be done twice")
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
	g.For(jen.Id("at").Op(":=").Add(first()), jen.Id("at").Op("<").Id("dataLen"), advance("at", rowLen)).BlockFunc(func(g *jen.Group) {
		g.Id("row").Op(":=").Parens(jen.Op("*").Index(jen.Lit(n * r.Span)).Id(r.unit)).Parens(jen.Id("data").Index(jen.Id("at"), jen.Empty()))
		for column := range n {
			define := ":="
			if column > 0 {
				define = "="
			}
			planes := []string{"low", "high"}[:r.LaneBytes]
			for plane, name := range planes {
				in := jen.Id("row").Index(jen.Lit(column*r.Span + (r.Span-1)*(1-plane)))
				if r.unit != "byte" {
					in = jen.Byte().Parens(shifted(in, -8*plane))
				}
				index := jen.Lit(r.Stride()).Op("*").Int().Parens(jen.Byte().Parens(shifted(state(column, 0), -8*plane)).Op("^").Add(in))
				g.Id(name).Op(define).Add(r.entry(index, plane))
			}
			g.Id("top").Op(define).Add(shifted(state(column, 0), -8*r.LaneBytes))
			for word := range r.Words {
				next := jen.Id("top")
				if word+1 < r.Words {
					next = state(column, word+1)
				}
				for plane, name := range planes {
					next.Op("^").Add(rt("TableWord").Call(r.word(name, word, plane)))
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

// entry returns what a step keeps of an index into the table: for a long register, the
// words that stand there.
func (r register) entry(index *jen.Statement, plane int) *jen.Statement {
	if r.Words <= 2 {
		return index
	}
	return jen.Id("parityTable").Index(plus(index, r.Offset(0, plane)), jen.Empty()).Index(jen.Empty(), jen.Lit(r.Stride()))
}

// word returns the string that starts with one word of a named entry.
func (r register) word(entry string, word, plane int) *jen.Statement {
	if r.Words <= 2 {
		return jen.Id("parityTable").Index(plus(jen.Id(entry), r.Offset(word, plane)), jen.Empty())
	}
	return from(entry, 8*word)
}
