//go:build !purego

package bench

import (
	"testing"
	_ "unsafe"
)

//go:linkname kibUnits github.com/insdelgen/insdelgen/generated/kib.rtVectorUnits
var kibUnits uint8

//go:linkname pageUnits github.com/insdelgen/insdelgen/generated/bench/page.rtVectorUnits
var pageUnits uint8

// BenchmarkAVX2 keeps our codec, and not the yardstick, from using GFNI and AVX-512.
func BenchmarkAVX2(b *testing.B) {
	defer func(units uint8) { kibUnits, pageUnits = units, units }(kibUnits)
	kibUnits &= 3
	pageUnits &= 3
	b.Run("page", func(b *testing.B) { newJob(b, "page").run(b) })
	b.Run("kib", func(b *testing.B) { newJob(b, "kib").run(b) })
}
