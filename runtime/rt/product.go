package rt

// The helper of Product has the 32 products of each byte with the low and the high nibbles of a
// coefficient. Then it has 16·(i%columns) + i/columns for each i below 192. RepairBytes also
// reads the coefficients α^i, for i below 1024, after those.
const (
	helperOrder  = 256 * 32
	helperPowers = helperOrder + 192
)

// Product stores in parity the rows of data times a matrix over GF(256), and returns
// false if there is no kernel for that.
//
// The matrix is in blocks of 16 parity rows. A block has 16 coefficients for each
// data row, and zeros up to a multiple of four rows. A coefficient is in GFNI's field,
// by the map that takes x to x+1.
func Product(matrix, helper string, columns int, parity, data []byte) bool {
	if vectorUnits&unitAVX2 == 0 {
		return false
	}
	blockLen := matrixBlockLen(columns, data)
	switch {
	case columns > 12 || vectorUnits&unitGFNI == 0:
		multiplyStrips(helper, columns, matrix, blockLen, parity, data)
	case columns == 1:
		for at := 0; len(parity) > 0; at += 12 * blockLen {
			var sums [192]byte
			blocks := min((len(parity)+15)/16, 12)
			columnGFNI(&sums, data, matrix[at:][:blocks*blockLen], blocks)
			parity = parity[copy(parity, sums[:]):]
		}
	default:
		for at := 0; len(parity) > 0; at += blockLen {
			rows, block, order := parity[:min(16*columns, len(parity))], matrix[at:][:blockLen], helper[helperOrder:helperPowers]
			if columns <= 8 {
				shortRowsGFNI(rows, data, block, order, columns)
			} else {
				var sums [192]byte
				rowsGFNI(&sums, data, block, order, columns)
				copy(rows, sums[:])
			}
			parity = parity[len(rows):]
		}
	}
	return true
}

// matrixBlockLen returns the bytes that a block of the matrix takes for data.
func matrixBlockLen(columns int, data []byte) int {
	if columns < 1 || len(data) == 0 || len(data)%columns != 0 {
		panic("rt: Product needs whole rows of data")
	}
	return (len(data)/columns + 3) &^ 3 * 16
}

// multiplyStrips multiplies any number of columns, 12 at a time. The blocks of the matrix start blockLen apart.
func multiplyStrips(helper string, columns int, matrix string, blockLen int, parity, data []byte) {
	var sums [192]byte
	for at := 0; len(parity) > 0; at += blockLen {
		rows := parity[:min(16*columns, len(parity))]
		for first := 0; first < columns; first += 12 {
			count := min(columns-first, 12)
			if columns > 12 && vectorUnits&unitGFNI != 0 {
				stripGFNI(&sums, data[first:], matrix[at:][:blockLen], count, columns)
			} else {
				stripAVX2(&sums, data[first:], matrix[at:][:len(data)/columns*16], helper[:helperOrder], count, columns)
			}
			if columns <= 12 && len(rows) >= 32 {
				orderAVX2(rows, &sums, helper[helperOrder:][:len(rows)], columns)
			} else {
				interleave(columns, rows[first:], &sums, count)
			}
		}
		parity = parity[len(rows):]
	}
}

// interleave stores the 16 sums of each of count columns in rows, as far as those go.
func interleave(columns int, rows []byte, sums *[192]byte, count int) {
	for column := 0; column < count; column++ {
		sum := (*[16]byte)(sums[16*column:])
		for i, at := uint(0), uint(column); at < uint(len(rows)); i, at = i+1, at+uint(columns) {
			rows[at] = sum[i%16]
		}
	}
}
