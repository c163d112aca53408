package gen

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/insdelgen/insdelgen/model/marker"
)

const (
	// maxStraightBytes is the longest packed codeword whose scatter and gather are
	// straight-line code. A longer one loops over a block of whole periods.
	maxStraightBytes = 2048
	minBlockBytes    = 96
	// The compiler stops inlining into a function of more statements than this.
	maxPartCost = 220
)

func (e *emitter) marker(c *marker.Code) {
	l := bitLayout{c, e.bytewise(c.Outer)}
	e.view.NativePacked = e.view.HeadSymbols == 0 && !e.view.Prefix
	e.view.ChecksItself = !e.view.Prefix
	e.size("packedLen", l.packedLen(), "")
	e.size("dataBits", c.DataBits(), "bits of message and parity")
	e.size("rowBits", c.Outer.RowBits(), "")
	e.size("reach", c.Reach, "rows that an edit erases")
	e.size("ahead", c.Ahead, "")
	e.pattern(c.Pattern, "its low bit is fixed")

	// A block ends where both the codeword and the outer word are as far into a
	// byte as at its start. The last bytes are left over, to keep loads in bounds.
	blockBits := len(c.Period) * c.SymbolBits()
	blockData := blockBits - len(c.Period) + strings.Count(c.Period, ".")
	periods := 1
	for periods*blockBits%8 != 0 || periods*blockData%8 != 0 || periods*blockBits < 8*minBlockBytes {
		periods++
	}
	m := mover{e: e, layout: l, blockBytes: periods * blockBits / 8, blockData: periods * blockData / 8}
	if m.blocks = (l.packedLen() - 16) / m.blockBytes; l.packedLen() <= maxStraightBytes || m.blocks < 2 {
		m.blocks = 0
	}
	m.emit()
}

// A mover emits scatter and gather, which move bits between an outer word and a
// packed codeword a chunk at a time.
type mover struct {
	e                     *emitter
	layout                bitLayout
	blocks                int
	blockBytes, blockData int // in bytes of the codeword and of the outer word
}

func (m mover) emit() {
	scatter := m.e.function("scatter", "spreads outer over the data bits of word, and sets the fixed bits.").
		Params(param("word", "packedBody"), param("outer", "outerWord"))
	gather := m.e.function("gather", "is the inverse of scatter. It reports whether the fixed bits were right.").
		Params(param("outer", "outerWord"), param("word", "packedBody")).Bool()

	scatters := []jen.Code{}
	gathers := []jen.Code{jen.Id("clear").Call(jen.Id("outer").Index(jen.Empty(), jen.Id("padBytes").Op("+").Lit(1)))}
	l := m.layout
	if m.e.view.Small && l.SymbolBits() == 8 {
		layout := jen.List(jen.Id("layoutFixed"), jen.Id("layoutValue"))
		scatters = append(scatters, jen.If(rt("Narrow")).Block(rt("SmallScatter").Call(layout, all("word"), all("outer")), jen.Return()))
		gathers = append(gathers, jen.If(rt("Narrow")).Block(jen.Return(rt("SmallGather").Call(layout, all("outer"), all("word")))))
	}
	if !m.e.view.NoAsm && l.SymbolBits() == 8 && l.Len() <= maxShuffledBytes {
		s, g := m.e.shuffles(l)
		scatters, gathers = append(scatters, s), append(gathers, g)
	}
	gathers = append(gathers, jen.Var().Id("wrong").Uint64())
	if m.blocks > 0 {
		wordType, outerType := fmt.Sprintf("[%d]byte", m.blockBytes+8), fmt.Sprintf("[%d]byte", m.blockData+9)
		views := []jen.Code{
			jen.Id("word").Op(":=").Parens(jen.Op("*").Id(wordType)).Parens(jen.Id("word").Index(jen.Id("i").Op("*").Lit(m.blockBytes), jen.Empty())),
			jen.Id("outer").Op(":=").Parens(jen.Op("*").Id(outerType)).Parens(jen.Id("outer").Index(jen.Id("padBytes").Op("+").Id("i").Op("*").Lit(m.blockData), jen.Empty())),
		}
		block := l.chunks(0, m.blockBytes, l.padBits)
		for i := range block {
			block[i].bit -= l.padBits &^ 7
		}
		s, g := m.parts("Block", block, wordType, outerType, m.blockBytes+8)
		loop := func(calls []jen.Code) jen.Code {
			return jen.For(jen.Id("i").Op(":=").Lit(0), jen.Id("i").Op("<").Lit(m.blocks), jen.Id("i").Op("++")).Block(slices.Concat(views, calls)...)
		}
		scatters, gathers = append(scatters, loop(s)), append(gathers, loop(g))
	}
	rest := l.chunks(m.blocks*m.blockBytes, l.packedLen(), l.padBits+8*m.blocks*m.blockData)
	s, g := m.parts("Part", rest, "packedBody", "outerWord", l.packedLen())
	scatter.Block(slices.Concat(scatters, s)...)
	gather.Block(append(slices.Concat(gathers, g), jen.Return(jen.Id("wrong").Op("==").Lit(0)))...)
}

