package rt

// A Varshamov-Tenengolts codeword of n symbols is the running sums, modulo q, of
// its steps; for bits the steps are the word itself. The moment of the steps is
// the sum of their unreduced running sums, so a step weighs its distance from the
// end, counted from 1. In a codeword the moment is a multiple of the modulus.

// vtModulus returns the number of moments that one deletion can lead to.
func vtModulus(q, n int) int64 {
	if q == 2 {
		return int64(n) + 1
	}
	return int64(q) * int64(n)
}

// vtLack returns what a moment lacks of a multiple of the modulus.
func vtLack(q, n int, moment int64) uint32 {
	most := uint64(vtModulus(q, n) - 1)
	return uint32(most - (uint64(moment)+most)%(most+1))
}

// Steps stores in steps each symbol of word minus the one before it, modulo q.
func Steps[S Unit](q int, steps, word []S) {
	steps, before := steps[:len(word)], 0
	for i, s := range word {
		step := int(s) - before
		steps[i], before = S(step+q&(step>>31)), int(s)
	}
}

// Accumulate is the inverse of Steps, in place.
func Accumulate[S Unit](q int, word []S) {
	sum := 0
	for i, step := range word {
		sum = wrap(q, sum+int(step))
		word[i] = S(sum)
	}
}

// Moment returns the sum of the steps, and that of their running sums.
func Moment[S Unit](steps []S) (sum, moment int64) {
	for _, step := range steps {
		sum += int64(step)
		moment += sum
	}
	return sum, moment
}

// SetChecks fills in the check steps of a word of n, which were zero when its
// moment was taken. They weigh n, except for bits, and each power of q that is less.
func SetChecks[S Unit](q, n int, steps []S, moment int64) {
	lack := vtLack(q, n, moment)
	if q != 2 {
		steps[0], lack = S(lack/uint32(n)), lack%uint32(n)
	}
	for weight := 1; lack != 0; weight, lack = weight*q, lack/uint32(q) {
		steps[n-weight] = S(lack % uint32(q))
	}
}

// ChecksFit reports whether the check steps are those that SetChecks gives.
func ChecksFit[S Unit](q, n int, steps []S, moment int64) bool {
	// They are if they cancel the moment, and their digits spell a remainder.
	limit, spelt := int64(n), int64(0)
	if q == 2 {
		limit++
	}
	for weight := int64(1); weight < limit; weight *= int64(q) {
		spelt += weight * int64(steps[n-int(weight)])
	}
	return spelt < limit && vtLack(q, n, moment) == 0
}
