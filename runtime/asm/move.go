package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The fields of an entry in the table of rt.Deposit and rt.Extract.
const (
	chunkData, chunkFixed, chunkValue  = 0, 8, 16
	chunkSize, chunkWhole, chunkOffset = 24, 25, 26
	chunkLen                           = 27
)

func loadByte(m operand.Mem) reg.GPVirtual {
	r := build.GP64()
	build.MOVBLZX(m, r.As32())
	return r
}

func loadBE(m operand.Mem) reg.GPVirtual {
	r := build.GP64()
	build.MOVBEQQ(m, r)
	return r
}

// A bounded is a place in a slice, and the last from which a given number of bytes lie within it.
type bounded struct {
	operand.Mem
	last reg.Register
}

func boundedBy(name string, size int) bounded {
	b := bounded{base(name), length(name)}
	build.LEAQ(b.Idx(b.last, 1).Offset(-size), b.last)
	return b
}

// check leaves the kernel's loop if an address is past the last.
func (b bounded) check(address reg.Register) {
	build.CMPQ(address, b.last)
	build.JG(operand.LabelRef("end"))
}

// finish ends a loop over a table, and returns whether none of it is left.
func finish(left reg.Register) {
	ok := build.GP8()
	build.Label("end")
	build.TESTQ(left, left)
	build.SETEQ(ok)
	build.Store(ok, build.Return("ok"))
}

func deposit() {
	build.TEXT("depositBMI2", build.NOSPLIT, "func(word, outer []byte, table string) (ok bool)")
	word, outer, entry, left := boundedBy("word", 8), boundedBy("outer", 8), base("table"), length("table")
	loop(left, operand.U8(chunkLen), func() {
		word.check(word.Base)
		outer.check(outer.Base)
		x := loadBE(outer.Mem)
		build.SHRXQ(loadByte(entry.Offset(chunkOffset)), x, x)
		build.PDEPQ(entry.Offset(chunkData), x, x)
		build.ORQ(entry.Offset(chunkValue), x)
		build.MOVBEQQ(x, word.Mem)
		build.ADDQ(loadByte(entry.Offset(chunkSize)), word.Base)
		build.ADDQ(loadByte(entry.Offset(chunkWhole)), outer.Base)
		advance(entry, chunkLen)
	})
	finish(left)
	build.RET()
}

func extract() {
	build.TEXT("extractBMI2", build.NOSPLIT, "func(outer, word []byte, table string) (wrong uint64, ok bool)")
	outer, in, entry, left, wrong := boundedBy("outer", 8), boundedBy("word", 8), base("table"), length("table"), word(0)
	held := loadByte(outer.Mem)
	build.SHLQ(operand.U8(56), held)
	loop(left, operand.U8(chunkLen), func() {
		in.check(in.Base)
		outer.check(outer.Base)
		x, bits := loadBE(in.Mem), build.GP64()
		build.PEXTQ(entry.Offset(chunkData), x, bits)
		build.XORQ(entry.Offset(chunkValue), x)
		build.ANDQ(entry.Offset(chunkFixed), x)
		build.ORQ(x, wrong)
		build.SHLXQ(loadByte(entry.Offset(chunkOffset)), bits, bits)
		build.ORQ(bits, held)
		build.MOVBEQQ(held, outer.Mem)
		build.ADDQ(loadByte(entry.Offset(chunkSize)), in.Base)
		whole := loadByte(entry.Offset(chunkWhole))
		build.ADDQ(whole, outer.Base)
		build.Comment("The whole bytes go in two halves, since a shift by 64 does nothing.")
		build.SHLL(operand.U8(2), whole.As32())
		build.SHLXQ(whole, held, held)
		build.SHLXQ(whole, held, held)
		advance(entry, chunkLen)
	})
	build.Comment("Storing the last byte counts as what is left.")
	build.INCQ(left)
	build.ADDQ(operand.U8(7), outer.last)
	outer.check(outer.Base)
	build.SHRQ(operand.U8(56), held)
	build.MOVB(held.As8(), outer.Mem)
	build.DECQ(left)
	finish(left)
	build.Store(wrong, build.Return("wrong"))
	build.RET()
}

