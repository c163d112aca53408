package rt

// The kernels that move bits check each entry of their table against the ends of both slices.
const (
	chunkLen = 27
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

// ShuffleBlocks is Deposit or Extract, as its table says, for a word whose bytes have at most their low
// bit fixed. It makes each byte of dst from two adjacent bytes of src, and returns false if there is no
// kernel for that. Wrong is not zero if fixed bits of src have other values.
//
// The table is a list of stretches, each of blocks that are alike. A stretch starts with six 16-bit numbers:
// its blocks, the bytes of one in dst and in src, 1 if it gathers, and the sizes of the two parts that
// follow. Those have the entries of one block, for AVX-512 and for AVX2. Package tables describes them.
func ShuffleBlocks(table string, dst, src []byte) (wrong uint64, ok bool) {
	if vectorUnits&unitAVX2 == 0 {
		return 0, false
	}
	for len(table) > 0 {
		head := table[:12]
		count, dstLen, srcLen := TableEntry(head, 0), TableEntry(head, 1), TableEntry(head, 2)
		wide := table[len(head):][:TableEntry(head, 4)]
		narrow := table[len(head)+len(wide):][:TableEntry(head, 5)]
		to, from, found := dst[:count*dstLen], src[:count*srcLen], uint64(0)
		switch {
		case count == 0 || len(wide) == 0 || len(narrow) == 0:
			ok = false
		case vectorUnits&unitGFNI != 0:
			found, ok = shuffleVBMI(to, from, wide, count, dstLen, srcLen)
		case head[6] != 0:
			found, ok = gatherAVX2(to, from, narrow, count, dstLen, srcLen)
		default:
			_, ok = scatterAVX2(to, from, narrow, count, dstLen, srcLen)
		}
		if !ok {
			panic(misfit)
		}
		table, dst, src, wrong = table[len(head)+len(wide)+len(narrow):], dst[len(to):], src[len(from):], wrong|found
	}
	return wrong, true
}
