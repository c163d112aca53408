package rt

// A Move is one step by which AlignMixed fits a received word to a layout.
type Move struct {
	At    int32 // the position that the next received symbol did not fit
	Shift int8  // 1 if the position is missing, −1 if the symbol was inserted, 0 if its mark is wrong
}

// AlignMixed is Align for a word that may also have changed symbols. It finds the fewest
// insertions, deletions and wrong marks in total, at most edits+substitutions, on the
// diagonals that a word of n symbols can visit with the given edits.
//
// Certificates rely on three things: the total is least on those diagonals, no two of them
// are more than edits apart, and a move is made only at a symbol that does not fit or at
// the end of a word.
//
// It needs room for edits+substitutions moves, and (edits+substitutions+1)(edits+1)
// entries in trace.
func AlignMixed(fixed, value string, length, edits, substitutions int, marks []byte,
	n int, moves []Move, trace []int32) ([]Move, bool) {
	goal := length - n
	if goal > edits || -goal > edits {
		return nil, false
	}
	// Entry k of level e is the furthest position that e moves reach with low+k more
	// deletions than insertions, or −1.
	low := -((edits - goal) / 2)
	width := (edits+goal)/2 - low + 1
	for e := 0; e <= edits+substitutions; e++ {
		for k := 0; k < width; k++ {
			diagonal, i := low+k, -1
			if e > 0 {
				_, i = lastMove(length, trace[(e-1)*width:e*width], k, n+diagonal)
			} else if diagonal == 0 {
				i = 0
			}
			if i >= 0 {
				i += fitRun(fixed, value, marks, i, i-diagonal, min(length, n+diagonal)-i)
			}
			trace[e*width+k] = int32(i)
			if i < length || diagonal != goal {
				continue
			}
			moves = moves[:e]
			for ; e > 0; e-- {
				moves[e-1], _ = lastMove(length, trace[(e-1)*width:e*width], k, n+low+k)
				k -= int(moves[e-1].Shift)
			}
			return moves, true
		}
	}
	return nil, false
}

// lastMove picks the move that leads furthest from the level before to entry k, whose
// diagonal runs out of received symbols at position end. It also returns the position
// after that move, or −1 if there is none.
func lastMove(length int, before []int32, k, end int) (move Move, next int) {
	next, end = -1, min(length, end)
	if i := int(before[k]); i >= 0 && i < end {
		move, next = Move{int32(i), 0}, i+1
	}
	if k > 0 {
		if i := int(before[k-1]); i >= 0 && i >= next && i < end {
			move, next = Move{int32(i), 1}, i+1
		}
	}
	if k+1 < len(before) {
		if i := int(before[k+1]); i > next && i <= end {
			move, next = Move{int32(i), -1}, i
		}
	}
	return move, next
}

// UndoMoves is Realign for the moves of AlignMixed. A symbol with a wrong mark stays.
func UndoMoves[S Unit](word, received []S, moves []Move) {
	done := 0
	for _, m := range moves {
		at := int(m.At)
		received, done = received[copy(word[done:at], received):], at
		if m.Shift < 0 {
			received = received[1:]
		} else if m.Shift > 0 {
			word[at] = 0
			done++
		}
	}
	copy(word[done:], received)
}

// EraseMoves lists the rows that moves put in doubt, in ascending order. An insertion or
// a deletion erases reach rows and a wrong mark hit rows, which end at the row of the move's
// position. If ahead is 0, those of an insertion end at the row of the position before.
//
// The length positions and fill more after them form rows of rowLen, numbered from the
// last. Erased needs room for the greater of reach and hit rows for each move.
func EraseMoves(length, fill, rowLen, reach, hit, ahead int, moves []Move, erased []uint16) []uint16 {
	count, row, top := 0, 0, (length+fill-1)/rowLen
	for i := len(moves) - 1; i >= 0; i-- {
		at, rows := int(moves[i].At), reach
		if moves[i].Shift == 0 {
			rows = hit
		} else if moves[i].Shift < 0 {
			at = min(max(at+ahead, 1), length) - 1
		}
		last := (length + fill - 1 - at) / rowLen
		for row = max(row, last); row < last+rows && row <= top; row++ {
			erased[count] = uint16(row)
			count++
		}
	}
	return erased[:count]
}
