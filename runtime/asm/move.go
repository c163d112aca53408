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

// fromEnd returns the start of a slice or string as an index from near its end. The index is
// negative as long as size bytes from it lie within.
func fromEnd(name string, size int) operand.Mem {
	end, index := base(name), length(name)
	build.LEAQ(end.Idx(index, 1).Offset(1-size), end.Base)
	build.NEGQ(index)
	build.ADDQ(operand.I32(size-1), index)
	return end.Idx(index, 1)
}

// whileWithin repeats body while an entry is left and both places are within their slices. One
// branch tests all three signs.
func whileWithin(entry operand.Mem, entryLen int, a, b operand.Mem, body func()) {
	build.JMP(operand.LabelRef("test"))
	build.Label("loop")
	body()
	build.ADDQ(operand.I32(entryLen), entry.Index)
	build.Label("test")
	signs := build.GP64()
	build.MOVQ(a.Index, signs)
	build.ANDQ(b.Index, signs)
	build.TESTQ(entry.Index, signs)
	build.JS(operand.LabelRef("loop"))
}

// returnIfZero returns as ok whether a register is zero.
func returnIfZero(left reg.Register) {
	ok := build.GP8()
	build.Label("end")
	build.TESTQ(left, left)
	build.SETEQ(ok)
	build.Store(ok, build.Return("ok"))
}

func deposit() {
	build.TEXT("depositBMI2", build.NOSPLIT, "func(word, outer []byte, table string) (ok bool)")
	word, outer, entry := fromEnd("word", 8), fromEnd("outer", 8), fromEnd("table", 1)
	whileWithin(entry, chunkLen, word, outer, func() {
		x := loadBE(outer)
		build.SHRXQ(loadByte(entry.Offset(chunkOffset)), x, x)
		build.PDEPQ(entry.Offset(chunkData), x, x)
		build.ORQ(entry.Offset(chunkValue), x)
		build.MOVBEQQ(x, word)
		build.ADDQ(loadByte(entry.Offset(chunkSize)), word.Index)
		build.ADDQ(loadByte(entry.Offset(chunkWhole)), outer.Index)
	})
	returnIfZero(entry.Index)
	build.RET()
}

func extract() {
	build.TEXT("extractBMI2", build.NOSPLIT, "func(outer, word []byte, table string) (wrong uint64, ok bool)")
	outer, in, entry, wrong := fromEnd("outer", 8), fromEnd("word", 8), fromEnd("table", 1), word(0)
	held := loadByte(outer)
	build.SHLQ(operand.U8(56), held)
	whileWithin(entry, chunkLen, in, outer, func() {
		x, bits := loadBE(in), build.GP64()
		build.PEXTQ(entry.Offset(chunkData), x, bits)
		build.XORQ(entry.Offset(chunkValue), x)
		build.ANDQ(entry.Offset(chunkFixed), x)
		build.ORQ(x, wrong)
		build.SHLXQ(loadByte(entry.Offset(chunkOffset)), bits, bits)
		build.ORQ(bits, held)
		build.MOVBEQQ(held, outer)
		build.ADDQ(loadByte(entry.Offset(chunkSize)), in.Index)
		whole := loadByte(entry.Offset(chunkWhole))
		build.ADDQ(whole, outer.Index)
		build.Comment("The whole bytes go in two halves, since a shift by 64 does nothing.")
		build.SHLL(operand.U8(2), whole.As32())
		build.SHLXQ(whole, held, held)
		build.SHLXQ(whole, held, held)
	})
	build.Comment("The last byte counts as left until it is stored.")
	build.DECQ(entry.Index)
	build.CMPQ(outer.Index, operand.U8(7))
	build.JGE(operand.LabelRef("end"))
	build.SHRQ(operand.U8(56), held)
	build.MOVB(held.As8(), outer)
	build.INCQ(entry.Index)
	returnIfZero(entry.Index)
	build.Store(wrong, build.Return("wrong"))
	build.RET()
}
