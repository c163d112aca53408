package contract

import "github.com/insdelgen/insdelgen/model"

// MixedDistance returns the fewest changes of all kinds that turn a into b with at most
// edits insertions and deletions and at most substitutions changed symbols, or false if
// that cannot be done.
func MixedDistance(a, b []model.Symbol, edits, substitutions int) (changes int, ok bool) {
	if substitutions == 0 {
		changes = Distance(a, b, edits)
		return changes, changes <= edits
	}
	// Entry [del][ins] is the fewest substitutions that turn a[:i] into b[:i−del+ins] with
	// exactly those deletions and insertions.
	const impossible = 1 << 30
	table := make([][]int, edits+1)
	for del := range table {
		table[del] = make([]int, edits+1-del)
	}
	for i := range len(a) + 1 {
		for del := edits; del >= 0; del-- {
			for ins := range table[del] {
				fewest, j := impossible, i-del+ins
				if i == 0 && del == 0 {
					fewest = 0
				}
				if i > 0 && j > 0 && j <= len(b) {
					if fewest = table[del][ins]; a[i-1] != b[j-1] {
						fewest++
					}
				}
				if i > 0 && del > 0 {
					fewest = min(fewest, table[del-1][ins])
				}
				if ins > 0 {
					fewest = min(fewest, table[del][ins-1])
				}
				table[del][ins] = fewest
			}
		}
	}
	changes = impossible
	for del, row := range table {
		for ins, changed := range row {
			if len(a)-del+ins == len(b) && changed <= substitutions {
				changes = min(changes, del+ins+changed)
			}
		}
	}
	return changes, changes < impossible
}
