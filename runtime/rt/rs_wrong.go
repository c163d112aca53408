package rt

// RepairBytes is quick when every wrong row is erased. These are for words in which that is
// rare, as it is after substitutions. They take its table, and 2·roots + 2 bytes of scratch.
// Erased needs room for roots rows. Powers and helper are empty, or else the matrix with which
// Product evaluates a polynomial of roots coefficients at every row, and its helper.

// CorrectColumn is RepairBytes for one column.
func CorrectColumn(table, powers, helper string, roots int, word, parity []byte, erased []uint16, scratch []byte) bool {
	rows, ok := WrongRows(table, powers, helper, roots, 1, word, parity, erased, scratch)
	if !ok {
		return false
	}
	evaluator, points := scratch[:len(rows)], scratch[roots:][:len(rows)]
	for i, row := range rows {
		points[i] = table[row&0xff]
		if i >= len(erased) {
			timesFactor(table, evaluator, uint(row))
		}
	}
	// Forney: the error at X is the evaluator, read backwards, at X, over the product of X's
	// gaps to the other points.
	for i, row := range rows {
		var sum byte
		power := uint(0)
		for k := len(evaluator) - 1; k >= 0; k-- {
			sum ^= timesPower(table, evaluator[k], power)
			power += uint(row)
			power = (power + power>>8) & 0xff
		}
		word[len(word)-1-int(row)] ^= timesPower(table, sum, 255-uint(logGaps(table, points[i], points))%255)
	}
	return true
}

// WrongRows appends to erased the other rows in which the sum of the columns is wrong. Those
// are all the wrong ones, unless errors cancel. It returns false only if the damage passes
// roots. It leaves in scratch the sum's syndromes, times the locator of the given rows.
func WrongRows(table, powers, helper string, roots, columns int, word, parity []byte,
	erased []uint16, scratch []byte) ([]uint16, bool) {
	if len(erased) > roots {
		return nil, false
	}
	// The word minus the codeword of its data lies in the parity rows.
	syndromes, difference, received := scratch[:roots], scratch[roots:2*roots], word[len(word)-roots*columns:]
	for row := range difference {
		var sum byte
		for at := (roots - 1 - row) * columns; at < (roots-row)*columns; at++ {
			sum ^= received[at] ^ parity[at]
		}
		difference[row] = sum
	}
	evaluate(table, powers, helper, syndromes, difference)
	for _, row := range erased {
		timesFactor(table, syndromes, uint(row))
	}
	// The erased rows have no part in the syndromes that follow the first few.
	room := (roots-len(erased))/2 + 1
	locator, previous := scratch[roots:][:room], scratch[roots+room:][:room]
	degree := findRecurrence(table, 1, syndromes[len(erased):], locator, previous)
	if degree <= 0 {
		return erased, degree == 0
	}
	want, locator := len(erased)+degree, locator[:degree+1]
	for i, j := 0, degree; i < j; i, j = i+1, j-1 {
		locator[i], locator[j] = locator[j], locator[i]
	}
	// It lies at the start of difference, and the kernel takes no shorter polynomial than that.
	var space [256]byte
	values := space[:len(word)/columns]
	clear(difference[len(locator):])
	evaluate(table, powers, helper, values, difference)
	for _, row := range erased {
		values[row] = 1
	}
	for first := 0; first < len(values); first += 8 {
		// A byte of zero keeps its top bit clear. Few groups of eight have one.
		if x := loadLE(space[first:]); (x&(0x7f*lanes)+0x7f*lanes|x)&(0x80*lanes) == 0x80*lanes {
			continue
		}
		for row := first; row < min(first+8, len(values)); row++ {
			if values[row] == 0 {
				erased = append(erased, uint16(row))
			}
		}
	}
	return erased, len(erased) == want
}

// timesPower returns a·α^power, for a power of at most 255.
func timesPower(table string, a byte, power uint) byte {
	log := uint(table[byteLogs+int(a)])
	if a == 0 {
		log = zeroLog
	}
	return table[(log+power)%byteLogs]
}

// timesFactor multiplies p, whose lowest coefficient is first, by 1 + α^power·x. It drops the highest term.
func timesFactor(table string, p []byte, power uint) {
	table = table[:byteLogs+256]
	var carry byte
	for k, c := range p {
		p[k], carry = c^carry, timesPower(table, c, power)
	}
}

// evaluate stores p(α^j) in values[j]. The lowest coefficient is first.
func evaluate(table, powers, helper string, values, p []byte) {
	if powers != "" {
		if Product(powers, helper, 1, values, p) {
			return
		}
	}
	// The exponents of four terms advance together, 16 bits each. One of 512 stands for zero.
	const ones = 0x0001000100010001
	table = table[:byteLogs+256]
	for j := range values {
		values[j] = p[0]
	}
	for len(p) > 1 && p[len(p)-1] == 0 {
		p = p[:len(p)-1]
	}
	for k := 1; k < len(p); {
		logs, steps := uint64(512*ones), uint64(0)
		for n := 0; n < 4 && k < len(p); k++ {
			if p[k] != 0 {
				logs, steps, n = logs<<16|uint64(table[byteLogs+int(p[k])]), steps<<16|uint64(k), n+1
			}
		}
		for j := range values {
			values[j] ^= table[logs%byteLogs] ^ table[logs>>16%byteLogs] ^ table[logs>>32%byteLogs] ^ table[logs>>48%byteLogs]
			logs += steps
			logs = (logs + logs>>8&ones) & (0x2ff * ones)
		}
	}
}
