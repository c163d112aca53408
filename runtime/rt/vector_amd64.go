//go:build gc && !purego && !tinygo

package rt

import (
	"strings"
	"syscall"
)

// The kernels that this process may run. It is the only state of the package, and
// is set once, because asking the processor on each call would take microseconds.
var vectorUnits = allowedUnits(presentUnits())

// allowedUnits leaves out what GODEBUG=cpu.NAME=off forbids.
func allowedUnits(units uint8) uint8 {
	settings, _ := syscall.Getenv("GODEBUG")
	last := func(name, state string) int { return strings.LastIndex(","+settings+",", ",cpu."+name+"="+state+",") }
	off := func(names ...string) bool {
		for _, name := range names {
			if max(last(name, "off"), last("all", "off")) > max(last(name, "on"), last("all", "on")) {
				return true
			}
		}
		return false
	}
	switch {
	case off("avx", "avx2", "bmi2"):
		return 0
	case off("avx512f", "avx512bw", "avx512vl", "avx512vbmi", "gfni"):
		return units &^ unitGFNI
	}
	return units
}

// presentUnits asks the processor.
func presentUnits() (units uint8) {
	const (
		base   = 1<<22 | 1<<27 | 1<<28 // MOVBE, OSXSAVE, AVX
		avx2   = 1<<5 | 1<<8           // AVX2, BMI2
		avx512 = 1<<16 | 1<<30 | 1<<31 // F, BW, VL
		gfni   = 1<<1 | 1<<8           // VBMI, GFNI
	)
	leaves, vendor, _ := cpuid(0)
	model, _, flags := cpuid(1)
	if leaves < 7 || flags&base != base {
		return 0
	}
	saved := xgetbv() // the registers that the system preserves
	_, b, c := cpuid(7)
	if saved&6 != 6 || b&avx2 != avx2 {
		return 0
	}
	units = unitAVX2
	// AMD and Hygon run PDEP in microcode before family 0x19.
	if intel := vendor == 0x756e6547; intel || model>>8&0xf+model>>20&0xff >= 0x19 {
		units |= unitBMI2
	}
	if saved&0xe0 == 0xe0 && b&avx512 == avx512 && c&gfni == gfni {
		units |= unitGFNI
	}
	return units
}

func cpuid(leaf uint32) (a, b, c uint32)

func xgetbv() uint32

//go:noescape
func shortRowsGFNI(parity, data []byte, matrix, order string, columns int)

//go:noescape
func rowsGFNI(sums *[192]byte, data []byte, matrix, order string, count int)

//go:noescape
func stripGFNI(sums *[192]byte, data []byte, matrix string, count, columns int)

//go:noescape
func columnGFNI(sums *[192]byte, data []byte, matrix string, count int)

//go:noescape
func stripAVX2(sums *[192]byte, data []byte, matrix, nibbles string, count, columns int)

//go:noescape
func orderAVX2(rows []byte, sums *[192]byte, order string, columns int)

//go:noescape
func foldAVX2(sum, data []byte, matrix, nibbles string, roots, columns, rows int)

//go:noescape
func interpolateGFNI(fixes, targets, sources, values []byte, count, columns int)

//go:noescape
func combineAVX2(sum *[16]byte, coefficients, values []byte, nibbles string, columns int)

//go:noescape
func matricesGFNI(matrices *[256]uint64, factors []byte)

//go:noescape
func addProductsGFNI(dst []byte, sources [][]byte, matrices []uint64, size, count, rows int)

//go:noescape
func addProductsAVX2(dst []byte, sources [][]byte, nibbles *[32][4]uint64, offset int)

//go:noescape
func towerGFNI(parity, state, data []byte, matrix string, tiles int)

//go:noescape
func evaluateGFNI(values, poly, points []uint16)

//go:noescape
func timesRootsGFNI(poly, points []uint16)

//go:noescape
func foldPairsAVX2(word []byte, taps string)

//go:noescape
func dividePairsAVX2(word []byte, multiples string)

//go:noescape
func evaluateAVX2(values, poly, points []uint16)

//go:noescape
func timesRootsAVX2(poly []uint16, points *[16]uint16, count int)

//go:noescape
func depositBMI2(word, outer []byte, table string) (ok bool)

//go:noescape
func extractBMI2(outer, word []byte, table string) (wrong uint64, ok bool)

//go:noescape
func scatterAVX2(dst, src []byte, table string, count, dstLen, srcLen int) (wrong uint64, ok bool)

//go:noescape
func gatherAVX2(dst, src []byte, table string, count, dstLen, srcLen int) (wrong uint64, ok bool)

//go:noescape
func shuffleVBMI(dst, src []byte, table string, count, dstLen, srcLen int) (wrong uint64, ok bool)

//go:noescape
func marksAVX2(marks, symbols []byte, mask byte)

//go:noescape
func packAVX2(dst, symbols []byte) (ok bool)

//go:noescape
func unpackAVX2(symbols, src []byte)

//go:noescape
func stepsAVX2(steps, word []byte, mask byte)

//go:noescape
func accumulateAVX2(word []byte, mask byte)

//go:noescape
func momentAVX2(steps []byte) (sum, moment int64)