// The fields of an entry in the table of rt.Shuffle.
const (
	stepSources, stepShifts        = 0, 64
	stepLoad, stepStore            = 128, 136
	stepSetFixed, stepSetValue     = 144, 152
	stepCheckFixed, stepCheckValue = 160, 168
	stepRead, stepWritten          = 176, 177
	stepLen                        = 178
)

func shuffle() {
	build.TEXT("shuffleVBMI", build.NOSPLIT, "func(dst, src []byte, table string) (wrong uint64, ok bool)")
	dst, src, entry, left, wrong := boundedBy("dst", 64), boundedBy("src", 64), base("table"), length("table"), word(0)
	ones, sevens := splat(lanes, build.ZMM()), splat(7*lanes, build.ZMM())
	own, pastOwn := splat(0x3830282018100800, build.ZMM()), splat(0x3830282018100800+lanes, build.ZMM())
	topBits := splat(0xfffefcf8f0e0c080, build.ZMM())
	mask := func(field int) reg.OpmaskVirtual {
		k := build.K()
		build.KMOVQ(entry.Offset(field), k)
		return k
	}
	// Only a step near the end of a slice needs a look at its mask.
	checkMasks := func() {
		for i, b := range []bounded{src, dst} {
			end := build.GP64()
			build.LZCNTQ(entry.Offset([...]int{stepLoad, stepStore}[i]), end)
			build.NEGQ(end)
			build.ADDQ(b.Base, end)
			b.check(end)
		}
	}
	loop(left, operand.U32(stepLen), func() {
		for _, b := range []bounded{src, dst} {
			build.CMPQ(b.Base, b.last)
			build.JG(operand.LabelRef("near"))
		}
		build.Label("step")
		in, first, second, skip, take := build.ZMM(), build.ZMM(), build.ZMM(), build.ZMM(), build.ZMM()
		build.VMOVDQU8_Z(src.Mem, mask(stepLoad), in)
		odd, clash := build.K(), build.GP64()
		build.VPTESTMB(ones, in, odd)
		build.KMOVQ(odd, clash)
		build.XORQ(entry.Offset(stepCheckValue), clash)
		build.ANDQ(entry.Offset(stepCheckFixed), clash)
		build.ORQ(clash, wrong)

		build.VMOVDQU64(entry.Offset(stepSources), first)
		build.VPADDB(ones, first, second)
		build.VPERMB(in, first, first)
		build.VPERMB(in, second, second)
		build.VMOVDQU64(entry.Offset(stepShifts), skip)
		build.VPSRLW(operand.U8(4), skip, take)
		build.VPANDQ(sevens, skip, skip)
		build.VPANDQ(sevens, take, take)
		build.VPSUBB(skip, own, skip)
		build.VPMULTISHIFTQB(first, skip, first)
		build.VPADDB(take, pastOwn, skip)
		build.VPMULTISHIFTQB(second, skip, second)
		build.VPSHUFB(take, topBits, take)
		build.VPTERNLOGQ(operand.U8(0xca), second, first, take)

		build.VPANDNQ(take, ones, first)
		build.VMOVDQU8(first, mask(stepSetFixed), take)
		build.VPADDB(ones, take, mask(stepSetValue), take)
		build.VMOVDQU8(take, mask(stepStore), dst.Mem)
		build.ADDQ(loadByte(entry.Offset(stepRead)), src.Base)
		build.ADDQ(loadByte(entry.Offset(stepWritten)), dst.Base)
		advance(entry, stepLen)
	})
	finish(left)
	build.Store(wrong, build.Return("wrong"))
	leave()
	build.Label("near")
	checkMasks()
	build.JMP(operand.LabelRef("step"))
}
