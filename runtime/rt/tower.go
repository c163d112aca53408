package rt

// MaxTowerRows is the most rows in a block of TowerParity.
const MaxTowerRows = 192

// TowerParity computes parity over GF(65536) with the kernel for GF(256), and returns
// false if there is none. In a basis over that subfield, a product with a constant is
// a 2×2 matrix.
//
// The table has four maps of a byte to 16 bits: for the high and the low byte into
// that basis, and for both back. The matrix gives the parity of a block of rows.
// Adding that to the start of the next block carries the division on.
func TowerParity(table, matrix string, blockRows, columns int, parity, data []byte) bool {
	if !HasColumnProduct() {
		return false
	}
	var blockSpace, sumSpace [2 * MaxTowerRows]byte
	block, sum := blockSpace[:2*blockRows], sumSpace[:len(parity)/columns]
	for column := 0; column < columns; column++ {
		clear(sumSpace[:len(block)])
		clear(block)
		// Zeros before the data make it whole blocks.
		i := (len(block) - len(data)/columns%len(block)) % len(block)
		for at := 2 * column; at < len(data); i = 0 {
			for ; i < len(block); i, at = i+2, at+2*columns {
				x := TableEntry(table, int(data[at])) ^ TableEntry(table, 256+int(data[at+1]))
				block[i], block[i+1] = byte(x)^sumSpace[i], byte(x>>8)^sumSpace[i+1]
			}
			ColumnProduct(matrix, sum, block)
		}
		for i := 0; i < len(sum); i += 2 {
			x := TableEntry(table, 512+int(sum[i])) ^ TableEntry(table, 768+int(sum[i+1]))
			parity[i*columns+2*column], parity[i*columns+2*column+1] = byte(x>>8), byte(x)
		}
	}
	return true
}
