package gen

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/insdelgen/insdelgen/gen/internal/blueprint"
	"github.com/insdelgen/insdelgen/internal/engine/tables"
)

// A mover collects the statements of scatter and gather, and the functions that they call.
type mover struct {
	scatters, gathers, funcs []jen.Code
}

// unrollMoves emits scatter and gather, which move bits between an outerWord and a
// packedBody a chunk at a time.
func unrollMoves(b *blueprint.Blueprint) []jen.Code {
	plan := b.Moves
	if plan == nil {
		return nil
	}
	first := jen.Lit(plan.Start / 8)
	m := mover{gathers: []jen.Code{jen.Id("clear").Call(jen.Id("outer").Index(jen.Empty(), jen.Lit(plan.Start/8+1)))}}
	if plan.Small {
		layout := jen.List(jen.Id("layoutFixed"), jen.Id("layoutValue"))
		m.add(jen.If(rt("Narrow")).Block(rt("SmallScatter").Call(layout, all("word"), all("outer")), jen.Return()),
			jen.If(rt("Narrow")).Block(jen.Return(rt("SmallGather").Call(layout, all("outer"), all("word")))))
	}
	if plan.Shuffles != nil {
		word, outer, right := all("word"), jen.Id("outer").Index(first, jen.Empty()), jen.Id("wrong").Op("==").Lit(0)
		if padding := plan.Shuffles.Padding; padding != 0 {
			right.Op("&&").Id("word").Index(jen.Lit(len(plan.Data) - 1)).Op("&").Lit(int(padding)).Op("==").Lit(0)
		}
		try := func(result, table string, dst, src jen.Code) *jen.Statement {
			return jen.If(jen.List(jen.Id(result), jen.Id("ok")).Op(":=").Add(rt("ShuffleBlocks")).Call(jen.Id(table),
				dst, src), jen.Id("ok"))
		}
		m.add(try("_", "scatterTable", word, outer).Block(jen.Return()),
			try("wrong", "gatherTable", outer, word).Block(jen.Return(right)))
	}
	m.gathers = append(m.gathers, jen.Var().Id("wrong").Uint64())
	var rest mover
	if plan.Blocks > 0 {
		wordType, outerType := fmt.Sprintf("[%d]byte", plan.Block.WordLen), fmt.Sprintf("[%d]byte", plan.BlockData+9)
		view := func(name, arrayType string, start jen.Code) jen.Code {
			return jen.Id(name).Op(":=").Parens(jen.Op("*").Id(arrayType)).Parens(jen.Id(name).Index(start, jen.Empty()))
		}
		views := []jen.Code{
			view("word", wordType, jen.Id("i").Op("*").Lit(plan.BlockBytes)),
			view("outer", outerType, plus(jen.Id("i").Op("*").Lit(plan.BlockData), plan.Start/8)),
		}
		loop := func(calls []jen.Code) jen.Code {
			return jen.For(jen.Id("i").Op(":=").Lit(0), jen.Id("i").Op("<").Lit(plan.Blocks), jen.Id("i").Op("++")).
				Block(slices.Concat(views, calls)...)
		}
		var block mover
		block.stretch(plan.Block, wordType, outerType, 0, 0)
		m.funcs = block.funcs
		if plan.Listed {
			rest.add(loop(block.scatters), loop(block.gathers))
		} else {
			m.add(loop(block.scatters), loop(block.gathers))
		}
	}
	if plan.Alone {
		rest.scatters, rest.gathers = partBodies(plan.Rest.Others[0], plan.Rest.WordLen)
	} else if plan.Listed {
		rest.stretch(plan.Rest, "packedBody", "outerWord", 0, plan.Start/8)
	} else {
		rest.stretch(plan.Rest, "packedBody", "outerWord", plan.Blocks*plan.BlockBytes, plan.Start/8+plan.Blocks*plan.BlockData)
	}
	return slices.Concat([]jen.Code{
		function("scatter", "spreads outer over the data bits of word, and sets the fixed bits.").
			Params(param("word", "packedBody"), param("outer", "outerWord")).Block(slices.Concat(m.scatters, rest.scatters)...),
		function("gather", "is the inverse of scatter. It reports whether the fixed bits were right.").
			Params(param("outer", "outerWord"), param("word", "packedBody")).Bool().
			Block(append(slices.Concat(m.gathers, rest.gathers), jen.Return(jen.Id("wrong").Op("==").Lit(0)))...),
	}, m.funcs, rest.funcs)
}

func (m *mover) add(scatter, gather jen.Code) {
	m.scatters, m.gathers = append(m.scatters, scatter), append(m.gathers, gather)
}

// stretch emits a stretch whose word and outer word have the given types. Its kernel starts at the
// given bytes of those, and also takes the place of the statements that m has.
func (m *mover) stretch(s blueprint.Stretch, wordType, outerType string, wordAt, outerAt int) {
	for _, p := range s.Covered {
		m.part(p, wordType, outerType, s.WordLen)
	}
	if s.Table != "" {
		word, outer := from("word", wordAt), from("outer", outerAt)
		deposited := rt("Deposit").Call(jen.Id(s.Table), word, outer)
		extracted := rt("Extract").Call(jen.Id(s.Table), outer, word, jen.Op("&").Id("wrong"))
		m.scatters = []jen.Code{jen.If(jen.Op("!").Add(deposited)).Block(m.scatters...)}
		m.gathers = []jen.Code{jen.If(jen.Op("!").Add(extracted)).Block(m.gathers...)}
	}
	for _, p := range s.Others {
		m.part(p, wordType, outerType, s.WordLen)
	}
}

