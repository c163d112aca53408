package rt

// The table of GF(256) for RepairBytes has α^i for i < 510, zeros up to 1024, and
// then the logarithms, with 0 for zero. A product needs no reduction.
const (
	byteLogs = 1024
	zeroLog  = 511 // stands for the logarithm of zero
)

// A ReedSolomon describes an outer code over GF(256) or GF(65536) whose first root is 1.
type ReedSolomon struct {
	Field          string // the table of RepairBytes or of RepairPairs
	Helper         string // that of Product, or nothing
	Roots, Columns int
}

// RepairBytes repairs an outer word over GF(256), given the parity that its data encode to
// and its distinct doubtful rows. It succeeds if twice the wrong rows plus the erased rows
// are at most the roots, and then word is a codeword.
//
// It needs len(parity) entries of logs, and 3·roots + 2·len(parity) of scratch.
func RepairBytes(c ReedSolomon, word, parity []byte, erased, logs []uint16, scratch []byte) bool {
	// Row r has the point α^r. The targets are those of some parity rows, which serve as
	// checks, and then those of the erased rows.
	targets, checks := scratch[:c.Roots], c.Roots-len(erased)
	if checks < 0 {
		return false
	}
	for i, row := range erased {
		targets[checks+i] = c.Field[row&0xff]
	}
	// The columns share their erased rows. A wrong row that one shows is erased in all.
	for {
		misses := fillRows(c, word, parity, targets, checks, logs, scratch[c.Roots:])
		if misses == nil {
			return true
		}
		found := findWrong(c, misses, targets, len(word)/c.Columns, scratch[c.Roots:])
		if found == 0 {
			return false
		}
		checks -= found
	}
}

// fillRows chooses the checks. If word is wrong only in erased rows, it repairs them and
// returns nil. Otherwise it returns by how much one column misses each check.
//
// Let D be the word minus the codeword of its data. The error minus D is a codeword that
// is zero outside the erased rows and the parity rows. At the parity rows that are no
// targets, the sources, that codeword equals D, which determines it.
func fillRows(c ReedSolomon, word, parity, targets []byte, checks int, logs []uint16, scratch []byte) (misses []byte) {
	sources, isErased := scratch[:c.Roots], scratch[c.Roots:2*c.Roots]
	values, fixes := scratch[2*c.Roots:][:len(parity)], scratch[2*c.Roots+len(parity):][:len(parity)]
	received, count := word[len(word)-len(parity):], c.Roots-checks
	clear(isErased)
	for _, t := range targets[checks:] {
		if row := int(c.Field[byteLogs+int(t)]); row < c.Roots {
			isErased[row], count = 1, count-1
		}
	}
	addBytes(values, parity, received)
	for row, done := c.Roots-1, 0; row >= 0; row-- {
		switch at := c.Roots - 1 - row; {
		case isErased[row] != 0:
			continue
		case done >= count:
			targets[done-count] = c.Field[row]
		case done < at:
			copy(values[done*c.Columns:], values[at*c.Columns:][:c.Columns])
			fallthrough
		default:
			sources[done] = c.Field[row]
		}
		done++
	}
	sources = sources[:count]
	if count == 0 {
		clear(fixes)
	} else if vectorUnits&unitAVX2 == 0 || !interpolateFast(c, fixes, targets, sources, values) {
		interpolate(c, fixes, targets, sources, values, isErased, logs)
	}

	// The fixes are the error minus D. A check has no error, and a parity row less D is in parity.
	for k, t := range targets[:checks] {
		for column, at := 0, (c.Roots-1-int(c.Field[byteLogs+int(t)]))*c.Columns; column < c.Columns; column++ {
			fixes[column*c.Roots+k] ^= received[at+column] ^ parity[at+column]
			if fixes[column*c.Roots+k] != 0 {
				misses = fixes[column*c.Roots:][:checks]
			}
		}
	}
	for k := checks; k < c.Roots && misses == nil; k++ {
		fromEnd := (int(c.Field[byteLogs+int(targets[k])]) + 1) * c.Columns
		row := word[len(word)-fromEnd:][:c.Columns]
		if fromEnd <= len(parity) {
			copy(row, parity[len(parity)-fromEnd:])
		}
		for column := range row {
			row[column] ^= fixes[column*c.Roots+k]
		}
	}
	return misses
}

// findWrong puts the points of a column's wrong rows in place of the last checks, and returns
// their number, or zero if they are too many. The misses have the syndromes of the error.
// Weighting each by its gaps to the erased rows takes those out.
func findWrong(c ReedSolomon, misses, targets []byte, rowCount int, scratch []byte) (found int) {
	checks, erased := len(misses), targets[len(misses):]
	syndromes, locator, previous := scratch[:checks], scratch[checks:][:checks/2+1], scratch[checks+checks/2+1:][:checks/2+1]
	clear(syndromes)
	for k, term := range misses {
		term = byteMul(c.Field, term, c.Field[uint(logGaps(c.Field, targets[k], erased))%255])
		for j := range syndromes {
			syndromes[j], term = syndromes[j]^term, byteMul(c.Field, term, targets[k])
		}
	}
	degree, row := findRecurrence(c.Field, 1, syndromes, locator, previous), 0
	if degree == 1 { // no search is needed
		row = (255 + int(c.Field[byteLogs+int(locator[1])]) - int(c.Field[byteLogs+int(locator[0])])) % 255
	}
	for ; row < rowCount && found < degree; row++ {
		x, y := c.Field[row], byte(0)
		for _, a := range locator[:degree+1] {
			y = byteMul(c.Field, y, x) ^ a
		}
		if y == 0 && !contains(erased, x) {
			found++
			targets[checks-found] = x
		}
	}
	if found != degree {
		return 0
	}
	return found
}

// findRecurrence is Berlekamp-Massey without division, over the field of span bytes. It stores
// the polynomial whose roots are the points of the wrong rows, highest coefficient first, and
// returns its degree, or −1 if that does not fit. Previous is as long as locator.
func findRecurrence[S Unit](field string, span int, syndromes, locator, previous []S) (degree int) {
	clear(locator)
	clear(previous)
	locator[0], previous[0] = 1, 1
	lastMiss := S(1)
	for i := range syndromes {
		var miss S
		for k, a := range locator[:degree+1] {
			miss ^= spanMul(field, span, a, syndromes[i-k])
		}
		grow := miss != 0 && 2*degree <= i
		if grow {
			degree = i + 1 - degree
		}
		if degree >= len(locator) {
			return -1
		}
		var below S
		for k, a := range locator {
			if miss != 0 && k <= degree {
				locator[k] = spanMul(field, span, a, lastMiss) ^ spanMul(field, span, miss, below)
			}
			below, previous[k] = previous[k], below
			if grow {
				previous[k] = a
			}
		}
		if grow {
			lastMiss = miss
		}
	}
	return degree
}

// spanMul returns a·b in the field of span bytes.
func spanMul[S Unit](field string, span int, a, b S) S {
	if span == 2 {
		return S(towerMul(field, uint16(a), uint16(b)))
	}
	return S(byteMul(field, byte(a), byte(b)))
}

// byteMul returns a·b.
func byteMul(field string, a, b byte) byte {
	if a == 0 || b == 0 {
		return 0
	}
	return field[int(field[byteLogs+int(a)])+int(field[byteLogs+int(b)])]
}
