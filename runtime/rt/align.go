package rt

import "math/bits"

// An Edit is one step by which the aligner fits a received word to a layout.
type Edit struct {
	Next    int32 // the first position of the layout after the edit
	Deleted bool  // position Next−1 is missing; otherwise a symbol was inserted
}

// Align finds the fewest edits, at most band, that fit n received symbols to a
// layout of the given length.
//
// The layout and the word are bitmaps, low bit first and followed by eight
// spare bytes: a symbol fits position i if fixed has bit i clear, or if its bit
// in marks equals bit i of value. The method is Myers's furthest-reaching
// diagonals. Certificates rely on two things: the number of edits is least, and
// an edit is made only at a symbol that does not fit or at the end of a word.
//
// It needs room for band edits in script and (band+1)(band+2)/2 entries in trace.
func Align(fixed, value string, length, band int, marks []byte, n int, script []Edit, trace []int32) ([]Edit, bool) {
	// Entry k of level e is the furthest position that k deletions and e−k
	// insertions reach, or −1.
	for e, level := 0, 0; e <= band; e, level = e+1, level+e+1 {
		for k := 0; k <= e; k++ {
			diagonal, i := 2*k-e, 0
			if gap := length - n - diagonal; gap > band-e || -gap > band-e {
				i = -1 // the edits that are left cannot reach the end
			} else if e > 0 {
				i, _ = lastEdit(length, trace[level-e:level], k, n)
			}
			if i >= 0 {
				i += fitRun(fixed, value, marks, i, i-diagonal, min(length, n+diagonal)-i)
			}
			trace[level+k] = int32(i)
			if i < length || diagonal != length-n {
				continue
			}
			script = script[:e]
			for ; e > 0; e, level = e-1, level-e {
				next, deleted := lastEdit(length, trace[level-e:level], k, n)
				script[e-1] = Edit{int32(next), deleted}
				if deleted {
					k--
				}
			}
			return script, true
		}
	}
	return nil, false
}

// lastEdit picks the edit that leads from the level before to entry k. It
// returns the position after that edit, or −1 if there is none.
func lastEdit(length int, before []int32, k, n int) (next int, deleted bool) {
	next = -1
	if k < len(before) && int(before[k])-(2*k-len(before)) <= n {
		next = int(before[k])
	}
	if k > 0 {
		if i := int(before[k-1]); i >= 0 && i >= next && i < length {
			return i + 1, true
		}
	}
	return next, false
}

// fitRun counts the symbols from j on, up to limit, that fit the positions from
// i on. It compares 56 at a time, or on a narrow target one.
func fitRun(fixed, value string, marks []byte, i, j, limit int) int {
	if Narrow {
		end := i + limit
		for ; i < end && (marks[j>>3]>>(j&7)<<(i&7)^value[i>>3])&fixed[i>>3]>>(i&7)&1 == 0; i, j = i+1, j+1 {
		}
		return limit - (end - i)
	}
	for run, x, y := 0, i>>3, j>>3; run < limit; run, x, y = run+56, x+7, y+7 {
		got := loadLE(marks[y:y+8]) >> (j & 7) << (i & 7)
		clash := (got ^ TableWord(value[x:x+8])) & TableWord(fixed[x:x+8]) >> (i & 7) << 8
		if clash != 0 {
			return min(run+bits.TrailingZeros64(clash)-8, limit)
		}
	}
	return limit
}

// Realign undoes the edits of script: it copies received to word without the
// inserted symbols, and with zeros for the deleted ones.
func Realign[S Unit](word, received []S, script []Edit) {
	at := 0
	for _, e := range script {
		next := int(e.Next)
		if e.Deleted {
			received = received[copy(word[at:next-1], received):]
			word[next-1] = 0
		} else {
			received = received[copy(word[at:next], received)+1:]
		}
		at = next
	}
	copy(word[at:], received)
}

// EraseRows lists the rows that script puts in doubt. Each edit erases reach
// rows, which end at the row of the last data bit before Next. If ahead is 1 and the
// edit removes no data bit, they end at the row of the bit after that one.
//
// A position holds width bits, one fewer if it is fixed. The dataBits bits form
// rows of rowBits, numbered from the last. The result is in descending order,
// and erased needs room for reach rows for each edit.
func EraseRows(fixed string, width, dataBits, rowBits, reach, ahead int, script []Edit, erased []uint16) []uint16 {
	count, counted, fixedBefore := 0, 0, 0
	limit := (dataBits - 1) / rowBits // the highest row that is not yet erased
	for _, e := range script {
		next, fixedInRest := int(e.Next), 0
		if Narrow {
			for ; counted < next; counted++ {
				fixedBefore += int(fixed[counted>>3] >> (counted & 7) & 1)
			}
		} else {
			for ; counted+64 <= next; counted += 64 {
				fixedBefore += bits.OnesCount64(TableWord(fixed[counted>>3:]))
			}
			fixedInRest = bits.OnesCount64(TableWord(fixed[counted>>3:]) & (1<<(next&63) - 1))
		}
		before := next*width - fixedBefore - fixedInRest
		if !e.Deleted || width == 1 && fixed[(next-1)>>3]>>((next-1)&7)&1 != 0 {
			before += ahead
		}
		last := (dataBits - max(min(before, dataBits), 1)) / rowBits
		for row := min(last+reach-1, limit); row >= last; row-- {
			erased[count] = uint16(row)
			count++
		}
		limit = last - 1
	}
	return erased[:count]
}
