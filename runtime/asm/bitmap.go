package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

func marks() {
	build.TEXT("marksAVX2", build.NOSPLIT, "func(marks, symbols []byte, mask byte)")
	out, in, mask, zeros := base("marks"), base("symbols"), maskBytes(), zero(build.YMM())
	loop(length("symbols"), operand.U8(32), func() {
		v, bits := build.YMM(), build.GP32()
		build.VPAND(in, mask, v)
		build.VPCMPEQB(zeros, v, v)
		build.VPMOVMSKB(v, bits)
		build.NOTL(bits)
		build.MOVL(bits, out)
		advance(in, 32)
		advance(out, 4)
	})
	leave()
}

func packBits() {
	build.TEXT("packAVX2", build.NOSPLIT, "func(dst, symbols []byte) (ok bool)")
	out, in, seen := base("dst"), base("symbols"), zero(build.YMM())
	reversed := splat(0x0001020304050607, build.YMM())
	build.VPUNPCKLQDQ(splat(0x08090a0b0c0d0e0f, build.YMM()), reversed, reversed)
	loop(length("symbols"), operand.U8(32), func() {
		v, bits := build.YMM(), build.GP32()
		build.VMOVDQU(in, v)
		build.VPOR(v, seen, seen)
		build.VPSHUFB(reversed, v, v)
		build.VPSLLW(operand.U8(7), v, v)
		build.VPMOVMSKB(v, bits)
		build.MOVL(bits, out)
		advance(in, 32)
		advance(out, 4)
	})
	ok := build.GP8()
	build.VPTEST(splat(0xfe*lanes, build.YMM()), seen)
	build.SETEQ(ok)
	build.Store(ok, build.Return("ok"))
	leave()
}

func unpackBits() {
	build.TEXT("unpackAVX2", build.NOSPLIT, "func(symbols, src []byte)")
	out, in := base("symbols"), base("src")
	ones, bit, sources := splat(lanes, build.YMM()), splat(0x0102040810204080, build.YMM()), build.YMM()
	build.Comment("Byte i of the sources is i/8.")
	build.VMOVQ(word(0x03020100), sources.AsX())
	build.VPMOVZXBQ(sources.AsX(), sources)
	build.VPSHUFB(lowBytes(), sources, sources)
	loop(length("symbols"), operand.U8(32), func() {
		v := build.YMM()
		build.VPBROADCASTD(in, v)
		build.VPSHUFB(sources, v, v)
		build.VPAND(bit, v, v)
		build.VPMINUB(ones, v, v)
		build.VMOVDQU(v, out)
		advance(in, 4)
		advance(out, 32)
	})
	leave()
}

// lowBytes returns the shuffle that fills each eight bytes with the first of them.
func lowBytes() operand.Op {
	v := zero(build.YMM())
	build.VPUNPCKLQDQ(splat(8*lanes, build.YMM()), v, v)
	return v
}
