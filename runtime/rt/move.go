package rt

// The kernels that move bits check each entry of their table against the ends of both slices.
const (
	chunkLen = 27
	laneLen  = 130
	stepLen  = 178
	misfit   = "rt: a kernel's table does not fit its other arguments"
)

// Deposit spreads the bits of outer over word, and returns false if there is no
// kernel for that. It panics unless the table stays within both.
//
// An entry describes eight bytes of word, read as a big-endian number: three 64-bit
// masks for its data bits, its fixed bits and their values, and then a byte each for
// the steps to the next entry in word and in outer, and for the bits that follow its
// own in eight bytes of outer.
func Deposit(table string, word, outer []byte) bool {
	if vectorUnits&unitBMI2 == 0 {
		return false
	}
	if len(table) == 0 || len(table)%chunkLen != 0 || !depositBMI2(word, outer, table) {
		panic(misfit)
	}
	return true
}

// Extract is the inverse of Deposit. It adds to the bits of the first byte of outer,
// and sets bits of wrong if fixed bits have other values.
func Extract(table string, outer, word []byte, wrong *uint64) bool {
	if vectorUnits&unitBMI2 == 0 {
		return false
	}
	if len(table) > 0 && len(table)%chunkLen == 0 && len(outer) > 0 {
		if found, ok := extractBMI2(outer, word, table); ok {
			*wrong |= found
			return true
		}
	}
	panic(misfit)
}

// DepositBytes is Deposit for a word whose bytes have at most their low bit fixed. It may write
// anything to the 15 bytes after those that the table describes.
//
// An entry makes up to 16 bytes of word. It has for each the places of two bytes of outer, and a
// 16-bit factor whose product with them has the data in its high byte. Then come, in 32 bytes each,
// the bits to keep and those to set, and last the steps to the next entry in outer and in word.
func DepositBytes(table string, word, outer []byte) bool {
	if vectorUnits&unitAVX2 == 0 {
		return false
	}
	if len(table)%laneLen != 0 || !depositAVX2(word, outer, table) {
		panic(misfit)
	}
	return true
}

// ExtractBytes is the inverse of DepositBytes. It sets a bit of wrong if fixed bits have other values.
//
// An entry takes 16 bytes of word as 16-bit numbers: the even ones, and then the odd ones. It has, for
// both halves, the byte of their products that goes to each byte of outer. Then come the factors,
// the data bits, the values of the fixed bits, and the steps in word and in outer.
func ExtractBytes(table string, outer, word []byte, wrong *uint64) bool {
	if vectorUnits&unitAVX2 == 0 {
		return false
	}
	if len(table)%laneLen == 0 {
		if right, ok := extractAVX2(outer, word, table); ok {
			if !right {
				*wrong |= 1
			}
			return true
		}
	}
	panic(misfit)
}

// Shuffle makes each byte of dst from two adjacent bytes of src, and returns false if
// there is no kernel for that. It panics unless the table stays within both.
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
	if len(table) > 0 && len(table)%stepLen == 0 {
		if wrong, ok = shuffleVBMI(dst, src, table); ok {
			return wrong, true
		}
	}
	panic(misfit)
}
