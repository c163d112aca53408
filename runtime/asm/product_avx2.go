package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A nibbler splits 16 factors into low and high nibbles, and looks both up in the 32 products
// that belong to another.
type nibbler struct {
	products    operand.Mem
	low, shifts reg.VecVirtual
}

func newNibbler() nibbler {
	return nibbler{base("nibbles"), splat(0x0f*lanes, build.YMM()), highHalf(4)}
}

func (n nibbler) split(factors operand.Mem) reg.VecVirtual {
	nibbles := build.YMM()
	build.VBROADCASTI128(factors, nibbles)
	build.VPSRLVQ(n.shifts, nibbles, nibbles)
	build.VPAND(n.low, nibbles, nibbles)
	return nibbles
}

// productsOf loads the products that belong to a byte.
func (n nibbler) productsOf(factor operand.Mem) reg.VecVirtual {
	products, index := build.YMM(), loadByte(factor)
	build.SHLL(operand.U8(5), index.As32())
	build.VMOVDQU(n.products.Idx(index, 1), products)
	return products
}

// add adds the coefficients times a byte to the halves of sum.
func (n nibbler) add(coefficients reg.VecVirtual, data operand.Mem, sum reg.VecVirtual) {
	term := n.productsOf(data)
	build.VPSHUFB(coefficients, term, term)
	build.VPXOR(term, sum, sum)
}

// stripAVX2 keeps a sum for each column.
func stripAVX2() {
	build.TEXT("stripAVX2", build.NOSPLIT, "func(sums *[192]byte, data []byte, matrix, nibbles string, count, columns int)")
	data, left, matrix, n := base("data"), length("data"), base("matrix"), newNibbler()
	count, columns := number("count"), number("columns")
	var sums [abreast]reg.VecVirtual
	for i := range sums {
		sums[i] = zero(build.YMM())
	}
	loop(left, columns, func() {
		coefficients := n.split(matrix)
		ladder("next", count, func(i int) { n.add(coefficients, data.Offset(i), sums[i]) })
		build.ADDQ(columns, data.Base)
		advance(matrix, 16)
	})
	out := operand.Mem{Base: number("sums")}
	ladder("done", count, func(i int) { build.VMOVDQU(addHalves(sums[i]), out.Offset(16*i)) })
	leave()
}

// orderAVX2 picks each byte of rows from the sums, a vector at a time from the end. The last overlaps the one before.
func orderAVX2() {
	build.TEXT("orderAVX2", build.NOSPLIT, "func(rows []byte, sums *[192]byte, order string, columns int)")
	rows, order, at, start := base("rows"), base("order"), length("rows"), word(0)
	sixteens, outside := splat(16*lanes, build.YMM()), splat(0x70*lanes, build.YMM())
	build.Label("vector")
	build.SUBQ(operand.U8(32), at)
	build.CMOVQLT(start, at)
	sums, places, picked := operand.Mem{Base: number("sums")}, build.YMM(), zero(build.YMM())
	build.VMOVDQU(order.Idx(at, 1), places)
	loop(number("columns"), operand.U8(1), func() {
		sum, own := build.YMM(), build.YMM()
		build.VBROADCASTI128(sums, sum)
		build.VPADDUSB(outside, places, own)
		build.VPSHUFB(own, sum, sum)
		build.VPOR(sum, picked, picked)
		build.VPSUBB(sixteens, places, places)
		advance(sums, 16)
	})
	build.VMOVDQU(picked, rows.Idx(at, 1))
	build.TESTQ(at, at)
	build.JG(operand.LabelRef("vector"))
	leave()
}

// combineAVX2 does one column.
func combineAVX2() {
	build.TEXT("combineAVX2", build.NOSPLIT, "func(sum *[16]byte, coefficients, values []byte, nibbles string, columns int)")
	rows, values, columns, n, sum := base("coefficients"), base("values"), number("columns"), newNibbler(), zero(build.YMM())
	loop(length("coefficients"), operand.U8(16), func() {
		n.add(n.split(rows), values, sum)
		build.ADDQ(columns, values.Base)
		advance(rows, 16)
	})
	build.VMOVDQU(addHalves(sum), operand.Mem{Base: number("sum")})
	leave()
}
