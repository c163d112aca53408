package rt

// A random code is systematic. Its table has a row of 16-bit entries for each
// message symbol: what a one there adds to the parity.

// MulMatrix stores in parity the product of msg and the table.
func MulMatrix[S Unit](field string, n int, matrix string, parity, msg []S) {
	for check := range parity {
		sum := 0
		for i, s := range msg {
			sum = fieldAdd(field, n, sum, fieldMul(field, n, int(s), TableEntry(matrix, i*len(parity)+check)))
		}
		parity[check] = S(sum)
	}
}

// NextMessage counts msg up by one, and returns false when it is zero again.
func NextMessage[S Unit](alphabet int, msg []S) bool {
	for i := range msg {
		if int(msg[i]) < alphabet-1 {
			msg[i]++
			return true
		}
		msg[i] = 0
	}
	return false
}

// checkEntry returns the coefficient of position i in a parity check.
func checkEntry(field string, n int, matrix string, checks, i, check int) int {
	switch rows := len(matrix) / 2 / checks; {
	case i < rows:
		return TableEntry(matrix, i*checks+check)
	case i-rows == check:
		return fieldNeg(field, n, 1)
	}
	return 0
}

// A RandomCode describes a random code.
type RandomCode struct {
	Field  string // the table of the alphabet's field
	Order  int    // its non-zero elements
	Matrix string
	Checks int // parity symbols
}

// SolvePatterns finds the message of a codeword within band edits of received. It
// tries each way to skip received symbols and to leave positions unknown, until
// the parity checks can be solved for those positions.
//
// With length symbols in a codeword, it needs band entries in script and
// (band+1)·((length+1)·checks + band+1) in work.
func SolvePatterns[S Unit](c RandomCode, band int, msg, received []S, script []Edit, work []uint16) bool {
	// A pattern with fewer edits than these is covered by one that skips a symbol
	// and leaves its position unknown.
	length := len(msg) + c.Checks
	skips := (band + len(received) - length) / 2
	script = script[:2*skips+length-len(received)]
	unknowns := len(script) - skips

	// For each shift, the running sums of each check.
	sums, system := work[:(band+1)*(length+1)*c.Checks], work[(band+1)*(length+1)*c.Checks:]
	for shift := 0; shift <= len(script); shift++ {
		for check := 0; check < c.Checks; check++ {
			sum := sums[(shift*c.Checks+check)*(length+1):][:length+1]
			sum[0] = 0
			for i := 0; i < length; i++ {
				term := fieldMul(c.Field, c.Order, symbolAt(c.Order, received, i+shift-unknowns),
					checkEntry(c.Field, c.Order, c.Matrix, c.Checks, i, check))
				sum[i+1] = uint16(fieldAdd(c.Field, c.Order, int(sum[i]), term))
			}
		}
	}
	if !tryFrom(c.Field, c.Order, c.Matrix, c.Checks, script, 0, unknowns, sums, system[:(unknowns+1)*(unknowns+1)]) {
		return false
	}
	shift, solved := 0, 0
	for i := range msg {
		for ; len(script) > 0 && !script[0].Deleted && int(script[0].Next) == i; script = script[1:] {
			shift++
		}
		if len(script) > 0 && script[0].Deleted && int(script[0].Next) == i+1 {
			msg[i] = S(fieldNeg(c.Field, c.Order, int(system[solved*(unknowns+1)+unknowns])))
			script, shift, solved = script[1:], shift-1, solved+1
		} else {
			msg[i] = S(symbolAt(c.Order, received, i+shift))
		}
	}
	return true
}

// symbolAt returns received[j], or zero if that is no symbol of the field.
func symbolAt[S Unit](n int, received []S, j int) int {
	if j < 0 || j >= len(received) || int(received[j]) > n {
		return 0
	}
	return int(received[j])
}

// tryFrom tries every way to complete script[:done] with the given number of
// deletions, and stops at one that solve accepts.
func tryFrom(field string, n int, matrix string, checks int, script []Edit, done, deletions int, sums, system []uint16) bool {
	if done == len(script) {
		return solve(field, n, matrix, checks, script, sums, system)
	}
	length, at := len(matrix)/2/checks+checks, 0
	if done > 0 {
		at = int(script[done-1].Next)
	}
	for ; at <= length; at++ {
		if deletions > 0 && at < length {
			script[done] = Edit{int32(at + 1), true}
			if tryFrom(field, n, matrix, checks, script, done+1, deletions-1, sums, system) {
				return true
			}
		}
		if deletions < len(script)-done {
			script[done] = Edit{int32(at), false}
			if tryFrom(field, n, matrix, checks, script, done+1, deletions, sums, system) {
				return true
			}
		}
	}
	return false
}

// solve takes the checks one at a time, and stops at the first that contradicts
// those before it. If none does, row u of system ends with minus unknown u.
func solve(field string, n int, matrix string, checks int, script []Edit, sums, system []uint16) bool {
	length, unknowns := len(matrix)/2/checks+checks, 0
	for _, e := range script {
		if e.Deleted {
			unknowns++
		}
	}
	width := unknowns + 1
	row := system[unknowns*width:]
	clear(system)
	for check := 0; check < checks; check++ {
		total, at, shift, u := 0, 0, unknowns, 0
		for i := 0; i <= len(script); i++ {
			e := Edit{Next: int32(length)}
			if i < len(script) {
				e = script[i]
			}
			sum, end := sums[(shift*checks+check)*(length+1):], int(e.Next)
			shift++
			if e.Deleted {
				end, shift = end-1, shift-2
				row[u] = uint16(checkEntry(field, n, matrix, checks, end, check))
				u++
			}
			total = fieldAdd(field, n, total, fieldAdd(field, n, int(sum[end]), fieldNeg(field, n, int(sum[at]))))
			at = int(e.Next)
		}
		row[unknowns] = uint16(total)

		// Row u is zero until it has a pivot, which is 1 in column u.
		pivot := -1
		for u := unknowns - 1; u >= 0; u-- {
			eliminate(field, n, row, system[u*width:][:width], u)
		}
		for u := unknowns - 1; u >= 0; u-- {
			if row[u] != 0 {
				pivot = u
			}
		}
		if pivot < 0 {
			if row[unknowns] != 0 {
				return false
			}
			continue
		}
		fresh := system[pivot*width:][:width]
		addScaled(field, n, fresh, row, n-fieldLog(field, n, int(row[pivot])))
		for u := 0; u < unknowns; u++ {
			if u != pivot {
				eliminate(field, n, system[u*width:][:width], fresh, pivot)
			}
		}
	}
	return true
}

// eliminate clears a column of row with a row that has 1 there, or is zero.
func eliminate(field string, n int, row, pivot []uint16, column int) {
	if row[column] != 0 && pivot[column] != 0 {
		addScaled(field, n, row, pivot, fieldLog(field, n, fieldNeg(field, n, int(row[column]))))
	}
}
