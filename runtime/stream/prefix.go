package stream

// prefixDistance returns the fewest edits that turn word into a prefix of input,
// and the length of that prefix. What has not yet arrived is taken to be right.
// It gives up past (len(front)−3)/2 edits.
func prefixDistance(word, input []byte, front []int32) (edits, size int) {
	// Entry band+1+d is how much of word is used up by the furthest path that has d more
	// deletions than insertions.
	band := (len(front) - 3) / 2
	for i := range front {
		front[i] = -1
	}
	for e := 0; e <= band; e++ {
		for d := -e; d <= e; d += 2 {
			i := int(max(front[band+d]+1, front[band+d+2]))
			i += agreement(word[i:], input[i-d:])
			if i == len(word) || i-d == len(input) {
				return e, len(word) - d
			}
			front[band+1+d] = int32(i)
		}
	}
	return band + 1, len(word)
}

// agreement returns the length of the common prefix of a and b.
func agreement(a, b []byte) (i int) {
	n := min(len(a), len(b))
	for i+8 <= n && *(*[8]byte)(a[i:]) == *(*[8]byte)(b[i:]) {
		for i += 8; i+64 <= n && *(*[64]byte)(a[i:]) == *(*[64]byte)(b[i:]); {
			i += 64
		}
	}
	for i < n && a[i] == b[i] {
		i++
	}
	return i
}
