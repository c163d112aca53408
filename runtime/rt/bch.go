package rt

// An outer word is a list of rows, each with one element of every column. A
// column is a polynomial, highest coefficient first, so row r from the end is
// the coefficient of x^r. An element takes span entries of the word: one, or
// two bytes with the high one first.

// element returns element i of word.
func element[S Unit](span int, word []S, i int) int {
	if span == 2 {
		return int(word[2*i])<<8 | int(word[2*i+1])
	}
	return int(word[i])
}

// setElement is the inverse of element.
func setElement[S Unit](span int, word []S, i, a int) {
	if span == 2 {
		word[2*i], word[2*i+1] = S(a>>8), S(a&0xff)
	} else {
		word[i] = S(a)
	}
}

// Divide stores in parity the rows that make every column of data, followed by
// them, a multiple of the generator polynomial. The generator's table holds the
// logarithms of its coefficients after the leading one, with n for zero.
func Divide[S Unit](field string, n int, generator string, columns, span int, parity, data []S) {
	clear(parity)
	for i := 0; i < len(data)/span; i++ {
		at := i % columns
		lead := fieldAdd(field, n, element(span, data, i), fieldNeg(field, n, element(span, parity, at)))
		scale := fieldLog(field, n, lead)
		for k := 0; k < len(generator)/2; k, at = k+1, at+columns {
			next := 0
			if at+columns < len(parity)/span {
				next = element(span, parity, at+columns)
			}
			if g := TableEntry(generator, k); g != n && lead != 0 {
				next = fieldAdd(field, n, next, fieldExp(field, n, g+scale))
			}
			setElement(span, parity, at, next)
		}
	}
}

// Correct repairs an outer word of a BCH code over the subfield of the given
// size, whose generator has the roots α^first to α^(first+roots−1). Parity is
// what the word's data encodes to, and erased lists distinct doubtful rows.
//
// It succeeds if twice the wrong rows plus the erased rows are at most roots.
// Whenever it succeeds, word is a codeword. It needs 5·(roots+1) entries of work.
func Correct[S Unit](field string, n, subfield, first, roots, columns, span int, word, parity []S, erased, work []uint16) bool {
	if len(erased) > roots {
		return false
	}
	syndromes, locator, scratch := work[:roots], work[roots+1:2*roots+2], work[3*roots+3:]
	for column := 0; column < columns; column++ {
		found, ok := locate(field, n, first, roots, columns, span, column, word, parity, erased, work)
		if !ok {
			return false
		}
		degree := len(found)

		// Forney: the error at X = α^row is −X^(1−first)·Ω(1/X)/Λ'(1/X), where
		// Λ is the locator and Ω is its product with the syndromes.
		evaluator, slope := scratch[:degree], scratch[degree:2*degree]
		clear(evaluator)
		for k, c := range locator[:degree] {
			if c != 0 {
				addScaled(field, n, evaluator[k:], syndromes[:degree-k], fieldLog(field, n, int(c)))
			}
		}
		for k, times := 0, 0; k < degree; k++ {
			times = fieldAdd(field, n, times, 1)
			slope[k] = uint16(fieldMul(field, n, times, int(locator[k+1])))
		}
		for _, r := range found {
			row := int(r)
			inverse := (n - row) % n
			scale := n - fieldLog(field, n, evalPoly(field, n, slope, inverse)) + (1-first)*row
			fix := fieldScale(field, n, evalPoly(field, n, evaluator, inverse), scale%n)
			if fix >= subfield {
				return false
			}
			i := len(word)/span - (row+1)*columns + column
			setElement(span, word, i, fieldAdd(field, n, element(span, word, i), fix))
		}
	}
	return true
}

