package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// laneVectors is where the vectors start in an entry for AVX2 of rt.ShuffleBlocks.
const laneVectors = 10

// moveSignature is that of the kernels of rt.ShuffleBlocks.
const moveSignature = "func(dst, src []byte, table string, count, dstLen, srcLen int) (wrong uint64, ok bool)"

// eachBlock emits the loop in which an entry makes its bytes of every block.
func eachBlock(dst, src, dstLen, srcLen reg.Register, body func()) {
	loopAt("block", number("count"), operand.U8(1), func() {
		body()
		build.ADDQ(srcLen, src)
		build.ADDQ(dstLen, dst)
	})
}

// eachLanes emits the loops of a kernel that keeps the n vectors of an entry in registers. Half sees
// each half of the pairs of bytes before they are shifted, and finish the vector before it is stored.
func eachLanes(n int, half func(i int, pairs reg.VecVirtual, vectors []reg.VecVirtual), finish func(out reg.VecVirtual, vectors []reg.VecVirtual)) {
	entry, left, dstLen, srcLen := base("table"), length("table"), number("dstLen"), number("srcLen")
	loop(left, operand.U32(laneVectors+32*n), func() {
		build.CMPQ(left, operand.U32(laneVectors+32*n))
		build.JL(operand.LabelRef("end"))
		var places [5]reg.GPVirtual
		for i := range places {
			size, limit, end := 16, srcLen, build.GP64()
			if i == 4 {
				size, limit = 32, dstLen
			}
			places[i] = build.GP64()
			build.MOVWLZX(entry.Offset(2*i), places[i].As32())
			build.LEAQ(operand.Mem{Base: places[i], Disp: size}, end)
			build.CMPQ(end, limit)
			build.JG(operand.LabelRef("end"))
		}
		vectors := make([]reg.VecVirtual, n)
		for i := range vectors {
			vectors[i] = build.YMM()
			build.VMOVDQU(entry.Offset(laneVectors+32*i), vectors[i])
		}
		dst, src := base("dst"), base("src")
		eachBlock(dst.Base, src.Base, dstLen, srcLen, func() {
			var halves [2]reg.VecVirtual
			for i := range halves {
				pairs := build.YMM()
				build.VMOVDQU(src.Idx(places[i], 1), pairs.AsX())
				build.VINSERTI128(operand.U8(1), src.Idx(places[2+i], 1), pairs, pairs)
				build.VPSHUFB(vectors[i], pairs, pairs)
				half(i, pairs, vectors)
				build.VPMULLW(vectors[2+i], pairs, pairs)
				build.VPSRLW(operand.U8(8), pairs, pairs)
				halves[i] = pairs
			}
			build.VPACKUSWB(halves[1], halves[0], halves[0])
			finish(halves[0], vectors)
			build.VMOVDQU(halves[0], dst.Idx(places[4], 1))
		})
		advance(entry, laneVectors+32*n)
	})
	returnIfZero(left)
}

func scatterLanes() {
	build.TEXT("scatterAVX2", build.NOSPLIT, moveSignature)
	eachLanes(6, func(int, reg.VecVirtual, []reg.VecVirtual) {}, func(out reg.VecVirtual, vectors []reg.VecVirtual) {
		build.VPAND(vectors[4], out, out)
		build.VPOR(vectors[5], out, out)
	})
	build.Store(word(0), build.Return("wrong"))
	leave()
}

func gatherLanes() {
	build.TEXT("gatherAVX2", build.NOSPLIT, moveSignature)
	wrong := zero(build.YMM())
	eachLanes(10, func(i int, pairs reg.VecVirtual, vectors []reg.VecVirtual) {
		part := build.YMM()
		build.VPAND(vectors[4+i], pairs, part)
		build.VPXOR(part, pairs, pairs)
		build.VPXOR(vectors[6+i], part, part)
		build.VPOR(part, wrong, wrong)
		build.VPAND(vectors[8+i], pairs, part)
		build.VPADDW(part, pairs, pairs)
	}, func(reg.VecVirtual, []reg.VecVirtual) {})
	found := word(0)
	build.VPTEST(wrong, wrong)
	build.SETNE(found.As8())
	build.Store(found, build.Return("wrong"))
	leave()
}
