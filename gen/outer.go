package gen

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/outer"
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
	e.size("outerAlphabet", c.Alphabet, "")
	e.size("rootOrder", c.Field.Size()-1, "non-zero elements in the field of the roots")
	e.size("firstRoot", c.FirstRoot, "")
	e.size("roots", c.Roots, "of "+c.String())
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

	if e.view.ByteField = c.Alphabet == 256 && c.Extension == 1 && c.FirstRoot == 0; e.view.ByteField {
		e.table("byteField", outer.ByteTable(), "holds them in a form that is quicker to use.")
		e.view.Small = c.Columns == 1 && c.Roots > 1
	}

	r := register{Code: c, span: span, laneBytes: model.CeilDiv(c.SymbolBits(), 8), unit: e.view.OuterUnit}
	r.words = model.CeilDiv(c.ParityRows*r.laneBytes, 8)
	e.function("computeParity", "stores the parity of data.").
		Params(jen.Id("parity").Op("*").Index(jen.Id("parityLen")).Id(r.unit), param("data", "outerData")).BlockFunc(func(g *jen.Group) {
		if e.view.Small {
			var generator []byte
			for _, a := range c.Generator()[1:] {
				generator = append(generator, byte(a))
			}
			e.table("generator", string(generator), "holds the coefficients of the generator polynomial after the first.")
			g.If(rt("Narrow")).Block(rt("SmallParity").Call(jen.Id("rootField"), jen.Id("generator"), all("parity"), all("data")), jen.Return())
		}
		if kernel := e.parityKernel(c, span); kernel != nil {
			g.If(kernel).Block(jen.Return())
		}
		if c.Field.Char() == 2 && r.words <= maxRegisterWords {
			e.table("parityTable", r.table(), "is the generator matrix, folded into the steps of a shift register.")
			r.body(g)
			return
		}
		e.table("generatorTable", c.GeneratorTable(), "holds the logarithms of the coefficients of the generator polynomial.")
		g.Add(rt("Divide")).Call(jen.Id("rootField"), jen.Id("rootOrder"), jen.Id("generatorTable"), jen.Id("columns"), jen.Id("span"), all("parity"), all("data"))
	})
}