// parts emits the functions that move chunks, and returns the calls to them. The
// codeword has wordLen bytes.
func (m mover) parts(kind string, chunks []chunk, wordType, outerType string, wordLen int) (scatters, gathers []jen.Code) {
	// The kernels load eight bytes at a time, so the last few are left to Go.
	whole := len(chunks)
	for whole > 0 && chunks[whole-1].at+8 > wordLen {
		whole--
	}
	if m.e.view.NoAsm || whole < 2 {
		return m.portableParts(kind, chunks, wordType, outerType, wordLen)
	}
	s, g := m.portableParts(kind, chunks[:whole], wordType, outerType, wordLen)
	scatters, gathers = m.portableParts("End", chunks[whole:], wordType, outerType, wordLen)
	table := m.e.kernelTable("chunk"+kind+"Table", chunkTable(chunks[:whole]), "tells the BMI2 kernels where the data bits lie.")
	word, outer := from("word", chunks[0].at), from("outer", chunks[0].bit/8)
	return slices.Insert(scatters, 0, jen.Code(jen.If(jen.Op("!").Add(rt("Deposit")).Call(table, word, outer)).Block(s...))),
		slices.Insert(gathers, 0, jen.Code(jen.If(jen.Op("!").Add(rt("Extract")).Call(table, outer, word, jen.Op("&").Id("wrong"))).Block(g...)))
}

// portableParts is parts without the kernels.
func (m mover) portableParts(kind string, chunks []chunk, wordType, outerType string, wordLen int) (scatters, gathers []jen.Code) {
	for n := 0; len(chunks) > 0; n++ {
		count := 0
		for cost := 0; count < len(chunks) && cost < maxPartCost; count++ {
			cost += 8 + 2*len(chunks[count].gaps())
		}
		part, last := chunks[:count], chunks[count-1]
		chunks = chunks[count:]
		scatter, gather := fmt.Sprint("scatter", kind, n), fmt.Sprint("gather", kind, n)
		span := fmt.Sprintf("bytes %d to %d of word.", part[0].at, last.at+last.size-1)

		m.e.function(scatter, "writes "+span).Params(param("word", wordType), param("outer", outerType)).BlockFunc(func(g *jen.Group) {
			g.Var().Id("x").Uint64()
			for _, c := range part {
				c.scatter(g, wordLen)
			}
		})
		m.e.function(gather, "reads "+span).Params(param("outer", outerType), param("word", wordType)).Params(jen.Id("wrong").Uint64()).BlockFunc(func(g *jen.Group) {
			g.Id("x").Op(":=").Uint64().Parens(jen.Id("outer").Index(jen.Lit(part[0].bit / 8))).Op("<<").Lit(56)
			g.Var().Id("in").Uint64()
			done := 0
			for _, c := range part {
				done = c.gather(g, wordLen, done)
			}
			if done == 64 { // the next part starts from this byte
				g.Id("outer").Index(jen.Lit((last.bit + last.dataBits()) / 8)).Op("=").Lit(0)
			}
			g.Return(jen.Id("wrong"))
		})
		scatters = append(scatters, jen.Id(scatter).Call(jen.Id("word"), jen.Id("outer")))
		gathers = append(gathers, jen.Id("wrong").Op("|=").Id(gather).Call(jen.Id("outer"), jen.Id("word")))
	}
	return scatters, gathers
}

// access names the function that loads or stores c in a word of the given length.
func (c chunk) access(verb string, wordLen int) *jen.Statement {
	if c.at+8 > wordLen {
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

// scatter emits the writing of c. It puts the last data bit in place, and then
// opens each gap by moving up the bits above it.
func (c chunk) scatter(g *jen.Group, wordLen int) {
	x := func() *jen.Statement { return jen.Id("x") }
	shift := 0
	if c.data != 0 {
		shift = bits.TrailingZeros64(c.data) - (64 - c.bit%8 - c.dataBits())
	}
	g.Line().Add(x()).Op("=").Add(shifted(rt("LoadBE").Call(from("outer", c.bit/8)), shift))
	for _, gap := range c.gaps() {
		g.Add(moveUp("x", ^uint64(0)<<gap.low, gap.size))
	}
	word := x().Op("&").Add(hex(c.data))
	if c.value != 0 {
		word.Op("|").Add(hex(c.value))
	}
	g.Add(c.access("Store", wordLen)).Call(from("word", c.at), word)
}

// gather emits the reading of c. It closes each gap by moving up the bits below
// it, and appends the result to the bits of x after the first done. It returns
// the bits of x that make whole bytes.
func (c chunk) gather(g *jen.Group, wordLen, done int) int {
	in := func() *jen.Statement { return jen.Id("in") }
	g.Line().Add(in()).Op("=").Add(c.access("Load", wordLen)).Call(from("word", c.at))
	if c.fixed != 0 {
		check := g.Id("wrong").Op("|=").Add(in()).Op("&").Add(hex(c.fixed))
		if c.value != 0 {
			check.Op("^").Add(hex(c.value))
		}
	}
	g.Add(in()).Op("&=").Add(hex(c.data))
	for _, gap := range c.gaps() {
		g.Add(moveUp("in", 1<<gap.low-1, gap.size))
	}
	bitsIn := shifted(in(), bits.LeadingZeros64(c.data)%64-c.bit%8)
	if done == 64 {
		g.Id("x").Op("=").Add(bitsIn)
	} else {
		g.Id("x").Op("=").Add(shifted(jen.Id("x"), done)).Op("|").Add(bitsIn)
	}
	g.Add(rt("StoreBE")).Call(from("outer", c.bit/8), jen.Id("x"))
	return (c.bit%8 + c.dataBits()) &^ 7
}
