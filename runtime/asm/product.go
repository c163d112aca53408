package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// abreast is the number of sums that a kernel keeps in registers.
const abreast = 12

// ladder emits step for 0 to count−1, where count is 1 to abreast.
func ladder(end string, count reg.Register, step func(i int)) {
	for i := range abreast {
		if step(i); i+1 < abreast {
			build.CMPQ(count, operand.U8(i+1))
			build.JEQ(operand.LabelRef(end))
		}
	}
	build.Label(end)
}

// productGFNI takes four rows at a time. A vector holds their 16 coefficients each,
// and is multiplied by one that holds each row's data byte 16 times.
//
// The tall kernel keeps a sum for each column. The wide one has one column, and
// keeps a sum for each block of the matrix.
func productGFNI(name string, wide bool) {
	signature := "func(sums *[192]byte, data []byte, matrix, order string, count int)"
	if wide {
		signature = "func(sums *[192]byte, data []byte, matrix string, count int)"
	}
	build.TEXT(name, build.NOSPLIT, signature)
	data, left, matrix := base("data"), length("data"), base("matrix")
	count, columns := build.Load(build.Param("count"), build.GP64()), word(1)
	if !wide {
		build.MOVQ(count, columns)
	}
	step, blockLen := build.GP64(), build.GP64()
	build.IMUL3Q(operand.U8(4), columns, step)
	if wide {
		build.LEAQ(operand.Mem{Base: left, Disp: 3}, blockLen)
		build.ANDQ(operand.I8(-4), blockLen)
		build.SHLQ(operand.U8(4), blockLen)
	}

	build.Comment("Byte i of the first selector is the offset of row i/16.")
	var sums, selectors [abreast]reg.VecVirtual
	stride, k := build.ZMM(), build.K()
	build.VPBROADCASTB(columns.As32(), stride)
	selectors[0] = zero(build.ZMM())
	for row := 1; row < 4; row++ {
		build.KMOVQ(word(^uint64(0)<<(16*row)), k)
		build.VPADDB(stride, selectors[0], k, selectors[0])
	}
	ones := splat(lanes, build.ZMM())
	for i := range abreast {
		if sums[i] = zero(build.ZMM()); i > 0 && !wide {
			selectors[i] = build.ZMM()
			build.VPADDB(ones, selectors[i-1], selectors[i])
		}
	}
	there, back := isomorphism()
	toAES := splat(there, build.ZMM())
	firstBytes(step, k)

	loop(left, step, func() {
		build.CMPQ(left, step)
		build.JGE(operand.LabelRef("load"))
		firstBytes(left, k)
		build.Label("load")
		rows, term := build.ZMM(), build.ZMM()
		build.VMOVDQU8_Z(data, k, rows)
		build.VGF2P8AFFINEQB(operand.U8(0), toAES, rows, rows)
		if wide {
			block := operand.Mem{Base: build.GP64()}
			build.MOVQ(matrix.Base, block.Base)
			build.VPERMB(rows, selectors[0], rows)
			ladder("next", count, func(i int) {
				build.VGF2P8MULB(block, rows, term)
				build.VPXORQ(term, sums[i], sums[i])
				build.ADDQ(blockLen, block.Base)
			})
		} else {
			coefficients := build.ZMM()
			build.VMOVDQU64(matrix, coefficients)
			ladder("next", count, func(i int) {
				build.VPERMB(rows, selectors[i], term)
				build.VGF2P8MULB(coefficients, term, term)
				build.VPXORQ(term, sums[i], sums[i])
			})
		}
		build.ADDQ(step, data.Base)
		advance(matrix, 64)
	})

	joined := [...]reg.VecVirtual{zero(build.ZMM()), zero(build.ZMM()), zero(build.ZMM())}
	ladder("done", count, func(i int) {
		sum, other := sums[i], build.ZMM()
		for _, swap := range []operand.U8{0x4e, 0xb1} {
			build.VSHUFI64X2(swap, sum, sum, other)
			build.VPXORQ(other, sum, sum)
		}
		build.VINSERTI32X4(operand.U8(i%4), sum.AsX(), joined[i/4], joined[i/4])
	})
	out, fromAES := operand.Mem{Base: build.Load(build.Param("sums"), build.GP64())}, splat(back, build.ZMM())
	for i, v := range joined {
		if !wide {
			order, third := base("order").Offset(64*i), build.ZMM()
			v = build.ZMM()
			build.VMOVDQU64(order, v)
			build.VPMOVB2M(v, k)
			build.VPERMB(joined[2], v, third)
			build.VPERMI2B(joined[1], joined[0], v)
			build.VMOVDQU8(third, k, v)
		}
		build.VGF2P8AFFINEQB(operand.U8(0), fromAES, v, v)
		build.VMOVDQU64(v, out.Offset(64*i))
	}
	leave()
}

// productAVX2 splits a row's 16 coefficients into low and high nibbles, and looks
// both up in the 32 products that belong to a data byte.
func productAVX2() {
	build.TEXT("tallAVX2", build.NOSPLIT, "func(sums *[192]byte, data []byte, matrix, nibbles string, count, columns int)")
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

// firstBytes makes k the mask of the first n bytes.
func firstBytes(n reg.Register, k reg.OpmaskVirtual) reg.OpmaskVirtual {
	mask := word(^uint64(0))
	build.BZHIQ(n, mask, mask)
	build.KMOVQ(mask, k)
	return k
}

func zero(v reg.VecVirtual) reg.VecVirtual {
	if v.Size() == 64 {
		build.VPXORQ(v, v, v)
	} else {
		build.VPXOR(v, v, v)
	}
	return v
}

// isomorphism returns the bit matrices of the map from GF(256) modulo 0x11D to
// GFNI's field, modulo 0x11B, and of its inverse. It takes x to x+1, which is a root
// of the first modulus in the second field.
func isomorphism() (there, back uint64) {
	var image, source [256]byte
	for a, b := 1, 1; image[a] == 0; a, b = a<<1^a>>7*0x11d, b^b<<1^b>>7*0x11b {
		image[a], source[b] = byte(b), byte(a)
	}
	for in := range 8 {
		for out := range 8 {
			there |= uint64(image[1<<in]>>out&1) << (8*(7-out) + in)
			back |= uint64(source[1<<in]>>out&1) << (8*(7-out) + in)
		}
	}
	return there, back
}
