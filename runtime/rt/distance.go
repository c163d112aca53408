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
		// d has the parity of e, and goal has that of the distance.
		for d := max(-e, goal-(band-e)+(band+goal)&1); d <= min(e, goal+(band-e)); d += 2 {
			i := int(max(front[band+d]+1, front[band+d+2]))
			if i < len(a) && i-d < len(b) && a[i] == b[i-d] {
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
	if !Narrow && ^S(0) == 0xff {
		for ; i+32 <= n; i += 32 {
			x, y := (*[32]S)(a[i:i+32]), (*[32]S)(b[i:i+32])
			p, q := loadLE(x[:])^loadLE(y[:]), loadLE(x[8:])^loadLE(y[8:])
			r, s := loadLE(x[16:])^loadLE(y[16:]), loadLE(x[24:])^loadLE(y[24:])
			if p|q|r|s != 0 {
				if p|q == 0 {
					p, q, i = r, s, i+16
				}
				if p == 0 {
					p, i = q, i+8
				}
				return i + bits.TrailingZeros64(p)/8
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
