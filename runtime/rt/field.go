package rt

// A field with n non-zero elements is given by n and a table of 16-bit entries:
// α^i for i < n, then the logarithms of 0 to n, and in odd characteristic, where
// n is even, 1 + α^i for i < n.

// fieldExp returns α^i for 0 ≤ i < 2n.
func fieldExp(field string, n, i int) int { return TableEntry(field, wrap(n, i)) }

// wrap returns i modulo n for 0 ≤ i < 2n. A branch here would be mispredicted.
func wrap(n, i int) int { return i - n&((n-1-i)>>31) }

// fieldLog returns the logarithm of a non-zero a.
func fieldLog(field string, n, a int) int { return TableEntry(field, n+a) }

// fieldScale returns a·α^i for 0 ≤ i ≤ n.
func fieldScale(field string, n, a, i int) int {
	if a == 0 {
		return 0
	}
	return TableEntry(field, wrap(n, TableEntry(field, n+a)+i))
}

// fieldMul returns a·b. Like fieldScale it reads the table itself, to stay cheap
// enough to inline.
func fieldMul(field string, n, a, b int) int {
	if a == 0 || b == 0 {
		return 0
	}
	return TableEntry(field, wrap(n, TableEntry(field, n+a)+TableEntry(field, n+b)))
}

// fieldAdd returns a + b.
func fieldAdd(field string, n, a, b int) int {
	if n&1 != 0 {
		return a ^ b
	}
	return oddSum(field, n, a, b)
}

// oddSum returns a + b as a·(1 + b/a).
func oddSum(field string, n, a, b int) int {
	if a == 0 || b == 0 {
		return a | b
	}
	la := fieldLog(field, n, a)
	return fieldScale(field, n, TableEntry(field, 2*n+1+(fieldLog(field, n, b)+n-la)%n), la)
}

// fieldNeg returns −a.
func fieldNeg(field string, n, a int) int {
	if n&1 != 0 {
		return a
	}
	return fieldScale(field, n, a, n/2)
}

// addScaled adds α^i·src to dst, for 0 ≤ i ≤ n.
func addScaled(field string, n int, dst, src []uint16, i int) {
	dst = dst[:len(src)]
	for k, a := range src {
		if a != 0 {
			term := fieldExp(field, n, fieldLog(field, n, int(a))+i)
			dst[k] = uint16(fieldAdd(field, n, int(dst[k]), term))
		}
	}
}

// addPowers adds α^(start + k·step) to dst[k] for every k. Both start and step
// are less than n.
func addPowers(field string, n int, dst []uint16, start, step int) {
	// Two exponents advance side by side, since each waits for its last value.
	next, twice := wrap(n, start+step), wrap(n, 2*step)
	for ; len(dst) >= 2; dst, start, next = dst[2:], wrap(n, start+twice), wrap(n, next+twice) {
		dst[0] = uint16(fieldAdd(field, n, int(dst[0]), TableEntry(field, start)))
		dst[1] = uint16(fieldAdd(field, n, int(dst[1]), TableEntry(field, next)))
	}
	if len(dst) > 0 {
		dst[0] = uint16(fieldAdd(field, n, int(dst[0]), TableEntry(field, start)))
	}
}

// evalPoly returns p(α^i) for 0 ≤ i < n. The lowest coefficient is first.
func evalPoly(field string, n int, p []uint16, i int) (y int) {
	power := 0
	for _, c := range p {
		if c != 0 {
			y = fieldAdd(field, n, y, fieldExp(field, n, fieldLog(field, n, int(c))+power))
		}
		power = wrap(n, power+i)
	}
	return y
}
