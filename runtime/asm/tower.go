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

// The parts of the table of rt.PairParity.
const (
	towerLanes, towerMatrix = 64, 128
	runLen                  = 9 * 64
)

// towerParity takes a tile of 64 elements as two planes: their u and their v. It multiplies
// by Karatsuba's three products, of u, v and u+v, each with a 64×64 matrix over GF(256).
//
// A plane is rotated by each multiple of eight bytes. A run of the matrix has a diagonal for
// each rotation, and the sums of the eight runs are rotated by seven bytes down to none.
//
// A constant may lie at any address, and a load across cache lines takes twice as long. So
// each load starts skew bytes early, and its first lanes hold the end of the diagonal before;
// a run has its last also before its first. The rotations make up for that.
func towerParity() {
	build.TEXT("towerGFNI", build.NOSPLIT, "func(state, data []byte, matrix string, tiles int)")
	planes := build.AllocLocal(3 * 128)
	state, stateLen, data, maps := base("state"), length("state"), base("data"), base("matrix")
	blockLen, odd := build.Load(build.Param("tiles"), build.GP64()), build.K()
	build.SHLQ(operand.U8(7), blockLen)
	build.KMOVQ(word(0xaaaaaaaaaaaaaaaa), odd)

	skew, ones, unskew, eights := build.GP64(), splat(lanes, build.ZMM()), build.ZMM(), splat(8*lanes, build.ZMM())
	build.MOVQ(maps.Base, skew)
	build.ANDQ(operand.U8(63), skew)
	build.VPBROADCASTB(skew.As32(), unskew)
	rotations := []reg.VecVirtual{build.ZMM()}
	build.VMOVDQU64(maps.Offset(towerLanes), rotations[0])
	build.VPSUBB(unskew, rotations[0], rotations[0])
	build.VPADDB(maps.Offset(towerLanes), unskew, unskew)
	build.VPADDB(eights, unskew, unskew)
	build.VPSUBB(eights, rotations[0], firstBytes(skew, build.K()), rotations[0])
	for k := range 7 {
		rotations = append(rotations, build.ZMM())
		build.VPADDB(eights, rotations[k], rotations[k+1])
	}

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
		build.LEAQ(maps.Offset(towerMatrix+64), matrix.Base)
		build.SUBQ(skew, matrix.Base)
		build.XORL(out.As32(), out.As32())
		build.Label("output")
		u, v := zero(build.ZMM()), zero(build.ZMM())
		build.Comment("The last tile comes first, since it need not wait for the block before.")
		build.MOVQ(blockLen, at)
		loopAt("input", at, operand.I32(128), func() {
			in := [3]reg.VecVirtual{build.ZMM(), build.ZMM(), build.ZMM()}
			build.VMOVDQU64(planes.Idx(at, 1).Offset(-128), in[0])
			build.VMOVDQU64(planes.Idx(at, 1).Offset(-64), in[1])
			build.VPXORQ(in[0], in[1], in[2])
			for p, x := range in {
				in[p] = multiplyPlane([...]string{"u", "v", "both"}[p], matrix, x, rotations, unskew, ones)
			}
			xor3(in[0], in[1], u)
			xor3(in[0], in[2], v)
		})
		bytes := change(4, u, v)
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

// multiplyPlane returns x times the next eight runs of the matrix.
func multiplyPlane(label string, matrix operand.Mem, x reg.VecVirtual, rotations []reg.VecVirtual, unskew, ones reg.VecVirtual) reg.VecVirtual {
	var rotated, terms [8]reg.VecVirtual
	for k, rotation := range rotations {
		rotated[k], terms[k] = build.ZMM(), build.ZMM()
		build.VPERMB(x, rotation, rotated[k])
	}
	sum, back := zero(build.ZMM()), build.ZMM()
	build.VMOVDQA64(unskew, back)
	loopAt(label, word(8), operand.U8(1), func() {
		build.VPSUBB(ones, back, back)
		for k, term := range terms {
			if build.VGF2P8MULB(matrix.Offset(64*k), rotated[k], term); k > 0 && k%2 == 0 {
				xor3(terms[k-1], term, terms[0])
			}
		}
		build.VPXORQ(terms[7], terms[0], terms[0])
		build.VPERMB(terms[0], back, terms[0])
		build.VPXORQ(terms[0], sum, sum)
		advance(matrix, runLen)
	})
	return sum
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
