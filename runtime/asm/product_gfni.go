package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A product is the shared part of the GFNI kernels. They take four rows at a time: a
// vector holds their 16 coefficients each, and is multiplied by one that holds each
// row's data byte 16 times.
type product struct {
	data, matrix         operand.Mem
	left, count, columns reg.Register
	step                 reg.GPVirtual // the bytes of four rows
	sums                 [abreast]reg.VecVirtual
	toAES                reg.VecVirtual
}

// newProduct starts a kernel. Its argument named columns gives the length of a row, which
// is 1 if the name is empty.
func newProduct(name, moreParams, columns string) product {
	build.TEXT(name, build.NOSPLIT, "func(sums *[192]byte, data []byte, matrix"+moreParams+")")
	there, _ := isomorphism()
	p := product{
		data: base("data"), matrix: base("matrix"), left: length("data"), step: build.GP64(),
		count: number("count"), toAES: splat(there, build.ZMM()),
	}
	if columns == "" {
		p.columns = word(1)
	} else {
		p.columns = number(columns)
	}
	build.IMUL3Q(operand.U8(4), p.columns, p.step)
	for i := range p.sums {
		p.sums[i] = zero(build.ZMM())
	}
	return p
}

// selectors returns for each of n columns where its bytes lie among four loaded rows.
func selectors(rowLen reg.Register, n int) []reg.VecVirtual {
	stride, k, list := build.ZMM(), build.K(), []reg.VecVirtual{zero(build.ZMM())}
	build.VPBROADCASTB(rowLen.(reg.GPVirtual).As32(), stride)
	for row := 1; row < 4; row++ {
		build.KMOVQ(word(^uint64(0)<<(16*row)), k)
		build.VPADDB(stride, list[0], k, list[0])
	}
	for ones := splat(lanes, build.ZMM()); len(list) < n; {
		list = append(list, build.ZMM())
		build.VPADDB(ones, list[len(list)-2], list[len(list)-1])
	}
	return list
}

// run emits the loop over the rows.
func (p product) run(load func(rows reg.VecVirtual), multiply func(rows reg.VecVirtual)) {
	loop(p.left, p.step, func() {
		rows := build.ZMM()
		load(rows)
		build.VGF2P8AFFINEQB(operand.U8(0), p.toAES, rows, rows)
		multiply(rows)
		build.ADDQ(p.step, p.data.Base)
		advance(p.matrix, 64)
	})
}

// loadTogether returns a load of four rows that fit in one vector.
func (p product) loadTogether() func(reg.VecVirtual) {
	k := firstBytes(p.step, build.K())
	return func(rows reg.VecVirtual) {
		build.CMPQ(p.left, p.step)
		build.JGE(operand.LabelRef("load"))
		firstBytes(p.left, k)
		build.Label("load")
		build.VMOVDQU8_Z(p.data, k, rows)
	}
}

// loadApart returns a load of the first count bytes of each row, to 16 bytes each.
func (p product) loadApart() func(reg.VecVirtual) {
	k := firstBytes(p.count, build.K())
	return func(rows reg.VecVirtual) {
		at, piece := word(0), build.ZMM()
		build.VMOVDQU8_Z(p.data, k, rows.AsX())
		for row := 1; row < 4; row++ {
			build.ADDQ(p.columns, at)
			build.CMPQ(at, p.left)
			build.JGE(operand.LabelRef("loaded"))
			build.VMOVDQU8_Z(p.data.Idx(at, 1), k, piece.AsX())
			build.VINSERTI32X4(operand.U8(row), piece.AsX(), rows, rows)
		}
		build.Label("loaded")
	}
}

// byColumn returns a step that keeps a sum for each column.
func (p product) byColumn(rowLen reg.Register) func(reg.VecVirtual) {
	list := selectors(rowLen, abreast)
	return func(rows reg.VecVirtual) {
		coefficients, term := build.ZMM(), build.ZMM()
		build.VMOVDQU64(p.matrix, coefficients)
		ladder("next", p.count, func(i int) {
			build.VPERMB(rows, list[i], term)
			build.VGF2P8MULB(coefficients, term, term)
			build.VPXORQ(term, p.sums[i], p.sums[i])
		})
	}
}

// finish adds up the four parts of each sum, and stores the sums one after another, or
// in the order of the argument of that name.
func (p product) finish(ordered bool) {
	joined := [...]reg.VecVirtual{zero(build.ZMM()), zero(build.ZMM()), zero(build.ZMM())}
	ladder("done", p.count, func(i int) {
		sum, other := p.sums[i], build.ZMM()
		for _, swap := range []operand.U8{0x4e, 0xb1} {
			build.VSHUFI64X2(swap, sum, sum, other)
			build.VPXORQ(other, sum, sum)
		}
		build.VINSERTI32X4(operand.U8(i%4), sum.AsX(), joined[i/4], joined[i/4])
	})
	_, back := isomorphism()
	out, fromAES := operand.Mem{Base: number("sums")}, splat(back, build.ZMM())
	for i, v := range joined {
		if ordered {
			third, k := build.ZMM(), build.K()
			v = build.ZMM()
			build.VMOVDQU64(base("order").Offset(64*i), v)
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

// rowsGFNI does all columns of short rows.
func rowsGFNI() {
	p := newProduct("rowsGFNI", ", order string, count int", "count")
	p.run(p.loadTogether(), p.byColumn(p.columns))
	p.finish(true)
}

// stripGFNI does some columns of long rows.
func stripGFNI() {
	p := newProduct("stripGFNI", " string, count, columns int", "columns")
	p.run(p.loadApart(), p.byColumn(word(16)))
	p.finish(false)
}

// columnGFNI does one column, and keeps a sum for each block of the matrix.
func columnGFNI() {
	p := newProduct("columnGFNI", " string, count int", "")
	blockLen, selector := build.GP64(), selectors(p.columns, 1)[0]
	build.LEAQ(operand.Mem{Base: p.left, Disp: 3}, blockLen)
	build.ANDQ(operand.I8(-4), blockLen)
	build.SHLQ(operand.U8(4), blockLen)
	p.run(p.loadTogether(), func(rows reg.VecVirtual) {
		block, term := operand.Mem{Base: build.GP64()}, build.ZMM()
		build.MOVQ(p.matrix.Base, block.Base)
		build.VPERMB(rows, selector, rows)
		ladder("next", p.count, func(i int) {
			build.VGF2P8MULB(block, rows, term)
			build.VPXORQ(term, p.sums[i], p.sums[i])
			build.ADDQ(blockLen, block.Base)
		})
	})
	p.finish(false)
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
