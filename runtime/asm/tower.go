package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// towerConstant is that of package rt.
const towerConstant = 0x20

// xor3 adds a and b to sum.
func xor3(a, b operand.Op, sum reg.VecVirtual) { build.VPTERNLOGQ(operand.U8(0x96), a, b, sum) }

// towerParity takes a tile of 64 elements as two planes: their u and their v. It multiplies
// by Karatsuba's three products, of u, v and u+v, each with a 64×64 matrix over GF(256).
//
// A plane is rotated by each multiple of four bytes. Every rotation meets four diagonals of
// the matrix, whose sums are rotated by zero to three more bytes at the end.
func towerParity() {
	build.TEXT("towerGFNI", build.NOSPLIT, "func(state, data []byte, matrix string, tiles int)")
	planes := build.AllocLocal(3 * 128)
	state, stateLen, data, maps := base("state"), length("state"), base("data"), base("matrix")
	blockLen, odd := build.Load(build.Param("tiles"), build.GP64()), build.K()
	build.SHLQ(operand.U8(7), blockLen)
	build.KMOVQ(word(0xaaaaaaaaaaaaaaaa), odd)

	// transpose swaps the odd bytes of a with the even bytes of b.
	transpose := func(a, b reg.VecVirtual) {
		up, down := build.ZMM(), build.ZMM()
		build.VPSLLW(operand.U8(8), b, up)
		build.VPSRLW(operand.U8(8), a, down)
		build.VMOVDQU8(up, odd, a)
		build.VPBLENDMB(b, down, odd, b)
	}
	// change changes the basis by four bit matrices, from the given one on.
	change := func(first int, a, b reg.VecVirtual) (out [2]reg.VecVirtual) {
		for i := range out {
			other := build.ZMM()
			out[i] = build.ZMM()
			build.VGF2P8AFFINEQB_BCST(operand.U8(0), maps.Offset(8*(first+2*i)), a, out[i])
			build.VGF2P8AFFINEQB_BCST(operand.U8(0), maps.Offset(8*(first+2*i+1)), b, other)
			build.VPXORQ(other, out[i], out[i])
		}
		return out
	}

	loopAt("block", length("data"), blockLen, func() {
		at := build.GP64()
		build.XORL(at.As32(), at.As32())
		build.Label("load")
		a, b := build.ZMM(), build.ZMM()
		build.VMOVDQU64(data.Idx(at, 1), a)
		build.VMOVDQU64(data.Idx(at, 1).Offset(64), b)
		build.CMPQ(at, stateLen)
		build.JGE(operand.LabelRef("loaded"))
		build.VPXORQ(state.Idx(at, 1), a, a)
		build.VPXORQ(state.Idx(at, 1).Offset(64), b, b)
		build.Label("loaded")
		transpose(a, b)
		for i, plane := range change(0, a, b) {
			build.VMOVDQU64(plane, planes.Idx(at, 1).Offset(64*i))
		}
		build.ADDQ(operand.I32(128), at)
		build.CMPQ(at, blockLen)
		build.JL(operand.LabelRef("load"))

		matrix, out := operand.Mem{Base: build.GP64()}, build.GP64()
		build.LEAQ(maps.Offset(64), matrix.Base)
		build.XORL(out.As32(), out.As32())
		build.Label("output")
		var sums [3][4]reg.VecVirtual
		for p := range sums {
			for d := range sums[p] {
				sums[p][d] = zero(build.ZMM())
			}
		}
		build.Comment("The last tile comes first, since it need not wait for the block before.")
		build.MOVQ(blockLen, at)
		loopAt("input", at, operand.I32(128), func() {
			in := [3]reg.VecVirtual{build.ZMM(), build.ZMM(), build.ZMM()}
			build.VMOVDQU64(planes.Idx(at, 1).Offset(-128), in[0])
			build.VMOVDQU64(planes.Idx(at, 1).Offset(-64), in[1])
			build.VPXORQ(in[0], in[1], in[2])
			loopAt("rotate", word(8), operand.U8(1), func() {
				for p, x := range in {
					next := build.ZMM()
					build.VALIGND(operand.U8(1), x, x, next)
					for d, sum := range sums[p] {
						one, two := build.ZMM(), build.ZMM()
						build.VGF2P8MULB(matrix.Offset(128*(4*p+d)), x, one)
						build.VGF2P8MULB(matrix.Offset(128*(4*p+d)+64), next, two)
						xor3(one, two, sum)
					}
					build.VALIGND(operand.U8(2), x, x, x)
				}
				advance(matrix, 128*12)
			})
		})
		for _, s := range sums {
			for d := 1; d < 4; d++ {
				build.VPRORD(operand.U8(8*d), s[d], s[d])
			}
			xor3(s[1], s[2], s[3])
		}
		build.VPXORQ(sums[0][3], sums[0][0], sums[0][0])
		xor3(sums[0][0], sums[1][3], sums[1][0])
		xor3(sums[0][0], sums[2][3], sums[2][0])
		bytes := change(4, sums[1][0], sums[2][0])
		transpose(bytes[0], bytes[1])
		build.VMOVDQU64(bytes[0], state.Idx(out, 1))
		build.VMOVDQU64(bytes[1], state.Idx(out, 1).Offset(64))
		build.ADDQ(operand.I32(128), out)
		build.CMPQ(out, stateLen)
		build.JL(operand.LabelRef("output"))
		build.ADDQ(blockLen, data.Base)
	})
	leave()
}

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
