package rt

// The limits of FoldedProduct.
const (
	MaxFoldColumns = 16
	MaxFoldParity  = 416 // bytes
)

// foldRoom is the room for what a fold leaves of the data, which is under 64 bytes longer than the
// parity, and for a vector more.
const foldRoom = MaxFoldParity + 64 + 32

// FoldedProduct is Product for the matrix of a cyclic code, whose rows are the powers of x modulo its
// generator polynomial, down to the power that is its degree.
//
// Under AVX2 it first reduces the data modulo that polynomial, a block of up to 32 bytes at a
// time. A block stands for its rows times a power of x, and the matrix has the remainder of that
// power. Adding their product to the last rows in place of the block leaves the parity as it was.
//
// Folds has the 32 products of each coefficient with the low and the high nibbles of a byte. Unless it
// is empty, the code must be within the limits above, and the data must be 64 bytes longer.
func FoldedProduct(matrix, helper, folds string, columns int, parity, data []byte) bool {
	if folds == "" || vectorUnits&(unitAVX2|unitGFNI) != unitAVX2 {
		return Product(matrix, helper, columns, parity, data)
	}
	blockLen, roots, rows := matrixBlockLen(columns, data), len(parity)/columns, 32/columns
	if columns > MaxFoldColumns || len(data) < len(parity)+64 {
		panic(misfit)
	}
	// The kernel reads up to 15 bytes after the last block.
	blocks := (len(data)/columns - (roots + rows - 1)) / rows
	var room [foldRoom]byte
	left := room[:len(data)-blocks*rows*columns]
	copy(left, data[blocks*rows*columns:])
	for root := 0; root < roots; root += 16 {
		count := min(roots-root, 16)
		sum := room[len(left)-(roots-root+rows-1)*columns:][:((count+rows-1)*columns+31)&^31]
		powers := matrix[root/16*blockLen:][16*(rows+roots-1) : 16*(blocks*rows+roots)]
		foldAVX2(sum, data[:blocks*rows*columns], powers, folds[:256*32], count, columns, rows)
	}
	multiplyStrips(helper, columns, matrix[16*blocks*rows:], blockLen, parity, left)
	return true
}
