package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The parts of the table of rt.PairParity.
const (
	towerLanes, towerMatrix = 64, 128
	runLen                  = 9 * 64
)

// A towerKernel holds what the parts of towerGFNI share.
type towerKernel struct {
	maps, planes operand.Mem
	unskew       operand.Mem
	rotations    [8]reg.VecVirtual
	byOne        reg.VecVirtual
	odd          reg.OpmaskVirtual
}

// towerParity takes a tile of 64 elements as two planes: their u and their v. It multiplies
// by Karatsuba's three products, of u, v and u+v, each with a 64×64 matrix over GF(256).
//
// A plane is rotated by each multiple of eight bytes. A run of the matrix has a diagonal for
// each rotation, and the sums of the eight runs are rotated by seven bytes down to none. Two tiles go
// together, to share those last rotations.
//
// A constant may lie at any address, and a load across cache lines takes twice as long. So
// each load starts skew bytes early, and its first lanes hold the end of the diagonal before;
// a run has its last also before its first. The rotations make up for that.
func towerParity() {
	build.TEXT("towerGFNI", build.NOSPLIT, "func(parity, state, data []byte, matrix string, tiles int)")
	t := towerKernel{maps: base("matrix"), planes: operand.Mem{Base: build.GP64()}, unskew: build.AllocLocal(64), byOne: build.ZMM(), odd: build.K()}
	build.LEAQ(build.AllocLocal(64+4*128).Offset(63), t.planes.Base)
	build.ANDQ(operand.I8(-64), t.planes.Base)
	state, stateLen, data, blockLen, skew := base("state"), length("state"), base("data"), number("tiles"), build.GP64()
	build.SHLQ(operand.U8(7), blockLen)
	build.KMOVQ(word(0xaaaaaaaaaaaaaaaa), t.odd)
	build.MOVQ(t.maps.Base, skew)
	build.ANDQ(operand.U8(63), skew)
	t.makeRotations(skew)

	loopAt("block", length("data"), blockLen, func() {
		eachTile("load", 1, blockLen, func(at reg.Register) {
			a, b := loadTile(data.Idx(at, 1))
			t.transpose(a, b)
			planes := t.change(0, a, b)
			build.CMPQ(at, stateLen)
			build.JGE(operand.LabelRef("loaded"))
			for i, plane := range planes {
				build.VPXORQ(state.Idx(at, 1).Offset(64*i), plane, plane)
			}
			build.Label("loaded")
			storeTile(planes, t.planes.Idx(at, 1))
		})
		matrix := operand.Mem{Base: build.GP64()}
		build.LEAQ(t.maps.Offset(towerMatrix+64), matrix.Base)
		build.SUBQ(skew, matrix.Base)
		eachTile("output", 1, stateLen, func(out reg.Register) {
			u, v := t.zero(), t.zero()
			eachTile("input", 2, blockLen, func(at reg.Register) {
				product := t.multiply("u", matrix, t.planes.Idx(at, 1), 0)
				build.VPXORQ(product, u, u)
				build.VPXORQ(product, v, v)
				build.VPXORQ(t.multiply("v", matrix, t.planes.Idx(at, 1), 1), u, u)
				build.VPXORQ(t.multiply("both", matrix, t.planes.Idx(at, 1), 0, 1), v, v)
			})
			unskew := build.ZMM()
			build.VMOVDQU64(t.unskew, unskew)
			build.VPERMB(u, unskew, u)
			build.VPERMB(v, unskew, v)
			storeTile([2]reg.VecVirtual{u, v}, state.Idx(out, 1))
		})
		build.ADDQ(blockLen, data.Base)
	})
	parity := base("parity")
	eachTile("store", 1, stateLen, func(at reg.Register) {
		u, v := loadTile(state.Idx(at, 1))
		bytes := t.change(4, u, v)
		t.transpose(bytes[0], bytes[1])
		storeTile(bytes, parity.Idx(at, 1))
	})
	leave()
}

