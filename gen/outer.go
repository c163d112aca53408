package gen

import (
	"encoding/binary"
	"fmt"

	"github.com/dave/jennifer/jen"

	"github.com/insdelgen/insdelgen/gf"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/outer"
)

const (
	// maxRegisterWords is the longest shift register, in 64-bit words, that gets
	// a table. A longer one multiplies by logarithms.
	maxRegisterWords = 32
	// liveWords is about the number of words that fit in machine registers.
	liveWords = 10
)

// outer emits the sizes of an outer code, the field of its roots, and
// computeParity. If bytewise, a word is bytes even over GF(65536).
func (e *emitter) outer(c *outer.Code, bytewise bool) {
	span := 1
	e.view.Outer, e.view.OuterUnit = c, e.view.Symbol()
	if bytewise {
		span, e.view.OuterUnit = c.SymbolBits()/8, "byte"
	}
	dataLen := (c.Pad() + c.DataLen) * span
	e.size("outerAlphabet", c.Alphabet, c.String())
	e.size("rootOrder", c.Field.Size()-1, "non-zero elements in the field of the roots")
	e.size("firstRoot", c.FirstRoot, "")
	e.size("roots", c.Roots, "")
	e.size("rows", c.Rows(), "")
	e.size("columns", c.Columns, "")
	e.size("span", span, "entries of an outer word for one element")
	e.size("padLen", c.Pad(), "zeros that fill the first row")
	e.size("dataLen", dataLen, "entries for those and the message")
	e.size("parityLen", c.ParityLen()*span, "")
	e.size("outerLen", dataLen+c.ParityLen()*span, "")
	e.decls = append(e.decls, jen.Line().Comment("An outerData is the part of an outer word before the parity.").Line().
		Type().Id("outerData").Op("=").Index(jen.Id("dataLen")).Id(e.view.OuterUnit))
	e.table("rootField", outer.FieldTable(c.Field), fmt.Sprintf("holds the powers and logarithms of GF(%d).", c.Field.Size()))

	parity := e.function("computeParity", "stores the parity of data.").
		Params(jen.Id("parity").Op("*").Index(jen.Id("parityLen")).Id(e.view.OuterUnit), param("data", "outerData"))
	r := register{Code: c, span: span, laneBytes: model.CeilDiv(c.SymbolBits(), 8), unit: e.view.OuterUnit}
	r.words = model.CeilDiv(c.ParityRows*r.laneBytes, 8)
	if c.Field.Char() != 2 || r.words > maxRegisterWords {
		e.table("generatorTable", c.GeneratorTable(), "holds the logarithms of the coefficients of the generator polynomial.")
		parity.Block(rt("Divide").Call(jen.Id("rootField"), jen.Id("rootOrder"), jen.Id("generatorTable"), jen.Id("columns"), jen.Id("span"),
			jen.Id("parity").Index(jen.Op(":")), jen.Id("data").Index(jen.Op(":"))))
		return
	}
	e.table("parityTable", r.table(), "is the generator matrix, folded into the steps of a shift register.")
	parity.BlockFunc(r.body)
}

// A register divides by the generator polynomial in characteristic 2. Coefficient
// i of the remainder, from the highest, is in lane i/words of word i%words, so a
// step shifts only one word and renames the others.
type register struct {
	*outer.Code
	span      int // entries of a word for one element
	laneBytes int
	words     int
	unit      string
}

// planeLen returns the number of values of one byte of an element.
func (r register) planeLen(plane int) int { return min(r.Alphabet>>(8*plane), 256) }

// offset returns where the table holds what a byte of the feedback adds to a word.
func (r register) offset(word, plane int) int {
	perWord := r.planeLen(0) + (r.laneBytes-1)*r.planeLen(1)
	return 8 * (word*perWord + plane*r.planeLen(0))
}

