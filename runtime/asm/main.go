// Asm writes the amd64 kernels of package rt. It is a module of its own, so that
// users do not download avo. The Go declarations in rt say what each kernel does.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/reg"
)

//go:generate go run . -out ../rt/vector_amd64.s

func main() {
	build.ConstraintExpr("gc,!purego,!tinygo")
	cpuid()
	xgetbv()
	shortRowsGFNI()
	rowsGFNI()
	stripGFNI()
	columnGFNI()
	stripAVX2()
	orderAVX2()
	fold()
	interpolate()
	combineAVX2()
	matrices()
	addProductsGFNI()
	addProductsAVX2()
	towerParity()
	evaluate()
	timesRoots()
	foldPairs()
	dividePairs()
	evaluateAVX2()
	timesRootsAVX2()
	deposit()
	extract()
	scatterLanes()
	gatherLanes()
	shuffle()
	marks()
	packBits()
	unpackBits()
	steps()
	accumulate()
	moment()
	build.Generate()
}

func cpuid() {
	build.TEXT("cpuid", build.NOSPLIT, "func(leaf uint32) (a, b, c uint32)")
	build.Load(build.Param("leaf"), reg.EAX)
	build.XORL(reg.ECX, reg.ECX)
	build.CPUID()
	build.Store(reg.EAX, build.Return("a"))
	build.Store(reg.EBX, build.Return("b"))
	build.Store(reg.ECX, build.Return("c"))
	build.RET()
}

func xgetbv() {
	build.TEXT("xgetbv", build.NOSPLIT, "func() uint32")
	build.XORL(reg.ECX, reg.ECX)
	build.XGETBV()
	build.Store(reg.EAX, build.ReturnIndex(0))
	build.RET()
}
