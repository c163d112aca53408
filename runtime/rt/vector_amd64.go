//go:build gc && !purego && !tinygo

package rt

// The kernels that this processor can run. It is the only state of the package, and
// is set once, because asking the processor on each call would take microseconds.
var vectorUnits = detectUnits()

const (
	unitAVX2 = 1 << iota
	unitBMI2 // with a fast PDEP
	unitGFNI // with AVX-512 VBMI
)

func detectUnits() (units uint8) {
	const (
		base   = 1<<27 | 1<<28         // OSXSAVE, AVX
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

// Product stores in parity the rows of data times a matrix over GF(256), and returns
// false if there is no kernel for that.
//
// The matrix is in blocks of 16 parity rows. A block has 16 coefficients for each
// data row, and zeros up to a multiple of four rows. A coefficient is in GFNI's field,
// by the map that takes x to x+1. For each byte, helper has its 32 products with the
// low and the high nibbles of a coefficient. Then it has 16·(i%columns) + i/columns for
// each i below 192.
func Product(matrix, helper string, columns int, parity, data []byte) bool {
	if vectorUnits&unitAVX2 == 0 {
		return false
	}
	if columns == 1 && columnProduct(matrix, parity, data) {
		return true
	}
	var sums [192]byte
	for blockLen := (len(data)/columns + 3) &^ 3 * 16; len(matrix) > 0; matrix = matrix[blockLen:] {
		rows := parity[:min(16*columns, len(parity))]
		parity = parity[len(rows):]
		if columns <= 12 && vectorUnits&unitGFNI != 0 {
			rowsGFNI(&sums, data, matrix[:blockLen], helper[256*32:][:192], columns)
			copy(rows, sums[:])
			continue
		}
		for first := 0; first < columns; first += 12 {
			count := min(columns-first, 12)
			if vectorUnits&unitGFNI != 0 {
				stripGFNI(&sums, data[first:], matrix[:blockLen], count, columns)
			} else {
				stripAVX2(&sums, data[first:], matrix[:blockLen], helper[:256*32], count, columns)
			}
			interleave(rows[first:], &sums, count, columns)
		}
	}
	return true
}

// interleave stores the 16 sums of each of count columns in rows, as far as those go.
func interleave(rows []byte, sums *[192]byte, count, columns int) {
	for column := 0; column < count; column++ {
		sum := (*[16]byte)(sums[16*column:])
		for i, at := uint(0), uint(column); at < uint(len(rows)); i, at = i+1, at+uint(columns) {
			rows[at] = sum[i%16]
		}
	}
}

// columnProduct is Product for one column, and only with GFNI.
func columnProduct(matrix string, parity, data []byte) bool {
	if vectorUnits&unitGFNI == 0 {
		return false
	}
	var sums [192]byte
	for blockLen := (len(data) + 3) &^ 3 * 16; len(parity) > 0; {
		count := min((len(parity)+15)/16, 12)
		columnGFNI(&sums, data, matrix[:count*blockLen], count)
		parity, matrix = parity[copy(parity, sums[:]):], matrix[count*blockLen:]
	}
	return true
}

// hasColumnProduct reports whether columnProduct has its kernel.
func hasColumnProduct() bool { return vectorUnits&unitGFNI != 0 }

//go:noescape
func rowsGFNI(sums *[192]byte, data []byte, matrix, order string, count int)

//go:noescape
func stripGFNI(sums *[192]byte, data []byte, matrix string, count, columns int)

//go:noescape
func columnGFNI(sums *[192]byte, data []byte, matrix string, count int)

//go:noescape
func stripAVX2(sums *[192]byte, data []byte, matrix, nibbles string, count, columns int)

// interpolateFast is interpolate, and returns false if there is no kernel for that.
func interpolateFast(fixes, targets, sources, values []byte, columns int) bool {
	if vectorUnits&unitGFNI == 0 || len(targets) > 64 || len(sources) == 0 {
		return false
	}
	fixes, values = fixes[:columns*len(targets)], values[:columns*len(sources)]
	for first := 0; first < columns; first += 12 {
		interpolateGFNI(fixes[first*len(targets):], targets, sources, values[first:], min(columns-first, 12), columns)
	}
	return true
}

//go:noescape
func interpolateGFNI(fixes, targets, sources, values []byte, count, columns int)

// Deposit spreads the bits of outer over word, and returns false if there is no
// kernel for that. It trusts the table to stay within both.
//
// An entry describes eight bytes of word, read as a big-endian number: three 64-bit
// masks for its data bits, its fixed bits and their values, and then a byte each for
// the steps to the next entry in word and in outer, and for the bits that follow its
// own in eight bytes of outer.
func Deposit(table string, word, outer []byte) bool {
	if vectorUnits&unitBMI2 == 0 {
		return false
	}
	depositBMI2(word, outer, table)
	return true
}

// Extract is the inverse of Deposit. It adds to the bits of the first byte of outer,
// and sets bits of wrong if fixed bits have other values.
func Extract(table string, outer, word []byte, wrong *uint64) bool {
	if vectorUnits&unitBMI2 == 0 {
		return false
	}
	*wrong |= extractBMI2(outer, word, table)
	return true
}

//go:noescape
func depositBMI2(word, outer []byte, table string)

//go:noescape
func extractBMI2(outer, word []byte, table string) (wrong uint64)

// Shuffle makes each byte of dst from two adjacent bytes of src, and returns false if
// there is no kernel for that. It trusts the table to stay within both.
//
// An entry describes up to 64 bytes of each. For each byte of dst it has the offset of
// the first source, and then the bits to skip in that plus 16 times one less than the
// bits to take; the second source gives the rest. Six 64-bit masks follow: the bytes to
// load, those to store, those whose low bit is to be set and its values, and those of
// src whose low bit is to be checked and its values. Last come a byte each for the
// steps to the next entry in src and in dst.
func Shuffle(table string, dst, src []byte) (wrong uint64, ok bool) {
	if vectorUnits&unitGFNI == 0 {
		return 0, false
	}
	return shuffleVBMI(dst, src, table), true
}

//go:noescape
func shuffleVBMI(dst, src []byte, table string) (wrong uint64)

// markStart sets bit j of marks if symbols[j]&mask is not zero, and clears it otherwise,
// for as many symbols as it returns.
func markStart(marks, symbols []byte, mask byte) int {
	n := vectorLen(symbols)
	if n > 0 {
		marksAVX2(marks[:n/8], symbols[:n], mask)
	}
	return n
}

// packStart is Pack for single bits, and for as many symbols as it returns.
func packStart(dst, symbols []byte) (n int, ok bool) {
	n = vectorLen(symbols)
	return n, n == 0 || packAVX2(dst[:n/8], symbols[:n])
}

// unpackStart is Unpack for single bits, and for as many symbols as it returns.
func unpackStart(symbols, src []byte) int {
	n := vectorLen(symbols)
	if n > 0 {
		unpackAVX2(symbols[:n], src[:n/8])
	}
	return n
}

// vectorLen returns the number of symbols that make whole vectors.
func vectorLen(symbols []byte) int { return len(symbols) &^ 31 * int(vectorUnits&unitAVX2) }

//go:noescape
func marksAVX2(marks, symbols []byte, mask byte)

//go:noescape
func packAVX2(dst, symbols []byte) (ok bool)

//go:noescape
func unpackAVX2(symbols, src []byte)

// stepsStart stores word[i+1] − word[i] under mask in as many steps as it returns.
func stepsStart(steps, word []byte, mask byte) int {
	n := vectorLen(steps)
	if n > 0 {
		stepsAVX2(steps[:n], word[:n+1], mask)
	}
	return n
}

// accumulateStart is Accumulate under mask, for as many symbols as it returns.
func accumulateStart(word []byte, mask byte) int {
	n := vectorLen(word)
	if n > 0 {
		accumulateAVX2(word[:n], mask)
	}
	return n
}

// momentStart is Moment for the first n steps. There may be up to 4 Mi of them.
func momentStart(steps []byte) (n int, sum, moment int64) {
	if n = vectorLen(steps); n > 0 {
		sum, moment = momentAVX2(steps[:n])
	}
	return n, sum, moment
}

//go:noescape
func stepsAVX2(steps, word []byte, mask byte)

//go:noescape
func accumulateAVX2(word []byte, mask byte)

//go:noescape
func momentAVX2(steps []byte) (sum, moment int64)
