package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// interpolate keeps the targets, up to 64, in the bytes of one vector.
func interpolate() {
	build.TEXT("interpolateGFNI", build.NOSPLIT, "func(fixes, targets, sources, values []byte, count, columns int)")
	count := number("count")
	there, back := isomorphism()
	toAES, identity, ones := splat(there, build.ZMM()), splat(0x0102040810204080, build.ZMM()), splat(lanes, build.ZMM())
	mapped := func(v reg.VecVirtual) reg.VecVirtual {
		build.VGF2P8AFFINEQB(operand.U8(0), toAES, v, v)
		return v
	}
	broadcast := func(m operand.Mem) reg.VecVirtual {
		v := build.ZMM()
		build.VPBROADCASTB(m, v)
		return mapped(v)
	}
	load := func(name string) (reg.VecVirtual, reg.OpmaskVirtual) {
		v, k := build.ZMM(), firstBytes(length(name), build.K())
		build.VMOVDQU8_Z(base(name), k, v)
		return mapped(v), k
	}
	targets, targetMask := load("targets")
	sources, _ := load("sources")

	build.Comment("The product of each point's gaps to the targets, other than itself.")
	ofTargets, ofSources, point := build.ZMM(), build.ZMM(), base("targets")
	build.VMOVDQA64(ones, ofTargets)
	build.VMOVDQA64(ones, ofSources)
	loopAt("gaps", length("targets"), operand.U8(1), func() {
		t, gap, other := broadcast(point), build.ZMM(), build.K()
		build.VPXORQ(t, sources, gap)
		build.VGF2P8MULB(gap, ofSources, ofSources)
		build.VPXORQ(t, targets, gap)
		build.VPTESTMB(gap, gap, other)
		build.VGF2P8MULB(gap, ofTargets, other, ofTargets)
		advance(point, 1)
	})
	build.VGF2P8AFFINEINVQB(operand.U8(0), identity, ofTargets, ofTargets)

	var sums [abreast]reg.VecVirtual
	for i := range sums {
		sums[i] = zero(build.ZMM())
	}
	index, values, columns := zero(build.ZMM()), base("values"), number("columns")
	loop(length("sources"), operand.U8(1), func() {
		weight, scale := build.ZMM(), build.ZMM()
		build.VPERMB(sources, index, weight)
		build.VPERMB(ofSources, index, scale)
		build.VPXORQ(targets, weight, weight)
		build.VGF2P8AFFINEINVQB(operand.U8(0), identity, weight, weight)
		build.VGF2P8MULB(scale, weight, weight)
		ladder("next", count, func(i int) {
			term := broadcast(values.Offset(i))
			build.VGF2P8MULB(weight, term, term)
			build.VPXORQ(term, sums[i], sums[i])
		})
		build.VPADDB(ones, index, index)
		build.ADDQ(columns, values.Base)
	})

	out, step, fromAES := base("fixes"), length("targets"), splat(back, build.ZMM())
	ladder("done", count, func(i int) {
		build.VGF2P8MULB(ofTargets, sums[i], sums[i])
		build.VGF2P8AFFINEQB(operand.U8(0), fromAES, sums[i], sums[i])
		build.VMOVDQU8(sums[i], targetMask, out)
		build.ADDQ(step, out.Base)
	})
	leave()
}
