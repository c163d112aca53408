package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The parts of the table of towerAVX2, as rt.NarrowPairParity describes them.
const (
	narrowMaps   = 256 * 32
	narrowMatrix = narrowMaps + 8*16
)

// towerParityAVX2 divides 64 rows at a time. A product in the tower is three over GF(256), by Karatsuba's method,
// so a block becomes three planes of bytes: u, v and their sum.
func towerParityAVX2() {
	build.TEXT("towerAVX2", build.NOSPLIT, "func(planes *[192]byte, data []byte, table string)")
	planes, data, table := operand.Mem{Base: number("planes")}, base("data"), base("table")
	loopAt("block", length("data"), operand.I32(128), func() {
		for half := range 2 {
			addToPlanes(planes.Offset(32*half), data.Offset(64*half), table.Offset(narrowMaps))
		}
		sums := multiplyPlanes(planes, table)
		for half := range 2 {
			// A sum has the products with the low nibbles in one lane, and with the high ones in the other.
			var folded [3]reg.VecVirtual
			for plane := range folded {
				a, b := sums[plane][2*half], sums[plane][2*half+1]
				folded[plane] = build.YMM()
				build.VPERM2I128(operand.U8(0x20), b, a, folded[plane])
				build.VPERM2I128(operand.U8(0x31), b, a, a)
				build.VPXOR(a, folded[plane], folded[plane])
			}
			for plane, other := range folded[1:] {
				build.VPXOR(folded[0], other, other)
				build.VMOVDQU(other, planes.Offset(64*plane+32*half))
			}
		}
		advance(data, 128)
	})
	leave()
}

// addToPlanes leads 32 elements into the tower, and adds them to the planes.
func addToPlanes(planes, data, maps operand.Mem) {
	low, nibble := splat(0x00ff00ff00ff00ff, build.YMM()), splat(0x0f*lanes, build.YMM())
	var parts [4]reg.VecVirtual // the nibbles of the first byte of each element, and of the second
	var a, b [2]reg.VecVirtual
	for i := range a {
		a[i], b[i] = build.YMM(), build.YMM()
		build.VMOVDQU(data.Offset(32*i), b[i])
		build.VPAND(low, b[i], a[i])
		build.VPSRLW(operand.U8(8), b[i], b[i])
	}
	for i, pair := range [][2]reg.VecVirtual{a, b} {
		parts[2*i], parts[2*i+1] = pair[0], pair[1]
		build.VPACKUSWB(pair[1], pair[0], pair[0])
		build.VPSRLW(operand.U8(4), pair[0], pair[1])
		build.VPAND(nibble, pair[0], pair[0])
		build.VPAND(nibble, pair[1], pair[1])
	}
	var sums [2]reg.VecVirtual
	for plane := range sums {
		sums[plane] = build.YMM()
		build.VMOVDQU(planes.Offset(64*plane), sums[plane])
		for i, part := range parts {
			term := build.YMM()
			build.VBROADCASTI128(maps.Offset(16*(4*plane+i)), term)
			build.VPSHUFB(part, term, term)
			build.VPXOR(term, sums[plane], sums[plane])
		}
		build.VMOVDQU(sums[plane], planes.Offset(64*plane))
	}
	build.VPXOR(sums[0], sums[1], sums[1])
	build.VMOVDQU(sums[1], planes.Offset(128))
}

// multiplyPlanes returns each plane times its matrix.
func multiplyPlanes(planes, table operand.Mem) (sums [3][4]reg.VecVirtual) {
	const abreast = 4
	for plane := range sums {
		for i := range sums[plane] {
			sums[plane][i] = zero(build.YMM())
		}
	}
	scalars, matrix := operand.Mem{Base: build.GP64()}, operand.Mem{Base: build.GP64()}
	build.MOVQ(planes.Base, scalars.Base)
	build.LEAQ(table.Offset(narrowMatrix), matrix.Base)
	loopAt("row", word(64), operand.U8(abreast), func() {
		for k := range abreast * len(sums) {
			plane, at, products := k%len(sums), build.GP64(), build.YMM()
			build.MOVBQZX(scalars.Offset(64*plane+k/len(sums)), at)
			build.SHLQ(operand.U8(5), at)
			build.VMOVDQU(table.Idx(at, 1), products)
			for i, sum := range sums[plane] {
				term := build.YMM()
				build.VPSHUFB(matrix.Offset(128*k+32*i), products, term)
				build.VPXOR(term, sum, sum)
			}
		}
		advance(scalars, abreast)
		advance(matrix, abreast*len(sums)*128)
	})
	return sums
}

// bitMultiplier stores on the stack the products of 16 elements of the tower with each bit of another. It returns
// a function that adds x·y to sum.
func bitMultiplier(multiples operand.Mem, x reg.VecVirtual) func(y, sum reg.VecVirtual) {
	modulus, beta := splat(0x1b*lanes, build.YMM()), build.YMM()
	// βx has towerConstant times v for its u, and u + v for its v.
	build.VPSLLW(operand.U8(8), x, beta)
	build.VPXOR(x, beta, beta)
	build.VPSRLW(operand.U8(8), beta, beta)
	build.VPSLLW(operand.U8(8), beta, beta)
	for bit := range 16 {
		if bit == 8 {
			x = beta
		}
		build.VMOVDQU(x, multiples.Offset(32*bit))
		carry := build.YMM()
		if 1<<bit == towerConstant {
			build.VPSRLW(operand.U8(8), x, carry)
			build.VPXOR(carry, beta, beta)
		}
		build.VPCMPGTB(x, zero(carry), carry)
		build.VPAND(modulus, carry, carry)
		build.VPADDB(x, x, x)
		build.VPXOR(carry, x, x)
	}
	return func(y, sum reg.VecVirtual) {
		sums := []reg.VecVirtual{sum, zero(build.YMM()), zero(build.YMM()), zero(build.YMM())}
		for bit := range 16 {
			term := build.YMM()
			build.VPSLLW(operand.U8(15-bit), y, term)
			build.VPSRAW(operand.U8(15), term, term)
			build.VPAND(multiples.Offset(32*bit), term, term)
			build.VPXOR(term, sums[bit%4], sums[bit%4])
		}
		build.VPXOR(sums[1], sum, sum)
		build.VPXOR(sums[3], sums[2], sums[2])
		build.VPXOR(sums[2], sum, sum)
	}
}

// evaluateAVX2 takes whole vectors of points.
func evaluateAVX2() {
	build.TEXT("evaluateAVX2", 0, "func(values, poly, points []uint16)")
	values, points, multiples := base("values"), base("points"), build.AllocLocal(16*32)
	loopAt("points", length("points"), operand.U8(16), func() {
		x, y, poly := build.YMM(), zero(build.YMM()), base("poly")
		build.VMOVDQU(points, x)
		addProduct := bitMultiplier(multiples, x)
		loop(length("poly"), operand.U8(1), func() {
			sum := build.YMM()
			build.VPBROADCASTW(poly, sum)
			addProduct(y, sum)
			build.VMOVDQA(sum, y)
			advance(poly, 2)
		})
		build.VMOVDQU(y, values)
		advance(points, 32)
		advance(values, 32)
	})
	leave()
}

// timesRootsAVX2 takes whole vectors of coefficients, and passes the last of each on to the next.
func timesRootsAVX2() {
	build.TEXT("timesRootsAVX2", 0, "func(poly, points []uint16)")
	point, multiples := base("points"), build.AllocLocal(16*32)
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
