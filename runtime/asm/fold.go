package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A folder holds what the passes of foldAVX2 share. They add up the sums of the coefficients, each
// a row after the one before, in a window that moves along out.
type folder struct {
	root, at      reg.Register
	out           operand.Mem
	window        [2]reg.VecVirtual
	down, across  operand.Mem // shuffles that move the window by a row
	inBlock       operand.Mem // the bytes of its second half that a block has
	nibbler       nibbler
	columns, rows reg.Register
}

// fold multiplies 32 bytes of data at a time by one coefficient, where stripAVX2 multiplies
// 16 coefficients by one byte. That spares a lookup for every byte.
func fold() {
	build.TEXT("foldAVX2", build.NOSPLIT, "func(sum, data []byte, matrix, nibbles string, roots, columns, rows int)")
	f := folder{
		root: word(0), at: word(0), out: build.AllocLocal(16*16 + 64), window: [2]reg.VecVirtual{zero(build.XMM()), zero(build.XMM())},
		down: build.AllocLocal(16), across: build.AllocLocal(16), inBlock: build.AllocLocal(16),
		nibbler: newNibbler(), columns: number("columns"), rows: number("rows"),
	}
	blockLen := number("rows")
	build.IMULQ(f.columns, blockLen)
	build.SHLQ(operand.U8(4), f.rows)
	places, v := splat(0x0706050403020100, build.YMM()), build.YMM()
	build.VPUNPCKLQDQ(splat(0x0f0e0d0c0b0a0908, build.YMM()), places, places)
	everyByte(f.columns, v)
	build.VPADDB(places, v, v)
	build.VPADDB(splat(0x70*lanes, build.YMM()), v, v)
	build.VMOVDQU(v.AsX(), f.down)
	build.VPXOR(splat(0x80*lanes, build.YMM()), v, v)
	build.VMOVDQU(v.AsX(), f.across)
	everyByte(blockLen, v)
	build.VPADDB(splat(16*lanes, build.YMM()), places, places)
	build.VPCMPGTB(places, v, v)
	build.VMOVDQU(v.AsX(), f.inBlock)

	left := number("roots")
	for _, count := range []int{4, 2} {
		test, done := fmt.Sprint("pass", count), fmt.Sprint("done", count)
		build.Label(test)
		build.CMPQ(left, operand.U8(count-2))
		build.JLE(operand.LabelRef(done))
		f.pass(count, blockLen)
		build.SUBQ(operand.U8(count), left)
		build.JMP(operand.LabelRef(test))
		build.Label(done)
	}
	build.Comment("Zeros follow, up to a whole vector.")
	build.VMOVDQU(f.window[0], f.out.Idx(f.at, 1))
	build.VMOVDQU(f.window[1], f.out.Idx(f.at, 1).Offset(16))
	build.VMOVDQU(zero(build.YMM()), f.out.Idx(f.at, 1).Offset(32))

	sum, at := base("sum"), word(0)
	loopAt("add", length("sum"), operand.U8(32), func() {
		v := build.YMM()
		build.VMOVDQU(f.out.Idx(at, 1), v)
		build.VPXOR(sum.Idx(at, 1), v, v)
		build.VMOVDQU(v, sum.Idx(at, 1))
		build.ADDQ(operand.U8(32), at)
	})
	leave()
}

// pass sums the blocks for the next count coefficients.
func (f folder) pass(count int, blockLen reg.Register) {
	sums := make([][2]reg.VecVirtual, count)
	for i := range sums {
		sums[i] = [2]reg.VecVirtual{zero(build.YMM()), zero(build.YMM())}
	}
	data, matrix := base("data"), base("matrix")
	build.ADDQ(f.root, matrix.Base)
	loopAt(fmt.Sprint("block", count), length("data"), blockLen, func() {
		halves := [2]reg.VecVirtual{f.nibbler.split(data), f.nibbler.split(data.Offset(16))}
		for i, sum := range sums {
			products := f.nibbler.productsOf(matrix.Offset(i))
			for half, nibbles := range halves {
				term := build.YMM()
				build.VPSHUFB(nibbles, products, term)
				build.VPXOR(term, sum[half], sum[half])
			}
		}
		build.ADDQ(blockLen, data.Base)
		build.ADDQ(f.rows, matrix.Base)
	})
	for _, sum := range sums {
		build.VPXOR(addHalves(sum[0]), f.window[0], f.window[0])
		second := addHalves(sum[1])
		build.VPAND(f.inBlock, second, second)
		build.VPXOR(f.window[1], second, second)
		build.VMOVDQU(f.window[0], f.out.Idx(f.at, 1))
		build.ADDQ(f.columns, f.at)
		build.VPSHUFB(f.down, second, f.window[1])
		build.VPSHUFB(f.across, second, second)
		build.VPSHUFB(f.down, f.window[0], f.window[0])
		build.VPOR(second, f.window[0], f.window[0])
	}
	build.ADDQ(operand.U8(count), f.root)
}
