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
	if !hasColumnProduct() {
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
			toTower(table, columns, block[i:], sumSpace[i:], data[at:])
			at += (len(block) - i) * columns
			columnProduct(matrix, sum, block)
		}
		for i := 0; i < len(sum); i += 2 {
			x := TableEntry(table, 512+int(sum[i])) ^ TableEntry(table, 768+int(sum[i+1]))
			parity[i*columns+2*column], parity[i*columns+2*column+1] = byte(x>>8), byte(x)
		}
	}
	return true
}

// toTower fills block with sum plus one column of data, in the tower's basis.
func toTower(table string, columns int, block, sum, data []byte) {
	table, sum = table[:1024], sum[:len(block)]
	for i := 0; i < len(block)-1; i += 2 {
		in := (*[2]byte)(data[i*columns:])
		x := TableEntry(table, int(in[0])) ^ TableEntry(table, 256+int(in[1])) ^ (int(sum[i]) | int(sum[i+1])<<8)
		block[i], block[i+1] = byte(x), byte(x>>8)
	}
}
