package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// stripAVX2 splits a row's 16 coefficients into low and high nibbles, and looks
// both up in the 32 products that belong to a data byte.
func stripAVX2() {
	build.TEXT("stripAVX2", build.NOSPLIT, "func(sums *[192]byte, data []byte, matrix, nibbles string, count, columns int)")
	data, left, matrix, nibbles := base("data"), length("data"), base("matrix"), base("nibbles")
	count, columns := build.Load(build.Param("count"), build.GP64()), build.Load(build.Param("columns"), build.GP64())
	var sums [abreast]reg.VecVirtual
	for i := range sums {
		sums[i] = zero(build.YMM())
	}
	low, shifts := splat(0x0f*lanes, build.YMM()), splat(4, build.YMM())
	build.VPERM2I128(operand.U8(0x08), shifts, shifts, shifts)

	loop(left, columns, func() {
		coefficients, term, index := build.YMM(), build.YMM(), build.GP64()
		build.VBROADCASTI128(matrix, coefficients)
		build.VPSRLVQ(shifts, coefficients, coefficients)
		build.VPAND(low, coefficients, coefficients)
		ladder("next", count, func(i int) {
			build.MOVBLZX(data.Offset(i), index.As32())
			build.SHLL(operand.U8(5), index.As32())
			build.VMOVDQU(nibbles.Idx(index, 1), term)
			build.VPSHUFB(coefficients, term, term)
			build.VPXOR(term, sums[i], sums[i])
		})
		build.ADDQ(columns, data.Base)
		advance(matrix, 16)
	})

	out := operand.Mem{Base: build.Load(build.Param("sums"), build.GP64())}
	ladder("done", count, func(i int) {
		high := build.XMM()
		build.VEXTRACTI128(operand.U8(1), sums[i], high)
		build.VPXOR(sums[i].AsX(), high, high)
		build.VMOVDQU(high, out.Offset(16*i))
	})
	leave()
}
