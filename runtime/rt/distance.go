package rt

import "math/bits"

// Distance returns the least number of insertions and deletions that turn a
// into b, if it is at most band. It needs 2·band+3 entries in front.
func Distance[S Unit](band int, a, b []S, front []int32) (edits int, ok bool) {
	// Entry band+1+d is how much of a is used up by the furthest path that has
	// d more deletions than insertions. A path may run on past either end.
	front = front[:2*band+3]
	for i := range front {
		front[i] = -1
	}
	goal := len(a) - len(b)
	for e := 0; e <= band; e++ {
		for d := max(-e, goal-(band-e)); d <= min(e, goal+(band-e)); d++ {
			if (d+e)&1 != 0 {
				continue
			}
			i := int(max(front[band+d]+1, front[band+d+2]))
			if i < len(a) && i-d < len(b) {
				i += commonPrefix(a[i:], b[i-d:])
			}
			if d == goal && i >= len(a) {
				return e, true
			}
			front[band+1+d] = int32(i)
		}
	}
	return 0, false
}

// commonPrefix returns the length of the common prefix of a and b.
func commonPrefix[S Unit](a, b []S) int {
	n, i := min(len(a), len(b)), 0
	a, b = a[:n], b[:n]
	for !Narrow && ^S(0) == 0xff && i+8 <= n {
		x, y := (*[8]S)(a[i:]), (*[8]S)(b[i:])
		differ := (uint64(x[0]) | uint64(x[1])<<8 | uint64(x[2])<<16 | uint64(x[3])<<24 |
			uint64(x[4])<<32 | uint64(x[5])<<40 | uint64(x[6])<<48 | uint64(x[7])<<56) ^
			(uint64(y[0]) | uint64(y[1])<<8 | uint64(y[2])<<16 | uint64(y[3])<<24 |
				uint64(y[4])<<32 | uint64(y[5])<<40 | uint64(y[6])<<48 | uint64(y[7])<<56)
		if differ != 0 {
			return i + bits.TrailingZeros64(differ)/8
		}
		// A run that has come this far is likely to be long.
		if i += 8; i == 16 {
			for i+64 <= n && *(*[64]S)(a[i:]) == *(*[64]S)(b[i:]) {
				i += 64
			}
		}
	}
	for !Narrow && i+8 <= n && *(*[8]S)(a[i:]) == *(*[8]S)(b[i:]) {
		i += 8
	}
	for i < n && a[i] == b[i] {
		i++
	}
	return i
}

// InAlphabet reports whether every symbol of s is less than alphabet.
func InAlphabet[S Unit](alphabet int, s []S) bool {
	for _, c := range s {
		if int(c) >= alphabet {
			return false
		}
	}
	return true
}

// Sanitize replaces by zero every symbol of s that is outside the alphabet.
func Sanitize[S Unit](alphabet int, s []S) {
	for i, c := range s {
		if int(c) >= alphabet {
			s[i] = 0
		}
	}
}
