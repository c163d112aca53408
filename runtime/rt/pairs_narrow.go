package rt

// NarrowPairParity shortens a word without changing its remainder. It takes out the first element, and adds
// its product with some taps, NarrowGap elements further on. The taps are the remainder of the power of x that makes
// the two equal, and the gap lets the steps overlap. Long division then does the last few elements.
//
// Its table has rows of MaxNarrowRoots elements. The first eight are the taps times each bit of a byte, in the order of
// NarrowTap and with the low byte first. Then, for each nibble of an element from the highest, come its 16 products with
// the generator polynomial less its first coefficient.
const (
	// MaxNarrowRoots is the most roots that NarrowPairParity serves.
	MaxNarrowRoots = 64
	NarrowGap      = 24

	narrowRow      = 2 * MaxNarrowRoots
	narrowTableLen = (8 + 4*16) * narrowRow
	// narrowChunk is the most bytes that are folded at a time. The kernel's setting up is little beside that.
	narrowChunk = 8 << 10
)

// NarrowTap returns the tap that the kernel keeps at a place in a row.
func NarrowTap(place int) int { return place&8*4 + place&7*4 + place/16 }

// NarrowPairParity is PairParity for a processor that has only AVX2.
func NarrowPairParity(table string, roots, columns int, parity, data []byte) bool {
	if vectorUnits&unitAVX2 == 0 {
		return false
	}
	const gap = 2 * NarrowGap
	taps, multiples, stride := table[:8*narrowRow], table[8*narrowRow:narrowTableLen], 2*columns
	for column := 0; column < columns; column++ {
		// The kernels change up to a row past their argument and the gap.
		var word [narrowChunk + gap + narrowRow]byte
		// Zeros before the data make it whole batches of 16 bytes, and longer than the gap.
		rows, rest := len(data)/stride, data[2*column:]
		for at := max(-2*rows&15, gap+16-2*rows); ; at = gap {
			count := min(rows, (narrowChunk+gap-at)/2)
			rest = addColumn(word[at:at+2*count], rest, stride)
			end := at + 2*count - gap
			foldPairsAVX2(word[:end], taps)
			copy(word[:], word[end:end+gap+narrowRow])
			rows -= count
			if rows == 0 {
				break
			}
			clear(word[gap+narrowRow:])
		}
		dividePairsAVX2(word[:gap], multiples)
		for row := 0; row < roots; row++ {
			*(*[2]byte)(parity[row*stride+2*column:]) = [2]byte(word[gap+2*row:])
		}
	}
	return true
}

// addColumn adds to word the elements of data that are stride bytes apart, and returns the rest of data.
// Word has only zeros after its first row.
func addColumn(word, data []byte, stride int) []byte {
	for i := 0; i < len(word); i += 2 {
		if stride == 2 && i >= narrowRow {
			return data[copy(word[i:], data):]
		}
		word[i], word[i+1] = word[i]^data[0], word[i+1]^data[1]
		data = data[min(stride, len(data)):]
	}
	return data
}
