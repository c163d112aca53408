package rt

// The kinds of kernel, as bits of vectorUnits. A kernel trusts the lengths of its arguments,
// so its caller slices each to what the kernel touches.
const (
	unitAVX2 = 1
	unitBMI2 = 2 // with a fast PDEP
	unitGFNI = 4 // with AVX-512 VBMI
)

// vectorLen returns the number of symbols that make whole vectors.
func vectorLen(symbols []byte) int { return len(symbols) &^ 31 }

// stepsStart stores word[i+1] − word[i] under mask in as many steps as it returns.
func stepsStart(steps, word []byte, mask byte) int {
	if vectorUnits&unitAVX2 == 0 || len(steps) < 32 {
		return 0
	}
	n := vectorLen(steps)
	stepsAVX2(steps[:n], word[:n+1], mask)
	return n
}

// accumulateStart is Accumulate under mask, for as many symbols as it returns.
func accumulateStart(word []byte, mask byte) int {
	if vectorUnits&unitAVX2 == 0 || len(word) < 32 {
		return 0
	}
	accumulateAVX2(word[:vectorLen(word)], mask)
	return vectorLen(word)
}

// momentStart is Moment for the first n steps. There may be up to 4 Mi of them.
func momentStart(steps []byte) (n int, sum, moment int64) {
	if vectorUnits&unitAVX2 != 0 && len(steps) >= 32 {
		n = vectorLen(steps)
		sum, moment = momentAVX2(steps[:n])
	}
	return n, sum, moment
}
