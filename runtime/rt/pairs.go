package rt

// In an outer word over GF(65536), an element is a pair of bytes, the high one first.

// RepairPairs is RepairBytes over GF(65536), with the tower's table. It needs 6·(roots+1)
// entries of work.
func RepairPairs(c ReedSolomon, word, parity []byte, erased, work []uint16) bool {
	if len(erased) > c.Roots {
		return false
	}
	for column := 0; column < c.Columns; column++ {
		if !repairColumn(c, word[2*column:], parity[2*column:], erased, work) {
			return false
		}
	}
	return true
}

// repairColumn is RepairPairs for the column with which word and parity start.
func repairColumn(c ReedSolomon, word, parity []byte, erased, work []uint16) bool {
	size, stride := c.Roots+1, 2*c.Columns
	evaluator := work[:size]
	locator := work[size : 2*size]
	found := work[2*size : 3*size]
	points := work[3*size : 4*size]
	scratch := work[4*size : 6*size]

	// The word minus the codeword of its data lies in the parity rows.
	received, diffs, seen := word[len(word)-len(parity):], scratch[:c.Roots], byte(0)
	for i := range diffs {
		high, low := received[i*stride]^parity[i*stride], received[i*stride+1]^parity[i*stride+1]
		diffs[i], seen = uint16(TableEntry(c.Field, towerOfHigh+int(high))^TableEntry(c.Field, towerOfLow+int(low))),
			seen|high|low
	}
	if seen == 0 {
		return true
	}
	firstPowers(c.Field, points[:c.Roots])
	towerValues(c.Field, evaluator, diffs, points[:c.Roots])

	// The syndromes times the locator of some rows are, past that many terms, syndromes of the others.
	known := copy(found, erased)
	for i, row := range erased {
		points[i] = towerPower(c.Field, row)
	}
	timesRoots(c.Field, evaluator[:c.Roots], points[:known])
	room := (c.Roots-known)/2 + 1
	degree := findRecurrence(c.Field, 2, evaluator[known:c.Roots], locator[:room], scratch[:room])
	rowCount := (len(word) + stride - 1) / stride
	if degree < 0 || degree > 0 && !searchRows(c.Field, found[:known+degree], locator[:degree+1], rowCount, scratch) {
		return false
	}
	found, points, locator = found[:known+degree], points[:known+degree], locator[:known+degree+1]
	for i := known; i < len(found); i++ {
		points[i] = towerPower(c.Field, found[i])
	}
	timesRoots(c.Field, evaluator[:len(found)], points[known:])
	clear(locator)
	locator[0] = 1
	// The product of the first points has few terms, so it takes fewer vectors.
	for done, terms := 0, 0; done < len(points); done = terms - 1 {
		terms = min(terms+16, len(locator))
		timesRoots(c.Field, locator[:terms], points[done:terms-1])
	}

	// Forney: the error at X is Ω(1/X) over the odd terms of Λ(1/X). Reading a polynomial
	// backwards at X gives its value at 1/X, times a power of X that cancels.
	evaluator[len(found)] = 0
	for k := 0; k < len(locator); k += 2 {
		locator[k] = 0
	}
	above, below := scratch[:size], scratch[size:]
	towerValues(c.Field, above, evaluator[:len(locator)], points)
	towerValues(c.Field, below, locator, points)
	for i, row := range found {
		y := towerMul(c.Field, above[i], towerInverse(c.Field, below[i]))
		fix := TableEntry(c.Field, towerFromU+int(y&0xff)) ^ TableEntry(c.Field, towerFromV+int(y>>8))
		at := (rowCount - 1 - int(row)) * stride
		word[at], word[at+1] = word[at]^byte(fix>>8), word[at+1]^byte(fix)
	}
	return true
}

// firstPowers stores α^i in entry i.
func firstPowers(field string, powers []uint16) {
	for i := range powers {
		powers[i] = uint16(TableEntry(field, towerLowPowers+i&0xff))
		if i > 0xff {
			powers[i] = towerPower(field, uint16(i))
		}
	}
}

// searchRows fills the end of found with the rows whose points are the roots of locator, highest
// coefficient first. It reports whether they are as many as its degree, and none was there before.
func searchRows(field string, found, locator []uint16, rowCount int, scratch []uint16) bool {
	var points, values [128]uint16
	firstPowers(field, points[:])
	// Scaling the coefficients moves the roots by a batch of rows.
	steps, count := scratch[:len(locator)], len(found)-(len(locator)-1)
	for k := range steps {
		steps[k] = towerPower(field, uint16((len(steps)-1-k)*len(points)%0xffff))
	}
	for base := 0; base < rowCount && count < len(found); base += len(points) {
		towerValues(field, values[:], locator, points[:])
		for i, y := range values[:min(len(values), rowCount-base)] {
			if y == 0 && !contains(found[:count], uint16(base+i)) {
				found[count] = uint16(base + i)
				count++
			}
		}
		for k, step := range steps {
			locator[k] = towerMul(field, locator[k], step)
		}
	}
	return count == len(found)
}

// The matrix of PairParity has the 8×8 bit matrices that lead into the tower and back, the
// numbers 0 to 63, and then a tile for each 64 rows of parity and each 64 rows of a block.
const (
	tileBytes     = 2 * 64
	tileMatrixLen = 3 * 8 * 9 * 64
	maxTiles      = 4
)

// PairParity stores the parity of data over GF(65536), and returns false if there is no kernel
// for that. It serves up to 192 roots.
//
// The matrix gives the parity of a block of rows, which is an even number of tiles. Adding that to the start
// of the next block carries the division on.
func PairParity(matrix string, roots, columns int, parity, data []byte) bool {
	if vectorUnits&unitGFNI == 0 {
		return false
	}
	var stateSpace, blockSpace [maxTiles * tileBytes]byte
	state := stateSpace[:(max(roots, 1)+63)/64*tileBytes]
	block := blockSpace[:len(state)+len(state)%(2*tileBytes)]
	sum := block[:len(state)] // the kernel stores it last
	tiles := len(block) / tileBytes
	table := matrix[:128+len(state)/tileBytes*tiles*tileMatrixLen]
	// Zeros before the data make it whole blocks.
	zeros := (len(block) - len(data)/columns%len(block)) % len(block)
	if columns == 1 {
		if zeros > 0 {
			data = data[copy(block[zeros:], data):]
			towerGFNI(sum, state, block, table, tiles)
		}
		if len(data) > 0 {
			towerGFNI(sum, state, data, table, tiles)
		}
		copy(parity, sum)
		return true
	}
	for column := 0; column < columns; column++ {
		clear(state)
		clear(block)
		for i, at := 2*column, zeros; i < len(data); at = 0 {
			for ; at < len(block); at, i = at+2, i+2*columns {
				*(*[2]byte)(block[at:]) = [2]byte(data[i:])
			}
			towerGFNI(sum, state, block, table, tiles)
		}
		for row := 0; row < roots; row++ {
			*(*[2]byte)(parity[2*(row*columns+column):]) = [2]byte(sum[2*row:])
		}
	}
	return true
}
