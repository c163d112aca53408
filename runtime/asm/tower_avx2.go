package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// multiplesBytes is the room that bitMultiplier needs.
const multiplesBytes = 16 * 32

// bitMultiplier prepares on the stack to multiply by x, which has 16 elements of the tower and which it changes. It returns
// a function that adds x·y to sum, and changes y. As with GFNI, that is two products of bytes, here one bit of y at a time.
func bitMultiplier(multiples operand.Mem, x reg.VecVirtual) func(y, sum reg.VecVirtual) {
	const constantBit = 5 // of towerConstant
	modulus := splat(0x1b*lanes, build.YMM())
	same := func(bit int) operand.Mem { return multiples.Offset(64 * bit) }
	cross := func(bit int) operand.Mem { return multiples.Offset(64*bit + 32) }
	for bit := range 8 + constantBit {
		v, term := build.YMM(), build.YMM()
		build.VPSRLW(operand.U8(8), x, v)
		if bit < 8 {
			build.VPSLLW(operand.U8(8), x, term)
			build.VPXOR(x, term, term)
			build.VMOVDQU(term, same(bit))
			build.VMOVDQU(v, cross(bit))
		}
		if bit >= constantBit {
			build.VPSLLW(operand.U8(8), v, v)
			build.VPOR(cross(bit-constantBit), v, v)
			build.VMOVDQU(v, cross(bit-constantBit))
		}
		build.VPCMPGTB(x, zero(term), term)
		build.VPAND(modulus, term, term)
		build.VPADDB(x, x, x)
		build.VPXOR(term, x, x)
	}
	none := zero(build.YMM())
	return func(y, sum reg.VecVirtual) {
		crossed := zero(build.YMM())
		for bit := 7; bit >= 0; bit-- {
			set, term := build.YMM(), build.YMM()
			build.VPCMPGTB(y, none, set)
			build.VPADDB(y, y, y)
			build.VPAND(same(bit), set, term)
			build.VPXOR(term, sum, sum)
			build.VPAND(cross(bit), set, set)
			build.VPXOR(set, crossed, crossed)
		}
		build.VPSLLW(operand.U8(8), crossed, y)
		build.VPSRLW(operand.U8(8), crossed, crossed)
		build.VPXOR(y, sum, sum)
		build.VPXOR(crossed, sum, sum)
	}
}

// evaluateAVX2 takes whole pairs of vectors of points. The two advance side by side, since each step waits for the one before.
func evaluateAVX2() {
	build.TEXT("evaluateAVX2", 0, "func(values, poly, points []uint16)")
	values, points := base("values"), base("points")
	multiples := alignedLocal(2 * multiplesBytes)
	loopAt("points", length("points"), operand.U8(32), func() {
		var y [2]reg.VecVirtual
		var addProduct [2]func(y, sum reg.VecVirtual)
		for i := range y {
			x := build.YMM()
			build.VMOVDQU(points.Offset(32*i), x)
			addProduct[i], y[i] = bitMultiplier(multiples.Offset(multiplesBytes*i), x), zero(build.YMM())
		}
		poly := base("poly")
		loop(length("poly"), operand.U8(1), func() {
			for i := range y {
				sum := build.YMM()
				build.VPBROADCASTW(poly, sum)
				addProduct[i](y[i], sum)
				build.VMOVDQA(sum, y[i])
			}
			advance(poly, 2)
		})
		for i := range y {
			build.VMOVDQU(y[i], values.Offset(32*i))
		}
		advance(points, 64)
		advance(values, 64)
	})
	leave()
}

// timesRootsAVX2 takes whole vectors of coefficients, and passes the last of each on to the next.
func timesRootsAVX2() {
	build.TEXT("timesRootsAVX2", 0, "func(poly, points []uint16)")
	point, multiples := base("points"), alignedLocal(multiplesBytes)
	loopAt("points", length("points"), operand.U8(1), func() {
		x, before, poly := build.YMM(), zero(build.YMM()), base("poly")
		build.VPBROADCASTW(point, x)
		addProduct := bitMultiplier(multiples, x)
		loop(length("poly"), operand.U8(16), func() {
			y, below := build.YMM(), build.YMM()
			build.VMOVDQU(poly, y)
			build.VPERM2I128(operand.U8(0x21), y, before, below)
			build.VPALIGNR(operand.U8(14), below, y, below)
			build.VMOVDQA(y, before)
			addProduct(below, y)
			build.VMOVDQU(y, poly)
			advance(poly, 32)
		})
		advance(point, 2)
	})
	leave()
}
