package gen

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/insdelgen/insdelgen/gen/internal/blueprint"
	"github.com/insdelgen/insdelgen/internal/tables"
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
			return jen.If(jen.List(jen.Id(result), jen.Id("ok")).Op(":=").Add(rt("Shuffle")).Call(jen.Id(table), dst, src), jen.Id("ok"))
		}
		m.add(try("_", "scatterTable", word, outer).Block(jen.Return()), try("wrong", "gatherTable", outer, word).Block(jen.Return(right)))
	}
	m.gathers = append(m.gathers, jen.Var().Id("wrong").Uint64())
	if plan.Blocks > 0 {
		wordType, outerType := fmt.Sprintf("[%d]byte", plan.Block.WordLen), fmt.Sprintf("[%d]byte", plan.BlockData+9)
		views := []jen.Code{
			jen.Id("word").Op(":=").Parens(jen.Op("*").Id(wordType)).Parens(jen.Id("word").Index(jen.Id("i").Op("*").Lit(plan.BlockBytes), jen.Empty())),
			jen.Id("outer").Op(":=").Parens(jen.Op("*").Id(outerType)).Parens(jen.Id("outer").Index(plus(jen.Id("i").Op("*").Lit(plan.BlockData), plan.Start/8), jen.Empty())),
		}
		loop := func(calls []jen.Code) jen.Code {
			return jen.For(jen.Id("i").Op(":=").Lit(0), jen.Id("i").Op("<").Lit(plan.Blocks), jen.Id("i").Op("++")).Block(slices.Concat(views, calls)...)
		}
		block := stretchMover(plan.Block, wordType, outerType)
		m.add(loop(block.scatters), loop(block.gathers))
		m.funcs = block.funcs
	}
	rest := stretchMover(plan.Rest, "packedBody", "outerWord")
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

// stretchMover emits a stretch whose word and outer word have the given types.
func stretchMover(s blueprint.Stretch, wordType, outerType string) (m mover) {
	for _, p := range s.Covered {
		m.part(p, wordType, outerType, s.WordLen)
	}
	if len(s.Covered) > 0 {
		start := s.Covered[0].Chunks[0]
		table, word, outer := jen.Id(s.Table), from("word", start.At), from("outer", start.Bit/8)
		m.scatters = []jen.Code{jen.If(jen.Op("!").Add(rt("Deposit")).Call(table, word, outer)).Block(m.scatters...)}
		m.gathers = []jen.Code{jen.If(jen.Op("!").Add(rt("Extract")).Call(table, outer, word, jen.Op("&").Id("wrong"))).Block(m.gathers...)}
	}
	for _, p := range s.Others {
		m.part(p, wordType, outerType, s.WordLen)
	}
	return m
}

// part emits the two functions of a part, and the calls to them.
func (m *mover) part(p blueprint.Part, wordType, outerType string, wordLen int) {
	first, last := p.Chunks[0], p.Chunks[len(p.Chunks)-1]
	scatter, gather := "scatter"+p.Name, "gather"+p.Name
	span := fmt.Sprintf("bytes %d to %d of word.", first.At, last.At+last.Size-1)
	m.funcs = append(m.funcs,
		function(scatter, "writes "+span).Params(param("word", wordType), param("outer", outerType)).BlockFunc(func(g *jen.Group) {
			g.Var().Id("x").Uint64()
			for _, c := range p.Chunks {
				scatterChunk(g, c, wordLen)
			}
		}),
		function(gather, "reads "+span).Params(param("outer", outerType), param("word", wordType)).Params(jen.Id("wrong").Uint64()).BlockFunc(func(g *jen.Group) {
			g.Id("x").Op(":=").Uint64().Parens(jen.Id("outer").Index(jen.Lit(first.Bit / 8))).Op("<<").Lit(56)
			g.Var().Id("in").Uint64()
			done := 0
			for _, c := range p.Chunks {
				done = gatherChunk(g, c, wordLen, done)
			}
			if done == 64 { // the next part starts from this byte
				g.Id("outer").Index(jen.Lit((last.Bit + last.DataBits()) / 8)).Op("=").Lit(0)
			}
			g.Return(jen.Id("wrong"))
		}))
	m.add(jen.Id(scatter).Call(jen.Id("word"), jen.Id("outer")), jen.Id("wrong").Op("|=").Id(gather).Call(jen.Id("outer"), jen.Id("word")))
}

// access names the function that loads or stores c in a word of the given length.
func access(c tables.Chunk, verb string, wordLen int) *jen.Statement {
	if c.At+8 > wordLen {
		return rt(verb + "Short")
	}
	return rt(verb + "BE")
}

// moveUp returns the statement that shifts the masked bits of a variable left by n.
func moveUp(name string, mask uint64, n int) *jen.Statement {
	if n == 1 {
		return jen.Id(name).Op("+=").Id(name).Op("&").Add(hex(mask))
	}
	return jen.Id(name).Op("=").Id(name).Op("&").Add(hex(mask)).Op("<<").Lit(n).Op("|").Id(name).Op("&").Add(hex(^mask))
}

// scatterChunk emits the writing of c. It puts the last data bit in place, and then
// opens each gap by moving up the bits above it.
func scatterChunk(g *jen.Group, c tables.Chunk, wordLen int) {
	x := func() *jen.Statement { return jen.Id("x") }
	shift := 0
	if c.Data != 0 {
		shift = bits.TrailingZeros64(c.Data) - (64 - c.Bit%8 - c.DataBits())
	}
	g.Line().Add(x()).Op("=").Add(shifted(rt("LoadBE").Call(from("outer", c.Bit/8)), shift))
	for _, gap := range c.Gaps() {
		g.Add(moveUp("x", ^uint64(0)<<gap.Low, gap.Size))
	}
	word := x().Op("&").Add(hex(c.Data))
	if c.Value != 0 {
		word.Op("|").Add(hex(c.Value))
	}
	g.Add(access(c, "Store", wordLen)).Call(from("word", c.At), word)
}

// gatherChunk emits the reading of c. It closes each gap by moving up the bits below
// it, and appends the result to the bits of x after the first done. It returns
// the bits of x that make whole bytes.
func gatherChunk(g *jen.Group, c tables.Chunk, wordLen, done int) int {
	in := func() *jen.Statement { return jen.Id("in") }
	g.Line().Add(in()).Op("=").Add(access(c, "Load", wordLen)).Call(from("word", c.At))
	if c.Fixed != 0 {
		check := g.Id("wrong").Op("|=").Add(in()).Op("&").Add(hex(c.Fixed))
		if c.Value != 0 {
			check.Op("^").Add(hex(c.Value))
		}
	}
	g.Add(in()).Op("&=").Add(hex(c.Data))
	for _, gap := range c.Gaps() {
		g.Add(moveUp("in", 1<<gap.Low-1, gap.Size))
	}
	bitsIn := shifted(in(), bits.LeadingZeros64(c.Data)%64-c.Bit%8)
	if done == 64 {
		g.Id("x").Op("=").Add(bitsIn)
	} else {
		g.Id("x").Op("=").Add(shifted(jen.Id("x"), done)).Op("|").Add(bitsIn)
	}
	g.Add(rt("StoreBE")).Call(from("outer", c.Bit/8), jen.Id("x"))
	return (c.Bit%8 + c.DataBits()) &^ 7
}
