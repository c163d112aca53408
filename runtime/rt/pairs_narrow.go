package rt

// The table of NarrowPairParity has the 32 products of each byte with the low and the high nibbles, in GFNI's
// field. Then come 16 entries for each nibble of an element, for its u and then for its v. Last is the matrix that gives the
// parity of a block: for each row and each plane, the nibbles of 64 coefficients.
const (
	// MaxNarrowRoots is the most roots that NarrowPairParity serves, and the rows of its blocks.
	MaxNarrowRoots = 64
	narrowTableLen = 256*32 + 8*16 + MaxNarrowRoots*3*128
)

// NarrowRow returns the row of a block that the kernel keeps at a place in its planes.
func NarrowRow(place int) int { return place&^24 | place&8<<1 | place&16>>1 }

// NarrowPairParity is PairParity for a processor that has only AVX2. Field is the tower's table.
func NarrowPairParity(table, field string, roots, columns int, parity, data []byte) bool {
	if vectorUnits&unitAVX2 == 0 {
		return false
	}
	table = table[:narrowTableLen]
	for column := 0; column < columns; column++ {
		var planes [192]byte
		var block [2 * MaxNarrowRoots]byte
		// Zeros before the data make it whole blocks.
		at, i := (len(block)-len(data)/columns%len(block))%len(block), 2*column
		for ; i < len(data) && (at > 0 || columns > 1); at = 0 {
			for ; at < len(block); at, i = at+2, i+2*columns {
				*(*[2]byte)(block[at:]) = [2]byte(data[i:])
			}
			towerAVX2(&planes, block[:], table)
		}
		if i < len(data) {
			towerAVX2(&planes, data[i:], table)
		}
		for row := 0; row < roots; row++ {
			place := NarrowRow(row) // which is its own inverse
			y := TableEntry(field, towerFromU+int(planes[place])) ^ TableEntry(field, towerFromV+int(planes[64+place]))
			parity[2*(row*columns+column)], parity[2*(row*columns+column)+1] = byte(y>>8), byte(y)
		}
	}
	return true
}
