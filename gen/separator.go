package gen

import (
	"github.com/dave/jennifer/jen"

	"github.com/insdelgen/insdelgen/model/outer"
	"github.com/insdelgen/insdelgen/model/separator"
)

const (
	// A separator's scatter and gather are straight-line code up to these sizes.
	maxStraightSlots   = 256
	maxStraightSymbols = 4096
	// slotsPerTurn is how far their loops are unrolled beyond.
	slotsPerTurn = 4
)

func (e *emitter) separator(c *separator.Code) {
	e.outer(c.Outer, false)
	e.size("slots", len(c.Slots), "")
	e.view.Matching = c.Matching
	e.view.StraightLine = len(c.Slots) <= maxStraightSlots && c.Len() <= maxStraightSymbols
	if !c.Matching {
		e.pattern(c.Pattern, "it is always zero")
	}
	if c.Matching || !e.view.StraightLine {
		e.table("runTable", outer.Table(c.Runs), "holds the number of zeros before each slot.")
	}

	outerWord := func() *jen.Statement { return jen.Id("outer").Op("*").Index(jen.Id("outerLen")).Id("Symbol") }
	e.function("scatter", "puts each symbol of outer in its slot, and zeros elsewhere.").
		Params(param("word", "body"), outerWord()).BlockFunc(func(g *jen.Group) {
		if e.view.StraightLine {
			g.Op("*").Id("word").Op("=").Id("body").Values()
		}
		e.eachSlot(g, c, func(g *jen.Group, slot, position, run *jen.Statement) {
			if run != nil {
				g.Id("clear").Call(jen.Id("word").Index(jen.Add(position).Op("-").Add(run), position))
			}
			g.Id("word").Index(position).Op("=").Id("outer").Index(slot)
		})
	})
	if c.Matching && e.view.Systematic {
		return
	}
	e.function("gather", "is the inverse of scatter.").Params(outerWord(), param("word", "body")).BlockFunc(func(g *jen.Group) {
		e.eachSlot(g, c, func(g *jen.Group, slot, position, _ *jen.Statement) {
			g.Id("outer").Index(slot).Op("=").Id("word").Index(position)
		})
	})
}

// eachSlot emits a move for every slot, given its index in the outer word and its
// position. In a loop, run is the number of zeros before it.
func (e *emitter) eachSlot(g *jen.Group, c *separator.Code, move func(g *jen.Group, slot, position, run *jen.Statement)) {
	looped := 0
	if !e.view.StraightLine {
		looped = len(c.Slots) / slotsPerTurn * slotsPerTurn
		g.Var().Id("run").Int()
		g.Id("at").Op(":=").Lit(-1)
		g.For(jen.Id("i").Op(":=").Lit(0), jen.Id("i").Op("<").Lit(looped), jen.Id("i").Op("+=").Lit(slotsPerTurn)).BlockFunc(func(g *jen.Group) {
			for j := range slotsPerTurn {
				g.Id("run").Op("=").Add(rt("TableEntry").Call(jen.Id("runTable"), plus(jen.Id("i"), j)))
				g.Id("at").Op("+=").Id("run").Op("+").Lit(1)
				move(g, plus(jen.Id("i"), c.Outer.Pad()+j), jen.Id("at"), jen.Id("run"))
			}
		})
	}
	for i := looped; i < len(c.Slots); i++ {
		var run *jen.Statement
		if !e.view.StraightLine {
			run = jen.Lit(c.Runs[i])
		}
		move(g, jen.Lit(c.Outer.Pad()+i), jen.Lit(c.Slots[i]), run)
	}
}
