package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// shortRowsGFNI does up to eight columns, twice eight rows at a time. Each row has a word of a vector, and
// each column has two sums: for the first eight coefficients, and for the others. So one move of
// a column's bytes serves two products, and it is a shift, which need not queue with them.
func shortRowsGFNI() {
	const most = 8
	build.TEXT("shortRowsGFNI", build.NOSPLIT, "func(parity, data []byte, matrix, order string, columns int)")
	there, back := isomorphism()
	data, left, matrix, columns, toAES := base("data"), length("data"), base("matrix"), number("columns"), splat(there, build.ZMM())
	step, starts, spread, selectors := build.GP64(), word(0x0703060205010400), build.ZMM(), build.AllocLocal(64)
	build.IMUL3Q(operand.U8(8), columns, step)
	build.IMULQ(columns, starts)
	build.VPADDB(splat(0x0706050403020100, build.ZMM()), eachInAWord(starts), spread)
	build.VMOVDQU64(eachInAWord(word(0x3830282018100800)), selectors)
	var sums [most][2]reg.VecVirtual
	for i := range sums {
		sums[i] = [2]reg.VecVirtual{zero(build.ZMM()), zero(build.ZMM())}
	}

	twoSteps, masks, quarters := build.GP64(), [2]reg.OpmaskVirtual{}, [4]reg.Register{}
	build.IMUL3Q(operand.U8(2), step, twoSteps)
	for i := range masks {
		masks[i] = firstBytes(step, build.K())
	}
	for i := range quarters {
		quarters[i] = word(uint64(64 * i))
	}
	loop(left, twoSteps, func() {
		build.CMPQ(left, twoSteps)
		build.JL(operand.LabelRef("last"))
		build.Label("rows")
		var rows [2]reg.VecVirtual
		var coefficients [2][2]reg.VecVirtual
		for i := range rows {
			rows[i], coefficients[i] = build.ZMM(), [2]reg.VecVirtual{build.ZMM(), build.ZMM()}
			build.VMOVDQU8_Z(data, masks[i], rows[i])
			build.ADDQ(step, data.Base)
			build.VGF2P8AFFINEQB(operand.U8(0), toAES, rows[i], rows[i])
			build.VPERMB(rows[i], spread, rows[i])
			first, next := coefficients[i][1], build.ZMM()
			build.VMOVDQU64(matrix.Idx(quarters[2*i], 1), first)
			build.VMOVDQU64(matrix.Idx(quarters[2*i+1], 1), next)
			build.VPUNPCKLQDQ(next, first, coefficients[i][0])
			build.VPUNPCKHQDQ(next, first, coefficients[i][1])
		}
		ladderOf(most, "next", columns, func(i int) {
			column := [2]reg.VecVirtual{build.ZMM(), build.ZMM()}
			build.VPBROADCASTQ(selectors.Offset(8*i), column[1])
			build.VPMULTISHIFTQB(rows[0], column[1], column[0])
			build.VPMULTISHIFTQB(rows[1], column[1], column[1])
			for half, sum := range sums[i] {
				terms := [2]reg.VecVirtual{build.ZMM(), build.ZMM()}
				for k, term := range terms {
					build.VGF2P8MULB(coefficients[k][half], column[k], term)
				}
				xor3(terms[0], terms[1], sum)
			}
		})
		advance(matrix, 256)
	})

	var joined [most]reg.VecVirtual
	for i, sum := range sums {
		joined[i] = build.ZMM()
		build.VPUNPCKLQDQ(sum[1], sum[0], joined[i])
		build.VPUNPCKHQDQ(sum[1], sum[0], sum[0])
		build.VPXORQ(sum[0], joined[i], joined[i])
	}
	first, others := addQuarters(joined[:4]), addQuarters(joined[4:])
	parity, order, fromAES, size := base("parity"), base("order"), splat(back, build.ZMM()), length("parity")
	loopAt("store", size, operand.U8(64), func() {
		v := build.ZMM()
		build.VMOVDQU64(order, v)
		build.VPERMI2B(others, first, v)
		build.VGF2P8AFFINEQB(operand.U8(0), fromAES, v, v)
		build.VMOVDQU8(v, firstUpTo(64, size, build.K()), parity)
		advance(order, 64)
		advance(parity, 64)
	})
	leave()

	build.Label("last")
	build.Comment("Rows past the end are zeros, so any part of the matrix serves for them.")
	rest, none := build.GP64(), word(0)
	firstUpTo(64, left, masks[0])
	build.MOVQ(left, rest)
	build.SUBQ(step, rest)
	build.CMOVQLT(none, rest)
	firstBytes(rest, masks[1])
	for i := 1; i < len(quarters); i++ {
		build.IMUL3Q(operand.U8(4*i), columns, rest)
		build.CMPQ(left, rest)
		build.CMOVQLE(none, quarters[i])
	}
	build.JMP(operand.LabelRef("rows"))
}

// eachInAWord returns a vector whose word i is filled with byte i of a register.
func eachInAWord(r reg.Register) reg.VecVirtual {
	v := build.ZMM()
	build.VMOVQ(r, v.AsX())
	build.VPMOVZXBQ(v.AsX(), v)
	build.VPMULTISHIFTQB(v, zero(build.ZMM()), v)
	return v
}

// addQuarters returns a vector whose quarter i is the sum of the quarters of vector i.
func addQuarters(v []reg.VecVirtual) reg.VecVirtual {
	halve := func(a, b reg.VecVirtual) reg.VecVirtual {
		even, odd := build.ZMM(), build.ZMM()
		build.VSHUFI64X2(operand.U8(0x88), b, a, even)
		build.VSHUFI64X2(operand.U8(0xdd), b, a, odd)
		build.VPXORQ(odd, even, even)
		return even
	}
	return halve(halve(v[0], v[1]), halve(v[2], v[3]))
}
