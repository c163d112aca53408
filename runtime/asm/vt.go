package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func steps() {
	build.TEXT("stepsAVX2", build.NOSPLIT, "func(steps, word []byte, mask byte)")
	out, in, mask := base("steps"), base("word"), maskBytes()
	loop(length("steps"), operand.U8(32), func() {
		v := build.YMM()
		build.VMOVDQU(in.Offset(1), v)
		build.VPSUBB(in, v, v)
		build.VPAND(mask, v, v)
		build.VMOVDQU(v, out)
		advance(in, 32)
		advance(out, 32)
	})
	leave()
}

func accumulate() {
	build.TEXT("accumulateAVX2", build.NOSPLIT, "func(word []byte, mask byte)")
	word, mask, last, carry := base("word"), maskBytes(), splat(15*lanes, build.YMM()), zero(build.YMM())
	loop(length("word"), operand.U8(32), func() {
		v, moved, totals := build.YMM(), build.YMM(), build.YMM()
		build.VMOVDQU(word, v)
		for shift := 1; shift < 16; shift *= 2 {
			build.VPSLLDQ(operand.U8(shift), v, moved)
			build.VPADDB(moved, v, v)
		}
		build.Comment("The low half's total goes to the high half, and both go to the carry.")
		build.VPSHUFB(last, v, totals)
		build.VPERM2I128(operand.U8(0x08), totals, totals, moved)
		build.VPADDB(moved, v, v)
		build.VPADDB(carry, v, v)
		build.VPERM2I128(operand.U8(0x01), totals, totals, moved)
		build.VPADDB(moved, totals, totals)
		build.VPADDB(totals, carry, carry)
		build.VPAND(mask, v, v)
		build.VMOVDQU(v, word)
		advance(word, 32)
	})
	leave()
}

func moment() {
	build.TEXT("momentAVX2", build.NOSPLIT, "func(steps []byte) (sum, moment int64)")
	in, ones, weights := base("steps"), splat(0x0001000100010001, build.YMM()), build.YMM()
	build.Comment("Byte i weighs 32−i.")
	build.VMOVQ(word(0x00081018), weights.AsX())
	build.VPMOVZXBQ(weights.AsX(), weights)
	build.VPSHUFB(lowBytes(), weights, weights)
	build.VPADDB(splat(0x0102030405060708, build.YMM()), weights, weights)
	zeros, sums, earlier, within := zero(build.YMM()), zero(build.YMM()), zero(build.YMM()), zero(build.YMM())
	loop(length("steps"), operand.U8(32), func() {
		v, weighed := build.YMM(), build.YMM()
		build.VMOVDQU(in, v)
		build.VPADDQ(sums, earlier, earlier)
		build.VPMADDUBSW(weights, v, weighed)
		build.VPMADDWD(ones, weighed, weighed)
		build.VPADDD(weighed, within, within)
		build.VPSADBW(zeros, v, v)
		build.VPADDQ(v, sums, sums)
		advance(in, 32)
	})
	half := build.YMM()
	build.VPSLLQ(operand.U8(5), earlier, earlier)
	build.VPUNPCKLDQ(zeros, within, half)
	build.VPADDQ(half, earlier, earlier)
	build.VPUNPCKHDQ(zeros, within, half)
	build.VPADDQ(half, earlier, earlier)
	build.Store(total(sums), build.Return("sum"))
	build.Store(total(earlier), build.Return("moment"))
	leave()
}

// total returns the sum of the four 64-bit lanes of v, which it overwrites.
func total(v reg.VecVirtual) reg.Register {
	other, sum := build.XMM(), build.GP64()
	build.VEXTRACTI128(operand.U8(1), v, other)
	build.VPADDQ(other, v.AsX(), v.AsX())
	build.VPSRLDQ(operand.U8(8), v.AsX(), other)
	build.VPADDQ(other, v.AsX(), v.AsX())
	build.VMOVQ(v.AsX(), sum)
	return sum
}
