package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These are the sizes of rt.NarrowPairParity, which describes the method and the table.
const (
	tapBytes = 128
	gapBytes = 48
)

// pairModulus has the exponents of z¹⁶ in GF(65536), besides 0.
var pairModulus = [...]uint8{2, 3, 5}

// foldPairs runs a filter over the elements, and feeds its output back in further on.
//
// The products of the low and of the high bytes are summed apart, since one table then serves both. Tap
// 32h + 4l + j is lane l of half h of vector j, so a step shifts one vector and renames the others.
func foldPairs() {
	build.TEXT("foldPairsAVX2", 0, "func(word []byte, taps string)")
	at, products := base("word"), productsOfBytes(base("taps"))
	var sums [2][4]reg.VecVirtual
	for i := range 8 {
		sums[i/4][i%4] = zero(build.YMM())
	}
	swap := build.YMM()
	build.VPUNPCKLQDQ(splat(0x0e0f0c0d0a0b0809, build.YMM()), splat(0x0607040502030001, build.YMM()), swap)

	batch := func(fed bool) {
		out := [2]reg.VecVirtual{zero(build.YMM()), zero(build.YMM())}
		for i := range 16 {
			sum, first := sums[i%2], i/2%4
			if fed {
				row := build.GP64()
				build.MOVBQZX(at.Offset(i), row)
				build.SHLQ(operand.U8(7), row)
				build.ADDQ(products.Base, row)
				for j := range sum {
					build.VPXOR(operand.Mem{Base: row, Disp: 32 * j}, sum[(first+j)%4], sum[(first+j)%4])
				}
			}
			build.VPALIGNR(operand.U8(2), out[i%2], sum[first], out[i%2])
			build.VPSRLDQ(operand.U8(2), sum[first], sum[first])
		}
		addShifted(out[1], out[0])
		build.VPSHUFB(swap, out[1], out[1])
		build.VEXTRACTI128(operand.U8(1), out[1], out[0].AsX())
		for half, part := range []reg.Register{out[1].AsX(), out[0].AsX()} {
			build.VPXOR(at.Offset(gapBytes+tapBytes/2*half), part, part)
			build.VMOVDQU(part, at.Offset(gapBytes+tapBytes/2*half))
		}
		advance(at, 16)
	}
	loopAt("feed", length("word"), operand.U8(16), func() { batch(true) })
	loopAt("drain", word(tapBytes/2), operand.U8(16), func() { batch(false) })
	leave()
}

// productsOfBytes stores on the stack the product of the taps with each byte, given those with each bit.
// A constant table could not be aligned, and then half of the loads would cost double.
func productsOfBytes(taps operand.Mem) operand.Mem {
	products, to := alignedLocal(256*tapBytes), operand.Mem{Base: build.GP64()}
	for j := range 4 {
		build.VMOVDQA(zero(build.YMM()), products.Offset(32*j))
	}
	build.LEAQ(products.Offset(tapBytes), to.Base)
	loopAt("bit", word(8), operand.U8(1), func() {
		var bit [4]reg.VecVirtual
		for j := range bit {
			bit[j] = build.YMM()
			build.VMOVDQU(taps.Offset(32*j), bit[j])
		}
		from, size := operand.Mem{Base: build.GP64()}, build.GP64()
		build.MOVQ(products.Base, from.Base)
		build.MOVQ(to.Base, size)
		build.SUBQ(products.Base, size)
		loopAt("entry", size, operand.I32(tapBytes), func() {
			for j := range bit {
				sum := build.YMM()
				build.VPXOR(from.Offset(32*j), bit[j], sum)
				build.VMOVDQA(sum, to.Offset(32*j))
			}
			advance(from, tapBytes)
			advance(to, tapBytes)
		})
		advance(taps, tapBytes)
	})
	return products
}

// addShifted adds x·z⁸ to sum, and changes x.
func addShifted(sum, x reg.VecVirtual) {
	high := build.YMM()
	build.VPSRLW(operand.U8(8), x, high)
	build.VPSLLW(operand.U8(8), x, x)
	build.VPXOR(high, sum, sum)
	for _, exponent := range pairModulus {
		build.VPXOR(x, sum, sum)
		build.VPSLLW(operand.U8(exponent), high, x)
	}
	build.VPXOR(x, sum, sum)
}

// dividePairs is long division, an element at a time.
func dividePairs() {
	build.TEXT("dividePairsAVX2", build.NOSPLIT, "func(word []byte, multiples string)")
	at, multiples := base("word"), base("multiples")
	loop(length("word"), operand.U8(2), func() {
		var rows [4]reg.GPVirtual
		for i := range rows {
			rows[i] = build.GP64()
			build.MOVBQZX(at.Offset(i/2), rows[i])
			build.SHLQ(operand.U8(3+i%2*4), rows[i])
			build.ANDQ(operand.I32(15*tapBytes), rows[i])
		}
		advance(at, 2)
		for j := range 4 {
			sum := build.YMM()
			build.VMOVDQU(at.Offset(32*j), sum)
			for i, row := range rows {
				build.VPXOR(multiples.Offset(16*tapBytes*i+32*j).Idx(row, 1), sum, sum)
			}
			build.VMOVDQU(sum, at.Offset(32*j))
		}
	})
	leave()
}
