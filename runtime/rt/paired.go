package rt

// A paired codeword sends slot i, which holds c, as c and α^i·c. Two zeros
// separate its rows. The first pad slots are not sent.

// pairPosition returns the position of a slot in the codeword.
func pairPosition(columns, pad, slot int) int { return 2*(slot-pad) + 2*(slot/columns) }

// Pair writes the codeword of slots to dst.
func Pair[S Unit](field string, n, columns, pad int, dst, slots []S) {
	power, column := pad%n, pad
	for _, c := range slots[pad:] {
		if column == columns {
			dst[0], dst[1] = 0, 0
			dst, column = dst[2:], 0
		}
		dst[0], dst[1] = c, S(fieldScale(field, n, int(c), power))
		dst, column = dst[2:], column+1
		power++
		if power == n {
			power = 0
		}
	}
}

// Unpair fills slots from the runs of non-zero symbols in received. It keeps a
// run whose ratios name consecutive slots of one row, at most band positions from
// where the run stands. Other slots are zero. Each edit spoils at most one row.
func Unpair[S Unit](field string, n, columns, pad, band int, slots, received []S) {
	clear(slots)
	for start, end := 0, 0; start < len(received); start = end + 1 {
		for end = start; end < len(received) && received[end] != 0; end++ {
		}
		run := received[start:end]
		if len(run) == 0 || len(run)%2 != 0 || n < int(^S(0)) && !InAlphabet(n+1, run) {
			continue
		}
		// The first slot that is near enough, then the first from it with the ratio.
		pair := max(start-band+1, 0)/2 + pad
		slot := pair - pair/(columns+1)
		ratio := pairRatio(field, n, int(run[0]), int(run[1]))
		slot += (ratio + n - slot%n) % n
		if slot >= len(slots) || pairPosition(columns, pad, slot) > start+band || slot%columns+len(run)/2 > columns {
			continue
		}
		named := true
		for i := 2; i < len(run) && named; i += 2 {
			ratio++
			if ratio == n {
				ratio = 0
			}
			named = pairRatio(field, n, int(run[i]), int(run[i+1])) == ratio
		}
		for i := 0; i < len(run) && named; i += 2 {
			slots[slot+i/2] = run[i]
		}
	}
}

// pairRatio returns the logarithm of b/a.
func pairRatio(field string, n, a, b int) int {
	return wrap(n, n+TableEntry(field, n+b)-TableEntry(field, n+a))
}

// Firsts fills slots from an undamaged codeword.
func Firsts[S Unit](columns, pad int, slots, word []S) {
	for row, at := slots[pad:], 0; len(row) > 0; pad, at = 0, at+2 {
		for i := range row[:columns-pad] {
			row[i] = word[at]
			at += 2
		}
		row = row[columns-pad:]
	}
}
