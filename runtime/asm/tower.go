package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// towerConstant is that of package rt.
const towerConstant = 0x20

// A towerMultiplier multiplies 32 elements of the tower at a time, as y·same + swapped(y)·cross.
type towerMultiplier struct{ swap, high, constant reg.VecVirtual }

func newTowerMultiplier() towerMultiplier {
	return towerMultiplier{
		splat(0x3038202810180008, build.ZMM()), splat(0x3838282818180808, build.ZMM()),
		splat((0x100|towerConstant)*0x0001000100010001, build.ZMM()),
	}
}

// by returns a function that adds x·y to sum, and changes y.
func (m towerMultiplier) by(x reg.VecVirtual) func(y, sum reg.VecVirtual) {
	same, cross := build.ZMM(), build.ZMM()
	build.VPSLLW(operand.U8(8), x, same)
	build.VPXORQ(x, same, same)
	build.VPMULTISHIFTQB(x, m.high, cross)
	build.VGF2P8MULB(m.constant, cross, cross)
	return func(y, sum reg.VecVirtual) {
		swapped := build.ZMM()
		build.VPMULTISHIFTQB(y, m.swap, swapped)
		build.VGF2P8MULB(same, y, y)
		build.VGF2P8MULB(cross, swapped, swapped)
		xor3(y, swapped, sum)
	}
}

func evaluate() {
	build.TEXT("evaluateGFNI", build.NOSPLIT, "func(values, poly, points []uint16)")
	values, points, left, m := base("values"), base("points"), length("points"), newTowerMultiplier()
	loopAt("points", left, operand.U8(32), func() {
		x, y, k := build.ZMM(), zero(build.ZMM()), firstUpTo(32, left, build.K())
		build.VMOVDQU16_Z(points, k, x)
		addProduct, poly := m.by(x), base("poly")
		loop(length("poly"), operand.U8(1), func() {
			sum := build.ZMM()
			build.VPBROADCASTW(poly, sum)
			addProduct(y, sum)
			build.VMOVDQA64(sum, y)
			advance(poly, 2)
		})
		build.VMOVDQU16(y, k, values)
		advance(points, 64)
		advance(values, 64)
	})
	leave()
}

// timesRoots holds 32 coefficients in a vector, and passes the last on to the next vector.
func timesRoots() {
	build.TEXT("timesRootsGFNI", build.NOSPLIT, "func(poly, points []uint16)")
	point, m := base("points"), newTowerMultiplier()
	loopAt("points", length("points"), operand.U8(1), func() {
		x, before, poly, left := build.ZMM(), zero(build.ZMM()), base("poly"), length("poly")
		build.VPBROADCASTW(point, x)
		addProduct := m.by(x)
		loop(left, operand.U8(32), func() {
			y, below, k := build.ZMM(), build.ZMM(), firstUpTo(32, left, build.K())
			build.VMOVDQU16_Z(poly, k, y)
			build.VALIGNQ(operand.U8(6), before, y, below)
			build.VPALIGNR(operand.U8(14), below, y, below)
			build.VMOVDQA64(y, before)
			addProduct(below, y)
			build.VMOVDQU16(y, k, poly)
			advance(poly, 64)
		})
		advance(point, 2)
	})
	leave()
}
