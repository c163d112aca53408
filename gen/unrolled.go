package gen

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"github.com/insdelgen/insdelgen/gen/internal/blueprint"
)

// unrollers write the functions whose shape depends on the code. Each returns nothing
// for a blueprint that lacks its part.
var unrollers = []func(*blueprint.Blueprint) []jen.Code{
	unrollParity,
	unrollMoves,
	unrollSlots,
	unrollRepeat,
}

// function starts a function. The caller adds its parameters and body.
func function(name, doc string) *jen.Statement {
	return jen.Line().Comment(comment(name + " " + doc)).Line().Func().Id(name)
}

func unrollRepeat(b *blueprint.Blueprint) []jen.Code {
	if b.Copies == 0 {
		return nil
	}
	copies := jen.Index(jen.Id("symbolCopies")).Id("Symbol")
	return []jen.Code{function("repeat", "fills dst with s.").Params(jen.Id("dst").Op("*").Add(copies),
		jen.Id("s").Id("Symbol")).Block(
		jen.Op("*").Id("dst").Op("=").Add(copies).ValuesFunc(func(g *jen.Group) {
			for range b.Copies {
				g.Id("s")
			}
		}))}
}

// rt names a function of the runtime.
func rt(name string) *jen.Statement { return jen.Id("rt").Dot(name) }

// param declares a pointer parameter.
func param(name, typ string) *jen.Statement { return jen.Id(name).Op("*").Id(typ) }

// from slices an array or a string from a constant index on.
func from(name string, index int) *jen.Statement {
	return jen.Id(name).Index(jen.Lit(index), jen.Empty())
}

// all slices a whole array.
func all(name string) *jen.Statement { return jen.Id(name).Index(jen.Op(":")) }

func hex(x uint64) *jen.Statement { return jen.Id(fmt.Sprintf("%#016x", x)) }

// plus returns x + n, or x if n is zero.
func plus(x *jen.Statement, n int) *jen.Statement {
	if n == 0 {
		return x
	}
	return x.Op("+").Lit(n)
}

// advance adds n to a variable.
func advance(name string, n int) *jen.Statement {
	if n == 1 {
		return jen.Id(name).Op("++")
	}
	return jen.Id(name).Op("+=").Lit(n)
}

// shifted returns x moved left by n bits, or right if n is negative.
func shifted(x *jen.Statement, n int) *jen.Statement {
	switch {
	case n > 0:
		return x.Op("<<").Lit(n)
	case n < 0:
		return x.Op(">>").Lit(-n)
	}
	return x
}
