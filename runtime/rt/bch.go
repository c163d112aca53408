package rt

// element returns element i of word.
//
// An outer word is a list of rows, each with one element of every column. A
// column is a polynomial, highest coefficient first, so row r from the end is
// the coefficient of x^r. An element takes span entries of the word: one, or
// two bytes with the high one first.
func element[S Unit](span int, word []S, i int) int {
	if span == 2 {
		return int(word[2*i])<<8 | int(word[2*i+1])
	}
	return int(word[i])
}

// setElement sets element i of word to a.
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

// A BCH describes an outer code whose generator has the roots α^FirstRoot to
// α^(FirstRoot+Roots−1), over a subfield of the field of those roots.
type BCH struct {
	Field            string // the table of the roots' field
	Order            int    // its non-zero elements
	Subfield         int    // the size of the code's alphabet
	FirstRoot, Roots int
	Columns, Span    int
}

// Repair repairs an outer word. Parity is what the word's data encodes to, and erased
// lists distinct doubtful rows.
//
// It succeeds if twice the wrong rows plus the erased rows are at most the roots.
// Whenever it succeeds, word is a codeword. It needs 5·(roots+1) entries of work.
func Repair[S Unit](c BCH, word, parity []S, erased, work []uint16) bool {
	if len(erased) > c.Roots {
		return false
	}
	size := c.Roots + 1
	syndromes, locator, scratch := work[:c.Roots], work[size:2*size], work[3*size:5*size]
	for column := 0; column < c.Columns; column++ {
		if !findSyndromes(c, syndromes, word, parity, column) {
			continue
		}
		degree := findLocator(c.Field, c.Order, syndromes, erased, locator, scratch)
		found := work[2*size:][:degree]
		if 2*degree-len(erased) > c.Roots ||
			!findRows(c.Field, c.Order, locator[:degree+1], erased, len(word)/c.Span/c.Columns, found, scratch) {
			return false
		}
		evaluator, slope := scratch[:degree], scratch[degree:2*degree]
		prepareForney(c.Field, c.Order, evaluator, slope, syndromes, locator)
		for _, row := range found {
			fix := forney(c.Field, c.Order, c.FirstRoot, evaluator, slope, int(row))
			if fix >= c.Subfield {
				return false
			}
			i := len(word)/c.Span - (int(row)+1)*c.Columns + column
			setElement(c.Span, word, i, fieldAdd(c.Field, c.Order, element(c.Span, word, i), fix))
		}
	}
	return true
}

// findSyndromes stores the syndromes of a column, and reports whether it is wrong.
func findSyndromes[S Unit](c BCH, syndromes []uint16, word, parity []S, column int) (wrong bool) {
	// The word minus the codeword of its data lies in the parity rows.
	clear(syndromes)
	received := word[len(word)-len(parity):]
	for i, row := len(parity)/c.Span-c.Columns+column, 0; i >= 0; i, row = i-c.Columns, row+1 {
		diff := fieldAdd(c.Field, c.Order, element(c.Span, received, i), fieldNeg(c.Field, c.Order, element(c.Span, parity, i)))
		if diff != 0 {
			wrong = true
			addPowers(c.Field, c.Order, syndromes, wrap(c.Order, fieldLog(c.Field, c.Order, diff)+c.FirstRoot*row), row)
		}
	}
	return wrong
}

// prepareForney stores the product Ω of the locator Λ and the syndromes, and the slope Λ'.
func prepareForney(field string, n int, evaluator, slope, syndromes, locator []uint16) {
	clear(evaluator)
	times := 0
	for k, c := range locator[:len(slope)] {
		if c != 0 {
			addScaled(field, n, evaluator[k:], syndromes[:len(slope)-k], fieldLog(field, n, int(c)))
		}
		times = fieldAdd(field, n, times, 1)
		slope[k] = uint16(fieldMul(field, n, times, int(locator[k+1])))
	}
}

// forney returns what to add to a row: X^(1−first)·Ω(1/X)/Λ'(1/X), where X = α^row.
func forney(field string, n, first int, evaluator, slope []uint16, row int) int {
	inverse := (n - row) % n
	scale := n - fieldLog(field, n, evalPoly(field, n, slope, inverse)) + (1-first)*row
	return fieldScale(field, n, evalPoly(field, n, evaluator, inverse), scale%n)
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
			if v == 0 && !contains(erased, uint16(base+i)) {
				found[count] = uint16(base + i)
				count++
			}
		}
	}
	return count == len(locator)-1
}

// contains reports whether x is in list.
func contains[S Unit](list []S, x S) bool {
	for _, s := range list {
		if s == x {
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