// locate returns the wrong and erased rows of one column, or none if the column is
// right. It leaves the syndromes at the start of work, and then the locator.
func locate[S Unit](field string, n, first, roots, columns, span, column int, word, parity []S, erased, work []uint16) (found []uint16, ok bool) {
	size, checks := len(word)/span, len(parity)/span
	syndromes, locator, scratch := work[:roots], work[roots+1:2*roots+2], work[3*roots+3:5*roots+5]
	// The word minus the codeword of its data lies in the parity rows.
	clear(syndromes)
	clean := true
	for i, row := checks-columns+column, 0; i >= 0; i, row = i-columns, row+1 {
		diff := fieldAdd(field, n, element(span, word, size-checks+i), fieldNeg(field, n, element(span, parity, i)))
		if diff != 0 {
			clean = false
			addPowers(field, n, syndromes, wrap(n, fieldLog(field, n, diff)+first*row), row)
		}
	}
	if clean {
		return nil, true
	}
	degree := findLocator(field, n, syndromes, erased, locator, scratch)
	found = work[2*roots+2:][:degree]
	return found, 2*degree-len(erased) <= roots && findRows(field, n, locator[:degree+1], erased, size/columns, found, scratch)
}

// findLocator runs Berlekamp-Massey from the erased rows. It stores the
// polynomial whose roots are α^−row for the wrong and erased rows, lowest
// coefficient first, and returns their number.
func findLocator(field string, n int, syndromes, erased, locator, scratch []uint16) (degree int) {
	previous, spare := scratch[:len(locator)], scratch[len(locator):]
	clear(locator)
	locator[0] = 1
	for _, row := range erased {
		degree++
		for k := degree; k > 0; k-- {
			term := fieldNeg(field, n, fieldScale(field, n, int(locator[k-1]), int(row)))
			locator[k] = uint16(fieldAdd(field, n, int(locator[k]), term))
		}
	}
	previous = previous[:copy(previous, locator[:degree+1])]
	shift, lastMiss := 1, 0 // lastMiss is a logarithm
	for i := len(erased); i < len(syndromes); i, shift = i+1, shift+1 {
		miss := 0
		for k, c := range locator[:degree+1] {
			miss = fieldAdd(field, n, miss, fieldMul(field, n, int(c), int(syndromes[i-k])))
		}
		if miss == 0 {
			continue
		}
		grow := 2*degree <= i+len(erased)
		if grow {
			spare = append(spare[:0], locator[:degree+1]...)
		}
		addScaled(field, n, locator[shift:], previous, (fieldLog(field, n, fieldNeg(field, n, miss))+n-lastMiss)%n)
		if grow {
			previous, spare = spare, previous
			degree, shift, lastMiss = i+1+len(erased)-degree, 0, fieldLog(field, n, miss)
		}
	}
	return degree
}

// findRows stores in found the rows that locator names, and reports whether
// they are as many as its degree.
func findRows(field string, n int, locator, erased []uint16, rows int, found, scratch []uint16) bool {
	// Dividing out the erased rows leaves a shorter polynomial to search.
	rest := append(scratch[:0], locator...)
	for _, row := range erased {
		rest = rest[:len(rest)-1]
		for k := 1; k < len(rest); k++ {
			rest[k] = uint16(fieldAdd(field, n, int(rest[k]), fieldScale(field, n, int(rest[k-1]), int(row))))
		}
	}
	count := copy(found, erased)
	var values [32]uint16
	for base := 0; base < rows && count < len(locator)-1; base += len(values) {
		// The sum of rest[k]·X^(degree−k) vanishes at X = α^row.
		batch := values[:min(len(values), rows-base)]
		clear(batch)
		for k, c := range rest {
			if step := len(rest) - 1 - k; c != 0 {
				start := (uint32(fieldLog(field, n, int(c))) + uint32(step)*uint32(base)) % uint32(n)
				addPowers(field, n, batch, int(start), step%n)
			}
		}
		for i, v := range batch {
			if v == 0 && !containsRow(erased, base+i) {
				found[count] = uint16(base + i)
				count++
			}
		}
	}
	return count == len(locator)-1
}

// containsRow reports whether row is one of rows.
func containsRow(rows []uint16, row int) bool {
	for _, r := range rows {
		if int(r) == row {
			return true
		}
	}
	return false
}

// StoreRemainder stores one column of parity, whose rows are stride entries apart,
// from a shift register. Row i is in lane i/len(words) of word i%len(words).
func StoreRemainder[S Unit](laneBits, span, stride int, parity []S, words ...uint64) {
	for i, word := range words {
		for at := i * stride; at < len(parity); at += len(words) * stride {
			setElement(span, parity[at:], 0, int(word&(1<<laneBits-1)))
			word >>= laneBits
		}
	}
}
