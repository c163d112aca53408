package salvage

// sureBits of a word that equal the input show where it starts or ends.
const sureBits = 48

// trace is a short cut to where a word lay, once all of it is known. It finds the fewest edits by
// Myers's furthest-reaching diagonals. It fails unless both ends of the word have arrived unharmed, since
// only the lattice can weigh the other cases.
func (d *decoder) trace() bool {
	sure, start := (sureBits+d.Width-1)/d.Width, -1
	for j := max(d.start.first, 0); j <= d.start.last; j++ {
		if d.agreement(0, j) < sure {
			continue
		}
		if start >= 0 {
			return false
		}
		start = j
	}
	// Entry band+1+drift is one more than the positions that are used up by the furthest path with so many more
	// deletions than insertions.
	band := min(2*d.parityLen(), (len(d.cells)-3)/2)
	front := d.cells[:2*band+3]
	clear(front)
	for edits := 0; edits <= band && start >= 0; edits++ {
		for drift := -edits; drift <= edits; drift += 2 {
			at := max(int(front[band+drift]), int(front[band+drift+2])-1)
			run := d.agreement(at, start+at-drift)
			if at+run >= d.Len {
				d.found.Start, d.found.End, d.found.Edits = start, start+d.Len-drift, edits
				return run >= sure
			}
			front[band+1+drift] = uint32(at + run + 1)
		}
	}
	return false
}

// agreement returns how many known symbols from a position on equal those of the input from j on.
func (d *decoder) agreement(at, j int) int {
	known, input := d.known[at:], d.input[min(j, len(d.input)):]
	known = known[:min(len(known), len(input))]
	for i, symbol := range known {
		if byte(symbol) != input[i] {
			return i
		}
	}
	return len(known)
}
