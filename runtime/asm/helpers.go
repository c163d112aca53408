package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// base loads the address of a slice or string argument.
func base(name string) operand.Mem {
	return operand.Mem{Base: build.Load(build.Param(name).Base(), build.GP64())}
}

// length loads the length of a slice or string argument.
func length(name string) reg.Register { return build.Load(build.Param(name).Len(), build.GP64()) }

// number loads an integer or a pointer argument.
func number(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

// alignedLocal returns room on the stack that starts a cache line.
func alignedLocal(size int) operand.Mem {
	room := operand.Mem{Base: build.GP64()}
	build.LEAQ(build.AllocLocal(size+64).Offset(63), room.Base)
	build.ANDQ(operand.I8(-64), room.Base)
	return room
}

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

// everyByte fills a vector of AVX2 with the low byte of a register.
func everyByte(r reg.Register, v reg.VecVirtual) {
	build.VMOVQ(r, v.AsX())
	build.VPBROADCASTB(v.AsX(), v)
}

// maskBytes fills a vector with the argument mask.
func maskBytes() reg.VecVirtual {
	mask := build.YMM()
	everyByte(number("mask"), mask)
	return mask
}

// addHalves returns the sum of the halves of a vector of AVX2.
func addHalves(v reg.VecVirtual) reg.VecVirtual {
	sum := build.XMM()
	build.VEXTRACTI128(operand.U8(1), v, sum)
	build.VPXOR(v.AsX(), sum, sum)
	return sum
}

// xor3 adds a and b to sum.
func xor3(a, b operand.Op, sum reg.VecVirtual) { build.VPTERNLOGQ(operand.U8(0x96), a, b, sum) }

// highHalf returns a vector whose high half is filled with x, and whose low half is zeros.
func highHalf(x uint64) reg.VecVirtual {
	v := splat(x, build.YMM())
	build.VPERM2I128(operand.U8(0x08), v, v, v)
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

// abreast is the number of sums that a kernel keeps in registers.
const abreast = 12

// ladder emits step for 0 to count−1, where count is 1 to abreast.
func ladder(end string, count reg.Register, step func(i int)) { ladderOf(abreast, end, count, step) }

func ladderOf(most int, end string, count reg.Register, step func(i int)) {
	for i := range most {
		step(i)
		if i+1 < most {
			build.CMPQ(count, operand.U8(i+1))
			build.JEQ(operand.LabelRef(end))
		}
	}
	build.Label(end)
}

// firstBytes makes k the mask of the first n bytes.
func firstBytes(n reg.Register, k reg.OpmaskVirtual) reg.OpmaskVirtual {
	mask := word(^uint64(0))
	build.BZHIQ(n, mask, mask)
	build.KMOVQ(mask, k)
	return k
}

// firstUpTo is firstBytes for an n that may be more than the most lanes of a vector.
func firstUpTo(most uint64, n reg.Register, k reg.OpmaskVirtual) reg.OpmaskVirtual {
	count := word(most)
	build.CMPQ(n, count)
	build.CMOVQLT(n, count)
	return firstBytes(count, k)
}

func zero(v reg.VecVirtual) reg.VecVirtual {
	if v.Size() == 64 {
		build.VPXORQ(v, v, v)
	} else {
		build.VPXOR(v, v, v)
	}
	return v
}
