package rt

// MixedDistance returns the fewest changes of all kinds that turn a into b with at most
// edits insertions and deletions and at most substitutions changed symbols. A changed
// symbol may also be paid for as two edits. It needs (edits+2)²/4 entries in front.
func MixedDistance[S Unit](edits, substitutions int, a, b []S, front []int32) (changes int, ok bool) {
	goal := len(a) - len(b)
	if goal > edits || -goal > edits {
		return 0, false
	}
	// The lengths fix how the edits divide into deletions and insertions. Entry
	// del·stride+ins is how much of a is used up by the furthest path that has those, and
	// substitutions for the rest of its changes. A path may run on past either end.
	mostDel, stride := (edits+goal)/2, (edits-goal)/2+1
	for changes = 0; changes <= edits+substitutions; changes++ {
		// Going down, each entry reads only those of one change fewer.
		for del := min(mostDel, changes); del >= 0; del-- {
			for ins := min(stride-1, changes-del); ins >= max(changes-del-substitutions, 0); ins-- {
				at, i := del*stride+ins, 0
				if del+ins < changes {
					i = int(front[at]) + 1
				}
				if del > 0 {
					i = max(i, int(front[at-stride])+1)
				}
				if ins > 0 {
					i = max(i, int(front[at-1]))
				}
				if j := i - del + ins; i < len(a) && j < len(b) {
					i += commonPrefix(a[i:], b[j:])
				}
				if del-ins == goal && i >= len(a) {
					return changes, true
				}
				front[at] = int32(i)
			}
		}
	}
	return 0, false
}
