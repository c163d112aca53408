package rt

// AddProducts adds multiples of the sources, which are equally long, to the rows of that
// length with which dst starts. The factors are in GF(256) modulo 0x11D: first those of the
// first source, one for each row. It is quickest with many sources at once.
func AddProducts(dst []byte, sources [][]byte, factors []byte) {
	if len(sources) == 0 || len(sources[0]) == 0 || len(factors) == 0 {
		return
	}
	size, rowCount := len(sources[0]), len(factors)/len(sources)
	for _, src := range sources {
		if len(src) != size || rowCount*len(sources) != len(factors) || len(dst)/size < rowCount {
			panic("rt: AddProducts needs sources of one length, and a factor for each of them and each row")
		}
	}
	switch {
	case vectorUnits&unitGFNI != 0 && rowCount <= 256:
		var matrices [256]uint64
		for len(sources) > 0 {
			some := sources[:min(len(sources), len(matrices)/rowCount)]
			matricesGFNI(&matrices, factors[:len(some)*rowCount])
			for row := 0; row < rowCount; row += 4 {
				addProductsGFNI(dst[row*size:], some, matrices[row:], size, min(rowCount-row, 4), rowCount)
			}
			sources, factors = sources[len(some):], factors[len(some)*rowCount:]
		}
	case vectorUnits&unitAVX2 != 0 && size >= 64:
		for row := 0; row < rowCount; row++ {
			addByNibbles(dst[row*size:][:size], sources, factors[row:], rowCount)
		}
	default:
		for i, src := range sources {
			for row, factor := range factors[i*rowCount:][:rowCount] {
				addProduct(dst[row*size:][:size], src, factor)
			}
		}
	}
}

// multiples stores factor times each power of two.
func multiples(m *[8]uint64, factor byte) {
	for i := range m {
		m[i], factor = uint64(factor), factor<<1^factor>>7*0x1d
	}
}

// addProduct adds factor times src to row. Each bit of eight bytes picks its multiple at once.
func addProduct(row, src []byte, factor byte) {
	var m [8]uint64
	multiples(&m, factor)
	times := func(x uint64) uint64 {
		return x&lanes*m[0] ^ x>>1&lanes*m[1] ^ x>>2&lanes*m[2] ^ x>>3&lanes*m[3] ^
			x>>4&lanes*m[4] ^ x>>5&lanes*m[5] ^ x>>6&lanes*m[6] ^ x>>7&lanes*m[7]
	}
	for i := 0; i+8 <= len(src); i += 8 {
		storeLE(row[i:i+8], loadLE(row[i:i+8])^times(loadLE(src[i:i+8])))
	}
	if whole := len(src) &^ 7; whole < len(src) {
		StoreShort(row[whole:], LoadShort(row[whole:])^times(LoadShort(src[whole:])))
	}
}

// addByNibbles adds the sources to one row of at least 64 bytes. Their factors are step apart.
func addByNibbles(row []byte, sources [][]byte, factors []byte, step int) {
	var nibbles [32][4]uint64 // the products with each low nibble, and with each high one
	for first := 0; first < len(sources); first += len(nibbles) {
		some := sources[first:min(first+len(nibbles), len(sources))]
		for i := range some {
			var m [8]uint64
			multiples(&m, factors[(first+i)*step])
			low := m[0]*0x0100010001000100 ^ m[1]*0x0101000001010000 ^ m[2]*0x0101010100000000
			high := m[4]*0x0100010001000100 ^ m[5]*0x0101000001010000 ^ m[6]*0x0101010100000000
			nibbles[i] = [4]uint64{low, low ^ m[3]*lanes, high, high ^ m[7]*lanes}
		}
		whole := len(row) &^ 63
		addProductsAVX2(row[:whole], some, &nibbles, 0)
		if whole < len(row) {
			var end [64]byte
			rest := end[64-(len(row)-whole):]
			copy(rest, row[whole:])
			addProductsAVX2(end[:], some, &nibbles, len(row)-64)
			copy(row[whole:], rest)
		}
	}
}