// eachTile emits a loop over the offsets below size, by steps of some tiles.
func eachTile(label string, tiles int, size reg.Register, body func(at reg.Register)) {
	at := word(0)
	build.Label(label)
	body(at)
	build.ADDQ(operand.I32(128*tiles), at)
	build.CMPQ(at, size)
	build.JL(operand.LabelRef(label))
}

func loadTile(m operand.Mem) (a, b reg.VecVirtual) {
	a, b = build.ZMM(), build.ZMM()
	build.VMOVDQU64(m, a)
	build.VMOVDQU64(m.Offset(64), b)
	return a, b
}

func storeTile(halves [2]reg.VecVirtual, m operand.Mem) {
	for i, half := range halves {
		build.VMOVDQU64(half, m.Offset(64*i))
	}
}

func (t *towerKernel) makeRotations(skew reg.GPVirtual) {
	places, by, eights := build.ZMM(), build.ZMM(), splat(8*lanes, build.ZMM())
	build.VMOVDQU64(t.maps.Offset(towerLanes), places)
	build.VPADDB(splat(lanes, build.ZMM()), places, t.byOne)
	build.VPBROADCASTB(skew.As32(), by)
	for k := range t.rotations {
		t.rotations[k] = build.ZMM()
		if k > 0 {
			build.VPADDB(eights, t.rotations[k-1], t.rotations[k])
			continue
		}
		build.VPSUBB(by, places, t.rotations[0])
		build.VPSUBB(eights, t.rotations[0], firstBytes(skew, build.K()), t.rotations[0])
	}
	build.VPADDB(by, places, places)
	build.VMOVDQU64(places, t.unskew)
}

// transpose swaps the odd bytes of a with the even bytes of b.
func (t *towerKernel) transpose(a, b reg.VecVirtual) {
	up, down := build.ZMM(), build.ZMM()
	build.VPSLLW(operand.U8(8), b, up)
	build.VPSRLW(operand.U8(8), a, down)
	build.VMOVDQU8(up, t.odd, a)
	build.VPBLENDMB(b, down, t.odd, b)
}

// change changes the basis by four bit matrices, from the given one on.
func (t *towerKernel) change(first int, a, b reg.VecVirtual) (out [2]reg.VecVirtual) {
	for i := range out {
		other := build.ZMM()
		out[i] = build.ZMM()
		build.VGF2P8AFFINEQB_BCST(operand.U8(0), t.maps.Offset(8*(first+2*i)), a, out[i])
		build.VGF2P8AFFINEQB_BCST(operand.U8(0), t.maps.Offset(8*(first+2*i+1)), b, other)
		build.VPXORQ(other, out[i], out[i])
	}
	return out
}

// multiply returns the sum of the given planes of two tiles, times the next eight runs for each.
func (t *towerKernel) multiply(label string, matrix, tiles operand.Mem, planes ...int) reg.VecVirtual {
	var rotated []reg.VecVirtual
	for tile := range 2 {
		x := build.ZMM()
		build.VMOVDQA64(tiles.Offset(128*tile+64*planes[0]), x)
		if len(planes) > 1 {
			build.VPXORQ(tiles.Offset(128*tile+64*planes[1]), x, x)
		}
		for _, rotation := range t.rotations {
			rotated = append(rotated, build.ZMM())
			build.VPERMB(x, rotation, rotated[len(rotated)-1])
		}
	}
	term := func(k int) reg.VecVirtual {
		v := build.ZMM()
		build.VGF2P8MULB(matrix.Offset(k/8*runLen+k%8*64), rotated[k], v)
		return v
	}
	sum := t.zero()
	loopAt(label, word(8), operand.U8(1), func() {
		run := term(0)
		for k := 1; k < 15; k += 2 {
			xor3(term(k), term(k+1), run)
		}
		build.VPERMB(sum, t.byOne, sum)
		xor3(run, term(15), sum)
		advance(matrix, 2*runLen)
	})
	return sum
}

// zero clears a vector without reading it, which avo would take as a reason to keep it from the start.
func (t *towerKernel) zero() reg.VecVirtual {
	v := build.ZMM()
	build.VPXORQ(t.byOne, t.byOne, v)
	return v
}
