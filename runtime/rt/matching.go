package rt

// Match is the paper's matching procedure (Section 6). It matches slots to the
// non-zero symbols of received, in order, so that the most matches are as far
// from the match before in both; position 0 is the match before the first. It
// fills the matched slots, zeroes the others, and returns that number.
//
// The table runs has the zeros before each slot. Match returns false if there
// are more non-zero symbols than entries in at. It needs len(slots)·len(at)
// entries in score, and one in diagonals for each position of the layout and of
// received, and one more.
func Match[S Unit](runs string, slots, received []S, at []int32, score, diagonals []uint16) (objective int, ok bool) {
	count := 0
	for j, s := range received {
		if s != 0 {
			if count == len(at) {
				return 0, false
			}
			at[count] = int32(j + 1)
			count++
		}
	}
	at = at[:count]

	// Entry (i, j) of score is the best objective of the matchings that end at
	// or before slot i and symbol j. An entry of diagonals is one more than the
	// best of those whose last match has that difference of positions.
	clear(diagonals)
	diagonals[len(received)] = 1
	position := 0
	for i := range slots {
		position += TableEntry(runs, i) + 1
		best := uint16(0)
		for j, q := range at {
			var corner, above uint16
			if i > 0 {
				above = score[(i-1)*count+j]
				if j > 0 {
					corner = score[(i-1)*count+j-1]
				}
			}
			diagonal := &diagonals[len(received)+position-int(q)]
			ending := max(corner, *diagonal)
			*diagonal = ending + 1
			best = max(best, above, ending)
			score[i*count+j] = best
		}
		objective = int(best)
	}

	// Going back, want is the objective of the part before the last match found,
	// and chained says that the part must end on that match's diagonal.
	clear(slots)
	want, chained, diagonal := objective, false, 0
	for i, j := len(slots)-1, count-1; i >= 0 && j >= 0; {
		here := scoreAt(score, count, i, j)
		switch d := position - int(at[j]); {
		case chained && d < diagonal, !chained && j > 0 && scoreAt(score, count, i, j-1) == here:
			j--
			continue
		case chained && d == diagonal, !chained && (i == 0 || scoreAt(score, count, i-1, j) < here):
			slots[i] = received[at[j]-1]
			chained, diagonal = scoreAt(score, count, i-1, j-1) < want, d
			if chained {
				want--
			}
			j--
		}
		position -= TableEntry(runs, i) + 1
		i--
	}
	return objective, true
}

// scoreAt returns an entry of Match's table, which is zero outside it.
func scoreAt(score []uint16, count, i, j int) int {
	if i < 0 || j < 0 {
		return 0
	}
	return int(score[i*count+j])
}
