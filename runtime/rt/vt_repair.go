package rt

// UndoEdit stores in word the n symbols that received, which has one more or one
// fewer, was before an edit, if there are such with a moment of zero. Otherwise it
// stores any symbols. Steps, sum and moment are those of received.
func UndoEdit[S Unit](q, n int, word, received, steps []S, sum, moment int64) {
	lack := int64(vtLack(q, n, moment))
	if len(received) > n {
		Remove(word, received, findInserted(q, n, steps, sum, int64(vtLack(q, n, lack))))
		return
	}
	at, s := findDeleted(q, n, steps, sum, lack)
	copy(word, received[:at])
	word[at] = S(s)
	copy(word[at+1:], received[at:])
}

// Remove stores in word the symbols of received but the one at the given index.
func Remove[S Unit](word, received []S, at int) {
	copy(word, received[:at])
	copy(word[at:], received[at+1:])
}

// FirstStranger returns the index of the first symbol outside the alphabet, or
// the length of s.
func FirstStranger[S Unit](q int, s []S) int {
	for i, c := range s {
		if int(c) >= q {
			return i
		}
	}
	return len(s)
}

// findDeleted returns the insertion that raises the moment of n−1 steps by lack.
func findDeleted[S Unit](q, n int, steps []S, sum, lack int64) (at, symbol int) {
	switch {
	case q == 2 && lack <= sum: // a zero adds the ones before it
		at, _ = climb(steps, 0, 1, lack)
		return at, 0
	case q == 2: // a one adds n less the zeros before it
		at, _ = climb(steps, 1, -1, int64(n)-lack)
		return at, 1
	case lack <= sum: // the symbol splits a step, and adds its own running sum
		at, _ = climb(steps, 0, 1, lack-1)
	default: // it also adds q to every later running sum
		at, _ = climb(steps, int64(q), -1, vtModulus(q, n)-lack)
	}
	return at, int(uint32(lack) % uint32(q))
}

// findInserted returns the deletion that lowers the moment of n+1 steps by excess,
// or by the modulus more.
func findInserted[S Unit](q, n int, steps []S, sum, excess int64) int {
	if q == 2 {
		at := n
		switch {
		case excess == 0:
			at = 0
		case excess < sum:
			at, _ = climb(steps, 0, 1, excess)
			at--
		case excess > sum:
			at, _ = climb(steps, 1, -1, int64(n)+1-excess)
			at--
		}
		return max(at, 0)
	}
	// An edit adds less than q·(n+1), so only a small excess has a second reading.
	for ; ; excess += vtModulus(q, n) {
		if excess > sum {
			at, _ := climb(steps, int64(q), -1, vtModulus(q, n+1)-excess-1)
			return min(at, n)
		}
		at, before := climb(steps, 0, 1, excess-1)
		splits := at == n || int(steps[at])+int(steps[at+1]) < q
		if excess >= int64(q) || splits && before+int64(steps[at]) == excess {
			return at
		}
	}
}

// climb returns the greatest number of first steps over which base + sign·step
// adds up to at most limit, or zero, and what it adds up to. No term is negative.
func climb[S Unit](steps []S, base, sign, limit int64) (count int, total int64) {
	for ; !Narrow && count+16 <= len(steps); count += 16 {
		s := (*[16]S)(steps[count:])
		block := int64(s[0]) + int64(s[1]) + int64(s[2]) + int64(s[3]) + int64(s[4]) + int64(s[5]) + int64(s[6]) + int64(s[7]) +
			int64(s[8]) + int64(s[9]) + int64(s[10]) + int64(s[11]) + int64(s[12]) + int64(s[13]) + int64(s[14]) + int64(s[15])
		next := total + 16*base + sign*block
		if next > limit {
			break
		}
		total = next
	}
	for ; count < len(steps) && total+base+sign*int64(steps[count]) <= limit; count++ {
		total += base + sign*int64(steps[count])
	}
	return count, total
}
