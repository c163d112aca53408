package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A nibbler splits a row's 16 coefficients into low and high nibbles, and looks both up in
// the 32 products that belong to a data byte.
type nibbler struct {
	products    operand.Mem
	low, shifts reg.VecVirtual
}

func newNibbler() nibbler {
	return nibbler{base("nibbles"), splat(0x0f*lanes, build.YMM()), highHalf(4)}
}

func (n nibbler) split(row operand.Mem) reg.VecVirtual {
	coefficients := build.YMM()
	build.VBROADCASTI128(row, coefficients)
	build.VPSRLVQ(n.shifts, coefficients, coefficients)
	build.VPAND(n.low, coefficients, coefficients)
	return coefficients
}

// add adds the coefficients times a byte to the halves of sum.
func (n nibbler) add(coefficients reg.VecVirtual, data operand.Mem, sum reg.VecVirtual) {
	term, index := build.YMM(), loadByte(data)
	build.SHLL(operand.U8(5), index.As32())
	build.VMOVDQU(n.products.Idx(index, 1), term)
	build.VPSHUFB(coefficients, term, term)
	build.VPXOR(term, sum, sum)
}

// storeHalves stores the sum of the halves of a vector.
func storeHalves(sum reg.VecVirtual, out operand.Mem) {
	high := build.XMM()
	build.VEXTRACTI128(operand.U8(1), sum, high)
	build.VPXOR(sum.AsX(), high, high)
	build.VMOVDQU(high, out)
}

// stripAVX2 keeps a sum for each column.
func stripAVX2() {
	build.TEXT("stripAVX2", build.NOSPLIT, "func(sums *[192]byte, data []byte, matrix, nibbles string, count, columns int)")
	data, left, matrix, n := base("data"), length("data"), base("matrix"), newNibbler()
	count, columns := build.Load(build.Param("count"), build.GP64()), build.Load(build.Param("columns"), build.GP64())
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
	out := operand.Mem{Base: build.Load(build.Param("sums"), build.GP64())}
	ladder("done", count, func(i int) { storeHalves(sums[i], out.Offset(16*i)) })
	leave()
}

// combineAVX2 does one column.
func combineAVX2() {
	build.TEXT("combineAVX2", build.NOSPLIT, "func(sum *[16]byte, coefficients, values []byte, nibbles string, columns int)")
	rows, values, columns, n, sum := base("coefficients"), base("values"), build.Load(build.Param("columns"), build.GP64()), newNibbler(), zero(build.YMM())
	loop(length("coefficients"), operand.U8(16), func() {
		n.add(n.split(rows), values, sum)
		build.ADDQ(columns, values.Base)
		advance(rows, 16)
	})
	storeHalves(sum, operand.Mem{Base: build.Load(build.Param("sum"), build.GP64())})
	leave()
}