// part emits the two functions of a part, and the calls to them.
func (m *mover) part(p blueprint.Part, wordType, outerType string, wordLen int) {
	first, last := p.Chunks[0], p.Chunks[len(p.Chunks)-1]
	scatter, gather := "scatter"+p.Name, "gather"+p.Name
	span := fmt.Sprintf("bytes %d to %d of word.", first.At, last.At+last.Size-1)
	scatters, gathers := partBodies(p, wordLen)
	m.funcs = append(m.funcs,
		function(scatter, "writes "+span).Params(param("word", wordType), param("outer", outerType)).Block(scatters...),
		function(gather, "reads "+span).Params(param("outer", outerType), param("word", wordType)).
			Params(jen.Id("wrong").Uint64()).Block(append(gathers, jen.Return(jen.Id("wrong")))...))
	m.add(jen.Id(scatter).Call(jen.Id("word"), jen.Id("outer")),
		jen.Id("wrong").Op("|=").Id(gather).Call(jen.Id("outer"), jen.Id("word")))
}

// partBodies returns the statements that move the chunks of a part.
func partBodies(p blueprint.Part, wordLen int) (scatters, gathers []jen.Code) {
	first, last, done := p.Chunks[0], p.Chunks[len(p.Chunks)-1], 0
	scatters = []jen.Code{jen.Var().Id("x").Uint64()}
	gathers = []jen.Code{
		jen.Var().Id("in").Uint64(),
		jen.Id("x").Op(":=").Uint64().Parens(jen.Id("outer").Index(jen.Lit(first.Bit / 8))).Op("<<").Lit(56),
	}
	for _, c := range p.Chunks {
		scatters, gathers = append(scatters, scatterChunk(c, wordLen)...), append(gathers, gatherChunk(c, wordLen, done)...)
		done = (c.Bit%8 + c.DataBits()) &^ 7
	}
	if done == 64 { // the next part starts from this byte
		gathers = append(gathers, jen.Id("outer").Index(jen.Lit((last.Bit+last.DataBits())/8)).Op("=").Lit(0))
	}
	return scatters, gathers
}

// access names the function that loads or stores c in a word of the given length.
func access(c tables.Chunk, verb string, wordLen int) *jen.Statement {
	if c.At+8 > wordLen {
		return rt(verb + "Short")
	}
	return rt(verb + "BE")
}

// lifted returns what a lift adds to a variable.
func lifted(name string, l tables.Lift) *jen.Statement {
	moved := jen.Id(name).Op("&").Add(hex(l.Mask))
	if l.Shift > 1 {
		moved.Op("*").Id(fmt.Sprint(l.Factor()))
	}
	return moved
}

// scatterChunk returns the writing of c. It puts the last data bit in place, and then
// opens the gaps by moving up the bits above them.
func scatterChunk(c tables.Chunk, wordLen int) []jen.Code {
	start, lifts := c.Opening()
	loaded := shifted(rt("LoadBE").Call(from("outer", c.Bit/8)), c.Offset())
	list := []jen.Code{jen.Id("x").Op("=").Add(loaded).Op("&").Add(hex(start))}
	word := jen.Id("x")
	for i, l := range lifts {
		if i+1 < len(lifts) {
			list = append(list, jen.Id("x").Op("+=").Add(lifted("x", l)))
		} else {
			word.Op("+").Add(lifted("x", l))
		}
	}
	if c.Value != 0 {
		word.Op("|").Add(hex(c.Value))
	}
	return append(list, access(c, "Store", wordLen).Call(from("word", c.At), word))
}

// gatherChunk returns the reading of c. It closes the gaps by moving up the bits below
// them, and appends the result to the bits of x after the first done.
func gatherChunk(c tables.Chunk, wordLen, done int) []jen.Code {
	in := func() *jen.Statement { return jen.Id("in") }
	list := []jen.Code{in().Op("=").Add(access(c, "Load", wordLen)).Call(from("word", c.At))}
	if check := jen.Id("wrong").Op("|=").Add(in()).Op("&").Add(hex(c.Fixed)); c.Value != 0 {
		list = append(list, check.Op("^").Add(hex(c.Value)))
	} else if c.Fixed != 0 {
		list = append(list, check)
	}
	first := in().Op("=").Add(in()).Op("&").Add(hex(c.Data))
	list = append(list, first)
	for i, l := range c.Closing() {
		if i == 0 {
			first.Op("+").Add(lifted("in", l))
		} else {
			list = append(list, in().Op("+=").Add(lifted("in", l)))
		}
	}
	next := shifted(in(), bits.LeadingZeros64(c.Data)%64-c.Bit%8)
	if done < 64 {
		next = shifted(jen.Id("x"), done).Op("|").Add(next)
	}
	return append(list, jen.Id("x").Op("=").Add(next), rt("StoreBE").Call(from("outer", c.Bit/8), jen.Id("x")))
}
