package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The fields of an entry for AVX-512 of rt.ShuffleBlocks.
const (
	stepSources, stepShifts        = 0, 64
	stepLoad, stepStore            = 128, 136
	stepSetFixed, stepSetValue     = 144, 152
	stepCheckFixed, stepCheckValue = 160, 168
	stepRead, stepWritten          = 176, 177
	stepLen                        = 178
)

func shuffle() {
	build.TEXT("shuffleVBMI", build.NOSPLIT, moveSignature)
	entry, left, dstLen, srcLen := base("table"), length("table"), number("dstLen"), number("srcLen")
	read, written, wrong := word(0), word(0), zero(build.ZMM())
	ones, sevens := splat(lanes, build.ZMM()), splat(7*lanes, build.ZMM())
	own, pastOwn := splat(0x3830282018100800, build.ZMM()), splat(0x3830282018100800+lanes, build.ZMM())
	topBits := splat(0xfffefcf8f0e0c080, build.ZMM())
	mask := func(field int) reg.OpmaskVirtual {
		k := build.K()
		build.KMOVQ(entry.Offset(field), k)
		return k
	}
	lowBits := func(field int) reg.VecVirtual {
		v := build.ZMM()
		build.VMOVDQU8_Z(ones, mask(field), v)
		return v
	}
	// within returns the mask of a field, and ends the kernel if that reaches from at past a block.
	within := func(field int, at, blockLen reg.Register) reg.OpmaskVirtual {
		room := build.GP64()
		build.LZCNTQ(entry.Offset(field), room)
		build.LEAQ(operand.Mem{Base: room, Index: blockLen, Scale: 1, Disp: -64}, room)
		build.CMPQ(at, room)
		build.JG(operand.LabelRef("end"))
		return mask(field)
	}
	loop(left, operand.U32(stepLen), func() {
		build.CMPQ(left, operand.U32(stepLen))
		build.JL(operand.LabelRef("end"))
		load, store := within(stepLoad, read, srcLen), within(stepStore, written, dstLen)
		firsts, seconds, skip, take, top := build.ZMM(), build.ZMM(), build.ZMM(), build.ZMM(), build.ZMM()
		build.VMOVDQU64(entry.Offset(stepSources), firsts)
		build.VPADDB(ones, firsts, seconds)
		build.VMOVDQU64(entry.Offset(stepShifts), skip)
		build.VPSRLW(operand.U8(4), skip, take)
		build.VPANDQ(sevens, skip, skip)
		build.VPANDQ(sevens, take, take)
		build.VPSHUFB(take, topBits, top)
		build.VPSUBB(skip, own, skip)
		build.VPADDB(take, pastOwn, take)
		checkFixed, checkValue, setFixed, setValue := lowBits(stepCheckFixed), lowBits(stepCheckValue), lowBits(stepSetFixed), lowBits(stepSetValue)

		dst, src := base("dst"), base("src")
		eachBlock(dst.Base, src.Base, dstLen, srcLen, func() {
			in, first, second := build.ZMM(), build.ZMM(), build.ZMM()
			build.VMOVDQU8_Z(src.Idx(read, 1), load, in)
			build.VPERMB(in, firsts, first)
			build.VPERMB(in, seconds, second)
			build.VPXORQ(checkValue, in, in)
			build.VPTERNLOGQ(operand.U8(0xf8), checkFixed, in, wrong) // wrong | in&fixed
			build.VPMULTISHIFTQB(first, skip, first)
			build.VPMULTISHIFTQB(second, take, second)
			build.VPTERNLOGQ(operand.U8(0xe4), top, second, first)        // the top of first, and the rest of second
			build.VPTERNLOGQ(operand.U8(0xba), setValue, setFixed, first) // first&^fixed | value
			build.VMOVDQU8(first, store, dst.Idx(written, 1))
		})
		build.ADDQ(loadByte(entry.Offset(stepRead)), read)
		build.ADDQ(loadByte(entry.Offset(stepWritten)), written)
		advance(entry, stepLen)
	})
	returnIfZero(left)
	odd, found := build.K(), build.GP64()
	build.VPTESTMB(wrong, wrong, odd)
	build.KMOVQ(odd, found)
	build.Store(found, build.Return("wrong"))
	leave()
}
