package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Multiples are room on the stack for what multiplies by a vector of 16 elements of the tower. As with GFNI, a product is
// two products of bytes. Here they are taken one bit at a time, so each bit has two vectors.
type multiples struct{ operand.Mem }

const multiplesBytes = 16 * 32

func (m multiples) same(bit int) operand.Mem  { return m.Offset(64 * bit) }
func (m multiples) cross(bit int) operand.Mem { return m.Offset(64*bit + 32) }

// store makes them those of x, and changes x.
func (m multiples) store(x reg.VecVirtual) {
	const constantBit = 5 // of towerConstant
	modulus := splat(0x1b*lanes, build.YMM())
	for bit := range 8 + constantBit {
		v, term := build.YMM(), build.YMM()
		build.VPSRLW(operand.U8(8), x, v)
		if bit < 8 {
			build.VPSLLW(operand.U8(8), x, term)
			build.VPXOR(x, term, term)
			build.VMOVDQU(term, m.same(bit))
			build.VMOVDQU(v, m.cross(bit))
		}
		if bit >= constantBit {
			build.VPSLLW(operand.U8(8), v, v)
			build.VPOR(m.cross(bit-constantBit), v, v)
			build.VMOVDQU(v, m.cross(bit-constantBit))
		}
		build.VPCMPGTB(x, zero(term), term)
		build.VPAND(modulus, term, term)
		build.VPADDB(x, x, x)
		build.VPXOR(term, x, x)
	}
}

// addProduct adds x·y to sum, and changes y.
func (m multiples) addProduct(y, sum reg.VecVirtual) {
	none, crossed := zero(build.YMM()), zero(build.YMM())
	for bit := 7; bit >= 0; bit-- {
		set, term := build.YMM(), build.YMM()
		build.VPCMPGTB(y, none, set)
		build.VPADDB(y, y, y)
		build.VPAND(m.same(bit), set, term)
		build.VPXOR(term, sum, sum)
		build.VPAND(m.cross(bit), set, set)
		build.VPXOR(set, crossed, crossed)
	}
	build.VPSLLW(operand.U8(8), crossed, y)
	build.VPSRLW(operand.U8(8), crossed, crossed)
	build.VPXOR(y, sum, sum)
	build.VPXOR(crossed, sum, sum)
}

// evaluateAVX2 takes whole pairs of vectors of points. The two advance side by side, since each step waits for the one before.
func evaluateAVX2() {
	build.TEXT("evaluateAVX2", 0, "func(values, poly, points []uint16)")
	values, points, room := base("values"), base("points"), alignedLocal(2*multiplesBytes)
	of := [2]multiples{{room}, {room.Offset(multiplesBytes)}}
	loopAt("points", length("points"), operand.U8(32), func() {
		var y [2]reg.VecVirtual
		for i := range y {
			x := build.YMM()
			build.VMOVDQU(points.Offset(32*i), x)
			of[i].store(x)
			y[i] = zero(build.YMM())
		}
		poly := base("poly")
		loop(length("poly"), operand.U8(1), func() {
			for i := range y {
				sum := build.YMM()
				build.VPBROADCASTW(poly, sum)
				of[i].addProduct(y[i], sum)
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

// timesRootsAVX2 takes the first count points, and whole vectors of coefficients. It passes the last of each on to the next.
func timesRootsAVX2() {
	build.TEXT("timesRootsAVX2", 0, "func(poly []uint16, points *[16]uint16, count int)")
	x, room := build.YMM(), alignedLocal(2*multiplesBytes)
	ofOne, lane := multiples{room.Offset(multiplesBytes)}, operand.Mem{Base: build.GP64()}
	build.VMOVDQU(operand.Mem{Base: number("points")}, x)
	multiples{room}.store(x)
	build.MOVQ(room.Base, lane.Base)
	loopAt("points", number("count"), operand.U8(1), func() {
		for at := 0; at < multiplesBytes; at += 32 {
			build.VPBROADCASTW(lane.Offset(at), x)
			build.VMOVDQU(x, ofOne.Offset(at))
		}
		before, poly := zero(build.YMM()), base("poly")
		loop(length("poly"), operand.U8(16), func() {
			y, below := build.YMM(), build.YMM()
			build.VMOVDQU(poly, y)
			build.VPERM2I128(operand.U8(0x21), y, before, below)
			build.VPALIGNR(operand.U8(14), below, y, below)
			build.VMOVDQA(y, before)
			ofOne.addProduct(below, y)
			build.VMOVDQU(y, poly)
			advance(poly, 32)
		})
		advance(lane, 2)
	})
	leave()
}