func (r register) table() string {
	g := r.Generator()[1:]
	var table []byte
	for word := range r.words {
		for plane := range r.laneBytes {
			for b := range r.planeLen(plane) {
				var entry uint64
				for i := word; i < len(g); i += r.words {
					entry |= uint64(r.Field.Mul(gf.Elem(b<<(8*plane)), g[i])) << (i / r.words * 8 * r.laneBytes)
				}
				table = binary.LittleEndian.AppendUint64(table, entry)
			}
		}
	}
	return string(table)
}

// body emits the division of every column. Several run side by side, because
// each step of one waits for the step before.
func (r register) body(g *jen.Group) {
	abreast := min(max(liveWords/r.words, 1), r.Columns)
	abreast = model.CeilDiv(r.Columns, model.CeilDiv(r.Columns, abreast))
	if abreast == r.Columns {
		r.columns(g, abreast, func() *jen.Statement { return jen.Lit(0) }, func(n int) *jen.Statement { return jen.Lit(n) })
		return
	}
	stride, first := abreast*r.span, func() *jen.Statement { return jen.Id("first") }
	g.For(jen.Id("next").Op(":=").Lit(0), jen.Id("next").Op("<").Lit(r.Columns*r.span), jen.Id("next").Op("+=").Lit(stride)).BlockFunc(func(g *jen.Group) {
		g.Add(first()).Op(":=").Min(jen.Id("next"), jen.Lit(r.Columns*r.span-stride)).Comment("the last columns may be done twice")
		r.columns(g, abreast, first, func(n int) *jen.Statement { return plus(first(), n) })
	})
}

// columns emits the division of n columns. The first is at entry first, and at
// gives the entry a constant past it.
func (r register) columns(g *jen.Group, n int, first func() *jen.Statement, at func(int) *jen.Statement) {
	state := func(column, word int) *jen.Statement { return jen.Id(fmt.Sprintf("%c%d", 'a'+column, word)) }
	rowLen := r.Columns * r.span
	for column := range n {
		g.Var().ListFunc(func(g *jen.Group) {
			for word := range r.words {
				g.Add(state(column, word))
			}
		}).Uint64()
	}
	g.For(jen.Id("at").Op(":=").Add(first()), jen.Id("at").Op("<").Id("dataLen"), jen.Id("at").Op("+=").Lit(rowLen)).BlockFunc(func(g *jen.Group) {
		g.Id("row").Op(":=").Parens(jen.Op("*").Index(jen.Lit(n * r.span)).Id(r.unit)).Parens(jen.Id("data").Index(jen.Id("at"), jen.Empty()))
		for column := range n {
			define := ":="
			if column > 0 {
				define = "="
			}
			planes := []string{"low", "high"}[:r.laneBytes]
			for plane, name := range planes {
				in := jen.Id("row").Index(jen.Lit(column*r.span + (r.span-1)*(1-plane)))
				if r.unit != "byte" {
					in = jen.Byte().Parens(shifted(in, -8*plane))
				}
				g.Id(name).Op(define).Lit(8).Op("*").Int().Parens(jen.Byte().Parens(shifted(state(column, 0), -8*plane)).Op("^").Add(in))
			}
			g.Id("top").Op(define).Add(shifted(state(column, 0), -8*r.laneBytes))
			for word := range r.words {
				next := jen.Id("top")
				if word+1 < r.words {
					next = state(column, word+1)
				}
				for plane, name := range planes {
					next.Op("^").Add(rt("TableWord").Call(jen.Id("parityTable").Index(plus(jen.Id(name), r.offset(word, plane)), jen.Empty())))
				}
				g.Add(state(column, word)).Op("=").Add(next)
			}
		}
	})
	for column := range n {
		g.Add(rt("StoreRemainder")).CallFunc(func(g *jen.Group) {
			g.Lit(8 * r.laneBytes)
			g.Id("span")
			g.Lit(rowLen)
			g.Id("parity").Index(at(column*r.span), jen.Empty())
			for word := range r.words {
				g.Add(state(column, word))
			}
		})
	}
}
