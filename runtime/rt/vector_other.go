//go:build !amd64 || !gc || purego || tinygo

package rt

// This build has no kernels, so it calls none of the functions below.
const vectorUnits = 0

func shortRowsGFNI(parity, data []byte, matrix, order string, columns int) {}

func rowsGFNI(sums *[192]byte, data []byte, matrix, order string, count int) {}

func stripGFNI(sums *[192]byte, data []byte, matrix string, count, columns int) {}

func columnGFNI(sums *[192]byte, data []byte, matrix string, count int) {}

func stripAVX2(sums *[192]byte, data []byte, matrix, nibbles string, count, columns int) {}

func orderAVX2(rows []byte, sums *[192]byte, order string, columns int) {}

func foldAVX2(sum, data []byte, matrix, nibbles string, roots, columns, rows int) {}

func interpolateGFNI(fixes, targets, sources, values []byte, count, columns int) {}

func combineAVX2(sum *[16]byte, coefficients, values []byte, nibbles string, columns int) {}

func matricesGFNI(matrices *[256]uint64, factors []byte) {}

func addProductsGFNI(dst []byte, sources [][]byte, matrices []uint64, size, count, rows int) {}

func addProductsAVX2(dst []byte, sources [][]byte, nibbles *[32][4]uint64, offset int) {}

func towerGFNI(parity, state, data []byte, matrix string, tiles int) {}

func evaluateGFNI(values, poly, points []uint16) {}

func timesRootsGFNI(poly, points []uint16) {}

func foldPairsAVX2(word []byte, taps string) {}

func dividePairsAVX2(word []byte, multiples string) {}

func evaluateAVX2(values, poly, points []uint16) {}

func timesRootsAVX2(poly []uint16, points *[16]uint16, count int) {}

func depositBMI2(word, outer []byte, table string) (ok bool) { return }

func extractBMI2(outer, word []byte, table string) (wrong uint64, ok bool) { return }

func scatterAVX2(dst, src []byte, table string, count, dstLen, srcLen int) (wrong uint64, ok bool) {
	return
}

func gatherAVX2(dst, src []byte, table string, count, dstLen, srcLen int) (wrong uint64, ok bool) {
	return
}

func shuffleVBMI(dst, src []byte, table string, count, dstLen, srcLen int) (wrong uint64, ok bool) {
	return
}

func marksAVX2(marks, symbols []byte, mask byte) {}

func packAVX2(dst, symbols []byte) (ok bool) { return }

func unpackAVX2(symbols, src []byte) {}

func stepsAVX2(steps, word []byte, mask byte) {}

func accumulateAVX2(word []byte, mask byte) {}

func momentAVX2(steps []byte) (sum, moment int64) { return }
