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
	n := nibbler{base("nibbles"), splat(0x0f*lanes, build.YMM()), splat(4, build.YMM())}
	build.VPERM2I128(operand.U8(0x08), n.shifts, n.shifts, n.shifts)
	return n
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

// stripAVX2 keeps the coefficients of eight rows in registers, or at the end those of one,
// while it passes over the columns.
func stripAVX2() {
	build.TEXT("stripAVX2", build.NOSPLIT, "func(sums *[192]byte, data []byte, matrix, nibbles string, count, columns int)")
	local := build.AllocLocal(32*abreast + 32)
	data, left, matrix, n := base("data"), length("data"), base("matrix"), newNibbler()
	var times [8]reg.Register
	times[1] = build.Load(build.Param("columns"), build.GP64())
	for _, k := range []int{3, 5, 7} {
		times[k] = build.GP64()
		build.IMUL3Q(operand.U8(k), times[1], times[k])
	}
	eachColumn := func(label string, body func(sum operand.Mem)) {
		sum := operand.Mem{Base: build.GP64()}
		build.LEAQ(local.Offset(31), sum.Base)
		build.ANDQ(operand.I8(-32), sum.Base)
		loopAt(label, build.Load(build.Param("count"), build.GP64()), operand.U8(1), func() {
			body(sum)
			advance(sum, 32)
		})
	}
	rows := func(label string, count int) {
		coefficients, first := make([]reg.VecVirtual, count), operand.Mem{Base: build.GP64()}
		for row := range coefficients {
			coefficients[row] = n.split(matrix.Offset(16 * row))
		}
		build.MOVQ(data.Base, first.Base)
		eachColumn(label, func(at operand.Mem) {
			sum := build.YMM()
			build.VMOVDQA(at, sum)
			for row, c := range coefficients {
				if scale := row & -row; row == 0 {
					n.add(c, first, sum)
				} else {
					n.add(c, first.Idx(times[row/scale], uint8(scale)), sum)
				}
			}
			build.VMOVDQA(sum, at)
			advance(first, 1)
		})
		step := build.GP64()
		build.IMUL3Q(operand.U8(count), times[1], step)
		build.ADDQ(step, data.Base)
		advance(matrix, 16*count)
		build.SUBQ(step, left)
		build.JG(operand.LabelRef("rows"))
	}

	zeros := zero(build.YMM())
	eachColumn("clear", func(sum operand.Mem) { build.VMOVDQA(zeros, sum) })
	build.Label("rows")
	build.CMPQ(left, times[7])
	build.JLE(operand.LabelRef("few"))
	rows("eight", 8)
	build.JMP(operand.LabelRef("done"))
	build.Label("few")
	rows("one", 1)
	build.Label("done")
	out := operand.Mem{Base: build.Load(build.Param("sums"), build.GP64())}
	eachColumn("store", func(at operand.Mem) {
		sum := build.YMM()
		build.VMOVDQA(at, sum)
		storeHalves(sum, out)
		advance(out, 16)
	})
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
