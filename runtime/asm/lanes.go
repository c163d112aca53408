package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// The fields of an entry in the tables of rt.DepositBytes and rt.ExtractBytes.
const (
	laneOrder, laneFactors, laneKeep, laneValue = 0, 32, 64, 96
	laneRead, laneWritten                       = 128, 129
	laneLen                                     = 130
)

// eachLane emits the loop of a kernel that turns 16 bytes of src into 16 of dst.
func eachLane(body func(dst, src, entry operand.Mem)) {
	dst, src, entry := fromEnd("dst", 16), fromEnd("src", 16), fromEnd("table", 1)
	whileWithin(entry, laneLen, dst, src, func() {
		body(dst, src, entry)
		build.ADDQ(loadByte(entry.Offset(laneRead)), src.Index)
		build.ADDQ(loadByte(entry.Offset(laneWritten)), dst.Index)
	})
	returnIfZero(entry.Index)
}

func depositLanes() {
	build.TEXT("depositAVX2", build.NOSPLIT, "func(dst, src []byte, table string) (ok bool)")
	eachLane(func(dst, src, entry operand.Mem) {
		pairs, high := build.YMM(), build.XMM()
		build.VBROADCASTI128(src, pairs)
		build.VPSHUFB(entry.Offset(laneOrder), pairs, pairs)
		build.VPMULLW(entry.Offset(laneFactors), pairs, pairs)
		build.VPSRLW(operand.U8(8), pairs, pairs)
		build.VEXTRACTI128(operand.U8(1), pairs, high)
		build.VPACKUSWB(high, pairs.AsX(), high)
		build.VPAND(entry.Offset(laneKeep), high, high)
		build.VPOR(entry.Offset(laneValue), high, high)
		build.VMOVDQU(high, dst)
	})
	leave()
}

func extractLanes() {
	build.TEXT("extractAVX2", build.NOSPLIT, "func(dst, src []byte, table string) (right, ok bool)")
	wrong, low, shifts := zero(build.YMM()), splat(0x00ff00ff00ff00ff, build.YMM()), highHalf(8)
	eachLane(func(dst, src, entry operand.Mem) {
		in, data := build.YMM(), build.YMM()
		build.VBROADCASTI128(src, in)
		build.VPSRLVQ(shifts, in, in)
		build.VPAND(entry.Offset(laneKeep), in, data)
		build.VPXOR(entry.Offset(laneValue), in, in)
		build.VPXOR(data, in, in)
		build.VPOR(in, wrong, wrong)
		build.VPMULLW(entry.Offset(laneFactors), data, data)
		build.VPSHUFB(entry.Offset(laneOrder), data, data)
		storeHalves(data, dst)
	})
	right := build.GP8()
	build.VPTEST(low, wrong)
	build.SETEQ(right)
	build.Store(right, build.Return("right"))
	leave()
}
