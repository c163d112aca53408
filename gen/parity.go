package gen

import (
	"github.com/dave/jennifer/jen"

	"github.com/insdelgen/insdelgen/gen/internal/blueprint"
)

// unrollParity emits computeParity.
func unrollParity(b *blueprint.Blueprint) []jen.Code {
	c, unit := b.Outer, view{Blueprint: b}.OuterUnit
	if c == nil {
		return nil
	}
	data := jen.Line().Comment("An outerData is the part of an outer word before the parity.").Line().
		Type().Id("outerData").Op("=").Index(jen.Id("dataLen")).Id(unit())
	head := function("computeParity", "stores the parity of data.").
		Params(jen.Id("parity").Op("*").Index(jen.Id("parityLen")).Id(unit()), param("data", "outerData"))
	return []jen.Code{data, head.BlockFunc(func(g *jen.Group) {
		if c.Small {
			divide := rt("DivideBytes").Call(jen.Id("byteField"), jen.Id("generator"), all("parity"), all("data"))
			g.If(rt("Narrow")).Block(divide, jen.Return())
		}
		switch c.Kernel {
		case blueprint.ProductKernel:
			call, tables := "Product", jen.List(jen.Id("parityMatrix"), jen.Id("productTable"))
			if b.Table("foldTable") != "" {
				call, tables = "FoldedProduct", jen.List(tables, jen.Id("foldTable"))
			}
			g.If(rt(call).Call(tables, jen.Id("columns"), all("parity"), all("data"))).Block(jen.Return())
		case blueprint.PairKernel:
			g.If(rt("PairParity").Call(jen.Id("parityMatrix"), jen.Id("roots"), jen.Id("columns"),
				all("parity"), all("data"))).Block(jen.Return())
			if b.Table("narrowTable") != "" {
				g.If(rt("NarrowPairParity").Call(jen.Id("narrowTable"), jen.Id("roots"), jen.Id("columns"),
					all("parity"), all("data"))).Block(jen.Return())
			}
		}
		if c.Register != nil {
			register{c.Register, unit()}.body(g)
			return
		}
		g.Add(rt("Divide")).Call(jen.Id("rootField"), jen.Id("rootOrder"), jen.Id("generatorTable"),
			jen.Id("columns"), jen.Id("span"), all("parity"), all("data"))
	})}
}
