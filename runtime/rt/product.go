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
	if columns < 1 || len(data) == 0 || len(data)%columns != 0 {
		panic("rt: Product needs whole rows of data")
	}
	var sums [192]byte
	for rest, blockLen := matrix, (len(data)/columns+3)&^3*16; len(parity) > 0; {
		blocks, done := 1, min(16*columns, len(parity))
		switch {
		case columns == 1 && vectorUnits&unitGFNI != 0:
			blocks = min((len(parity)+15)/16, 12)
			columnGFNI(&sums, data, rest[:blocks*blockLen], blocks)
			done = copy(parity, sums[:])
		case columns > 1 && columns <= 12 && vectorUnits&unitGFNI != 0:
			rowsGFNI(&sums, data, rest[:blockLen], helper[helperOrder:helperPowers], columns)
			copy(parity[:done], sums[:])
		default:
			for first := 0; first < columns; first += 12 {
				count := min(columns-first, 12)
				if columns > 12 && vectorUnits&unitGFNI != 0 {
					stripGFNI(&sums, data[first:], rest[:blockLen], count, columns)
				} else {
					stripAVX2(&sums, data[first:], rest[:blockLen], helper[:helperOrder], count, columns)
				}
				interleave(columns, parity[first:done], &sums, count)
			}
		}
		parity, rest = parity[done:], rest[blocks*blockLen:]
	}
	return true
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
