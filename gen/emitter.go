package gen

import (
	"fmt"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/insdelgen/insdelgen/model"
)

// An emitter collects the declarations whose shape depends on the code.
type emitter struct {
	code *model.Code
	view *view

	sizes   []jen.Code
	decls   []jen.Code
	kernels []jen.Code // tables that only the vector kernels read
	funcs   []jen.Code
}

func newEmitter(code *model.Code, opts Options) *emitter {
	e := &emitter{code: code, view: newView(code, opts)}
	e.size("symbolBits", e.view.SymbolBits(), "")
	e.size("bodyLen", code.Scheme.Len(), "")
	return e
}

// size declares a constant. The bundler drops those that nothing uses.
func (e *emitter) size(name string, value int, doc string) {
	s := jen.Id(name).Op("=").Lit(value)
	if doc != "" {
		s.Comment(doc)
	}
	e.sizes = append(e.sizes, s)
}

// table declares a constant string.
func (e *emitter) table(name, data, doc string) {
	e.view.Footprint.Tables += int64(len(data))
	e.decls = append(e.decls, constant(name, data, doc))
}

// kernelTable declares a constant string that is linked only where there are kernels.
func (e *emitter) kernelTable(name, data, doc string) *jen.Statement {
	e.view.Footprint.KernelTables += int64(len(data))
	e.kernels = append(e.kernels, constant(name, data, doc))
	return jen.Id(name)
}

func constant(name, data, doc string) jen.Code {
	// Long lines keep the sum of a large table shallow enough for the compiler.
	width := max(24, model.CeilDiv(len(data), 512))
	value := jen.Lit("")
	for ; len(data) > 0; data = data[min(width, len(data)):] {
		var line strings.Builder
		for _, b := range []byte(data[:min(width, len(data))]) {
			fmt.Fprintf(&line, `\x%02x`, b)
		}
		value.Op("+").Line().Id(`"` + line.String() + `"`)
	}
	return jen.Line().Comment(comment(name + " " + doc)).Line().Const().Id(name).Op("=").Add(value)
}

// files returns the declarations by file name.
func (e *emitter) files() map[string][]jen.Code {
	sizes := jen.Comment("The sizes of the code.").Line().Const().Defs(e.sizes...)
	return map[string][]jen.Code{
		"insdel_tables.go":        append([]jen.Code{sizes}, e.decls...),
		"insdel_unrolled.go":      e.funcs,
		"insdel_vector_tables.go": e.kernels,
	}
}

// function declares a function. The caller adds its parameters and body.
func (e *emitter) function(name, doc string) *jen.Statement {
	f := jen.Line().Comment(comment(name + " " + doc)).Line().Func().Id(name)
	e.funcs = append(e.funcs, f)
	return f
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
