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
	maxRegisterWords = 64
	// liveWords is about the number of words that fit in machine registers.
	liveWords = 10
)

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

// stride returns the bytes in the table from one value of a feedback byte to the next.
// The words of a long register stand together, to share cache lines. Those of a short
// one stand apart, so that an address needs no multiplication.
func (r register) stride() int {
	if r.words <= 2 {
		return 8
	}
	return 8 * r.words
}

// offset returns where the table holds what a zero byte of the feedback adds to a word.
func (r register) offset(word, plane int) int {
	start := 8 * r.words * plane * r.planeLen(0)
	if r.words <= 2 {
		return start + 8*word*r.planeLen(plane)
	}
	return start + 8*word
}

func (r register) table() string {
	g := r.Generator()[1:]
	table := make([]byte, 8*r.words*(r.planeLen(0)+(r.laneBytes-1)*r.planeLen(1)))
	for word := range r.words {
		for plane := range r.laneBytes {
			for b := range r.planeLen(plane) {
				var entry uint64
				for i := word; i < len(g); i += r.words {
					entry |= uint64(r.Field.Mul(gf.Elem(b<<(8*plane)), g[i])) << (i / r.words * 8 * r.laneBytes)
				}
				binary.LittleEndian.PutUint64(table[r.offset(word, plane)+b*r.stride():], entry)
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
	g.For(jen.Id("at").Op(":=").Add(first()), jen.Id("at").Op("<").Id("dataLen"), advance("at", rowLen)).BlockFunc(func(g *jen.Group) {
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
				index := jen.Lit(r.stride()).Op("*").Int().Parens(jen.Byte().Parens(shifted(state(column, 0), -8*plane)).Op("^").Add(in))
				g.Id(name).Op(define).Add(r.entry(index, plane))
			}
			g.Id("top").Op(define).Add(shifted(state(column, 0), -8*r.laneBytes))
			for word := range r.words {
				next := jen.Id("top")
				if word+1 < r.words {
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

// entry returns what a step keeps of an index into the table: for a long register, the
// words that stand there.
func (r register) entry(index *jen.Statement, plane int) *jen.Statement {
	if r.words <= 2 {
		return index
	}
	return jen.Id("parityTable").Index(plus(index, r.offset(0, plane)), jen.Empty()).Index(jen.Empty(), jen.Lit(r.stride()))
}

// word returns the string that starts with one word of a named entry.
func (r register) word(entry string, word, plane int) *jen.Statement {
	if r.words <= 2 {
		return jen.Id("parityTable").Index(plus(jen.Id(entry), r.offset(word, plane)), jen.Empty())
	}
	return from(entry, 8*word)
}
