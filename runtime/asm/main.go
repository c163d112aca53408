// Asm writes the amd64 kernels of package rt. It is a module of its own, so that
// users do not download avo. The Go declarations in rt say what each kernel does.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

//go:generate go run . -out ../rt/vector_amd64.s

func main() {
	build.ConstraintExpr("gc,!purego,!tinygo")
	cpuid()
	xgetbv()
	productGFNI("tallGFNI", false)
	productGFNI("wideGFNI", true)
	productAVX2()
	interpolate()
	deposit()
	extract()
	shuffle()
	marks()
	packBits()
	unpackBits()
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

// base loads the address of a slice or string argument.
func base(name string) operand.Mem {
	return operand.Mem{Base: build.Load(build.Param(name).Base(), build.GP64())}
}

// length loads the length of a slice or string argument.
func length(name string) reg.Register { return build.Load(build.Param(name).Len(), build.GP64()) }

// word returns a register that holds x.
func word(x uint64) reg.GPVirtual {
	r := build.GP64()
	build.MOVQ(operand.U64(x), r)
	return r
}

// splat fills every eight bytes of a vector with x.
func splat(x uint64, v reg.VecVirtual) reg.VecVirtual {
	if v.Size() == 64 {
		build.VPBROADCASTQ(word(x), v)
	} else {
		build.VMOVQ(word(x), v.AsX())
		build.VPBROADCASTQ(v.AsX(), v)
	}
	return v
}

// lanes has the low bit of every byte set.
const lanes = 0x0101010101010101

// loop emits body, and repeats it until step has been taken from count often enough
// to use it up. Count must be positive.
func loop(count reg.Register, step operand.Op, body func()) { loopAt("loop", count, step, body) }

func loopAt(label string, count reg.Register, step operand.Op, body func()) {
	build.Label(label)
	body()
	build.SUBQ(step, count)
	build.JG(operand.LabelRef(label))
}

func advance(m operand.Mem, by int) { build.ADDQ(operand.I32(by), m.Base) }

func leave() {
	build.VZEROUPPER()
	build.RET()
}
