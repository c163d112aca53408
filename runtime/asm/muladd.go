package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// sliceLen is the size of a slice's header.
const sliceLen = 24

// matrices stores the bit matrix of the product with each factor, eight at a time: the factor's
// multiples of the powers of two, transposed.
func matrices() {
	build.TEXT("matricesGFNI", build.NOSPLIT, "func(matrices *[256]uint64, factors []byte)")
	out, factors, left := operand.Mem{Base: number("matrices")}, base("factors"), length("factors")
	there, back := isomorphism()
	toAES, fromAES, powers, mapped := splat(there, build.ZMM()), splat(back, build.ZMM()), splat(0x0102040810204080, build.ZMM()), build.ZMM()
	build.VGF2P8AFFINEQB(operand.U8(0), toAES, powers, mapped)
	zeros := zero(build.ZMM())
	loop(left, operand.U8(8), func() {
		v := build.ZMM()
		build.VPMOVZXBQ_Z(factors, firstUpTo(8, left, build.K()), v)
		build.VPMULTISHIFTQB(v, zeros, v)
		build.VGF2P8AFFINEQB(operand.U8(0), toAES, v, v)
		build.VGF2P8MULB(mapped, v, v)
		build.VGF2P8AFFINEQB(operand.U8(0), fromAES, v, v)
		build.VGF2P8AFFINEQB(operand.U8(0), v, powers, v)
		build.VMOVDQU64(v, out)
		advance(factors, 8)
		advance(out, 64)
	})
	leave()
}

// eachSource emits a loop that gives body the address of every source.
func eachSource(body func(src operand.Mem)) {
	sources := base("sources")
	loopAt("source", length("sources"), operand.U8(1), func() {
		src := operand.Mem{Base: build.GP64()}
		build.MOVQ(sources, src.Base)
		body(src)
		advance(sources, sliceLen)
	})
}

// addProductsGFNI keeps 256 bytes of up to four rows in registers.
func addProductsGFNI() {
	const wide, high = 4, 4
	build.TEXT("addProductsGFNI", build.NOSPLIT, "func(dst []byte, sources [][]byte, matrices []uint64, size, count, rows int)")
	left, count, rows := number("size"), number("count"), number("rows")
	at := word(0)
	loop(left, operand.I32(64*wide), func() {
		var masks [wide]reg.OpmaskVirtual
		var sums [high][wide]reg.VecVirtual
		for i := range masks {
			rest := build.GP64()
			build.LEAQ(operand.Mem{Base: left, Disp: -64 * i}, rest)
			build.TESTQ(rest, rest)
			build.CMOVQLT(word(0), rest)
			masks[i] = firstUpTo(64, rest, build.K())
			for row := range sums {
				sums[row][i] = zero(build.ZMM())
			}
		}
		matrices := base("matrices")
		eachSource(func(src operand.Mem) {
			var in [wide]reg.VecVirtual
			for i := range in {
				in[i] = build.ZMM()
				build.VMOVDQU8_Z(src.Idx(at, 1).Offset(64*i), masks[i], in[i])
			}
			ladderOf(high, "next", count, func(row int) {
				matrix := build.ZMM()
				build.VPBROADCASTQ(matrices.Offset(8*row), matrix)
				for i, x := range in {
					term := build.ZMM()
					build.VGF2P8AFFINEQB(operand.U8(0), matrix, x, term)
					build.VPXORQ(term, sums[row][i], sums[row][i])
				}
			})
			build.LEAQ(matrices.Idx(rows, 8), matrices.Base)
		})
		dst, size := base("dst"), number("size")
		ladderOf(high, "done", count, func(row int) {
			for i, sum := range sums[row] {
				old := build.ZMM()
				build.VMOVDQU8_Z(dst.Idx(at, 1).Offset(64*i), masks[i], old)
				build.VPXORQ(old, sum, sum)
			}
			for i, sum := range sums[row] {
				build.VMOVDQU8(sum, masks[i], dst.Idx(at, 1).Offset(64*i))
			}
			build.ADDQ(size, dst.Base)
		})
		build.ADDQ(operand.I32(64*wide), at)
	})
	leave()
}

// addProductsAVX2 does 64 bytes of one row at a time. The sources are read from offset on.
func addProductsAVX2() {
	build.TEXT("addProductsAVX2", build.NOSPLIT, "func(dst []byte, sources [][]byte, nibbles *[32][4]uint64, offset int)")
	dst, at, mask := base("dst"), number("offset"), splat(0x0f*lanes, build.YMM())
	loop(length("dst"), operand.U8(64), func() {
		sums, nibbles := [2]reg.VecVirtual{build.YMM(), build.YMM()}, operand.Mem{Base: number("nibbles")}
		for i, sum := range sums {
			build.VMOVDQU(dst.Offset(32*i), sum)
		}
		eachSource(func(src operand.Mem) {
			products := [2]reg.VecVirtual{build.YMM(), build.YMM()}
			for half, table := range products {
				build.VBROADCASTI128(nibbles.Offset(16*half), table)
			}
			for i, sum := range sums {
				halves := [2]reg.VecVirtual{build.YMM(), build.YMM()}
				build.VMOVDQU(src.Idx(at, 1).Offset(32*i), halves[0])
				build.VPSRLW(operand.U8(4), halves[0], halves[1])
				for half, x := range halves {
					build.VPAND(mask, x, x)
					build.VPSHUFB(x, products[half], x)
					build.VPXOR(x, sum, sum)
				}
			}
			advance(nibbles, 32)
		})
		for i, sum := range sums {
			build.VMOVDQU(sum, dst.Offset(32*i))
		}
		advance(dst, 64)
		build.ADDQ(operand.U8(64), at)
	})
	leave()
}
