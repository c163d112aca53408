package gen

import (
	"github.com/dave/jennifer/jen"

	"github.com/insdelgen/insdelgen/gen/internal/blueprint"
)

// unrollSlots emits a separator's scatter and gather.
func unrollSlots(b *blueprint.Blueprint) []jen.Code {
	c := b.Separator
	if c == nil {
		return nil
	}
	outerWord := func() *jen.Statement { return jen.Id("outer").Op("*").Index(jen.Id("outerLen")).Id("Symbol") }
	scatter := function("scatter", "puts each symbol of outer in its slot, and zeros elsewhere.").
		Params(param("word", "body"), outerWord()).BlockFunc(func(g *jen.Group) {
		if c.StraightLine {
			g.Op("*").Id("word").Op("=").Id("body").Values()
		}
		eachSlot(g, c, func(g *jen.Group, slot, position, run *jen.Statement) {
			if run != nil {
				g.Id("clear").Call(jen.Id("word").Index(jen.Add(position).Op("-").Add(run), position))
			}
			g.Id("word").Index(position).Op("=").Id("outer").Index(slot)
		})
	})
	gather := function("gather", "is the inverse of scatter.").Params(outerWord(), param("word", "body"))
	gather.BlockFunc(func(g *jen.Group) {
		eachSlot(g, c, func(g *jen.Group, slot, position, _ *jen.Statement) {
			g.Id("outer").Index(slot).Op("=").Id("word").Index(position)
		})
	})
	return []jen.Code{scatter, gather}
}

// eachSlot emits a move for every slot, given its index in the outer word and its
// position. In a loop, run is the number of zeros before it.
func eachSlot(g *jen.Group, c *blueprint.Separator, move func(g *jen.Group, slot, position, run *jen.Statement)) {
	if !c.StraightLine {
		g.Var().Id("run").Int()
		g.Id("at").Op(":=").Lit(-1)
		g.For(jen.Id("i").Op(":=").Lit(0), jen.Id("i").Op("<").Lit(c.Looped),
			jen.Id("i").Op("+=").Lit(c.PerTurn)).BlockFunc(func(g *jen.Group) {
			for j := range c.PerTurn {
				g.Id("run").Op("=").Add(rt("TableEntry").Call(jen.Id("runTable"), plus(jen.Id("i"), j)))
				g.Id("at").Op("+=").Id("run").Op("+").Lit(1)
				move(g, plus(jen.Id("i"), c.Outer.Pad()+j), jen.Id("at"), jen.Id("run"))
			}
		})
	}
	for i := c.Looped; i < len(c.Slots); i++ {
		var run *jen.Statement
		if !c.StraightLine {
			run = jen.Lit(c.Runs[i])
		}
		move(g, jen.Lit(c.Outer.Pad()+i), jen.Lit(c.Slots[i]), run)
	}
}
